// Adjacency matrices, with labels above, at the side, both or neither.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "read/readers.hpp"
#include "support/words.hpp"

namespace iabc::reading {
namespace {

std::optional<double> entry(const Table& table, std::string_view field) {
  if (field == "0") return 0;
  // MATLAB and NumPy print brackets and semicolons around the rows.
  field = field.substr(std::min(field.find_first_not_of('['), field.size()));
  field = field.substr(0, field.find_last_not_of("];") + 1);
  if (field.empty()) return 0;
  if (const auto number = table.number(field)) return number;
  const std::string word = lower_case(field);
  return word == "true" || word == "false" ? std::optional(word == "true" ? 1.0 : 0.0) : std::nullopt;
}

bool has_entries(const Table& table, const Row& row, std::size_t from) {
  return std::all_of(row.fields.begin() + static_cast<std::ptrdiff_t>(std::min(from, row.size())),
                     row.fields.end(),
                     [&](std::string_view field) { return entry(table, field).has_value(); });
}

using Rows = std::span<const Row>;

/// Whether the rows are as many as the columns, as far as a sample can tell.
bool is_square(Rows body, std::size_t columns) {
  return body.size() == columns || (body.size() < columns && (body.size() >= 60 || columns > 10'000));
}

bool labels_repeat_at_side(const Table& table, const Row& header, Rows body) {
  const std::set<std::string_view> labels(header.fields.begin(), header.fields.end());
  std::set<std::string_view> side;
  for (std::size_t row = 0; row < std::min(body.size(), header.size() - 1); ++row) {
    const std::string_view label = body[row][0];
    if ((!labels.contains(label) && lower_case(label) != lower_case(header[row + 1])) ||
        !side.insert(label).second)
      return false;
  }
  const bool has_corner = !table.number(header[0]) && !side.contains(header[0]) && header.size() > 2;
  const bool lacks_corner = body[0].size() == header.size() + 1 && body.back().size() == header.size() + 1;
  return body.size() <= header.size() + 1 && (has_corner || lacks_corner);
}

bool labels_stand_above(const Table& table, const Row& header, Rows body) {
  const std::size_t size = header.size();
  if (size < 3 || !is_square(body, size) || body[0].size() != size || body.back().size() != size ||
      !has_entries(table, body[0], 0))
    return false;
  if (std::ranges::none_of(header.fields,
                           [&](std::string_view field) { return table.number(field).has_value(); }))
    return !header[0].empty();
  // pandas numbers the columns from 0 when it has no labels. Three of them could also be a weighted link.
  std::size_t counted_up = 0;
  while (header[counted_up] == std::to_string(counted_up)) ++counted_up;
  return counted_up == size && (size > 3 || (entry(table, body[0][0]) == 0 && entry(table, body[1][1]) == 0 &&
                                             entry(table, body[2][2]) == 0));
}

/// R and pandas number the rows when only the columns have labels. A zero diagonal tells it from an edge
/// table.
bool rows_are_numbered(const Table& table, const Row& header, Rows body) {
  if (!header[0].empty() || header.size() < 4 || !is_square(body, header.size() - 1)) return false;
  for (std::size_t row = 0; row < body.size(); ++row) {
    if (body[row][0] != std::to_string(row + (body[0][0] == "1" ? 1 : 0)) ||
        entry(table, body[row][row + 1]) != 0)
      return false;
  }
  return true;
}

class MatrixReader {
 public:
  MatrixReader(Table& table, Draft& draft) : table_(table), draft_(draft), text_(draft.text()) {}

  void read() {
    if (table_.sample().empty()) return;
    const auto header = find_matrix_header(table_);
    if (header) {
      name_from_header(*header);
    } else {
      name_from_rows();
    }
    draft_.assume(
        draft_.options().transpose
            ? "an entry other than 0 is a link"
            : "an entry other than 0 is a link from its row to its column (--transpose swaps them)");
    std::vector<bool> seen(size_);
    std::size_t rows = 0;
    Row row;
    for (; table_.next(row); ++rows) {
      if (rows == size_)
        text_.fail(row.line, fmt::format("more rows than the matrix's {}", counted(size_, "column")));
      auto from = static_cast<NodeId>(rows);
      if (side_labels_ && !numbered_rows_) {
        auto labelled = draft_.find(row[0]);
        if (!labelled && lower_case(row[0]) == lower_labels_[rows]) labelled = from;
        if (!labelled || seen[*labelled])
          text_.fail(row.line, "the row label " + quote(row[0]) +
                                   (labelled ? " is repeated" : " is not among the column labels"));
        seen[from = *labelled] = true;
        draft_.label(from, row[0]);
      }
      read_row(row, from, header.has_value());
    }
    if (rows < size_)
      text_.fail(row.line, fmt::format("the matrix ends after {}, but has {}", counted(rows, "row"),
                                       counted(size_, "column")));
  }

 private:
  void add_label(const Row& row, std::string_view label) {
    if (label.empty() || draft_.find(label))
      text_.fail(row.line,
                 label.empty() ? "a label is missing" : "the label " + quote(label) + " is repeated");
    draft_.node(label);
    lower_labels_.push_back(lower_case(label));
  }

  void name_from_header(std::size_t header_row) {
    const Row& header = table_.sample()[header_row];
    const Row& first = table_.sample()[header_row + 1];
    const auto labels = std::span(header.fields);
    const std::size_t rows = count_rows(header_row + 1);
    const bool has_corner = header[0].empty() || rows + 1 == header.size();
    side_labels_ = has_corner || first.size() > header.size() || !entry(table_, first[0]);
    for (const std::string_view label : labels.subspan(has_corner && side_labels_ ? 1 : 0))
      add_label(header, label);
    size_ = draft_.node_count();
    const Rows body = table_.sample().subspan(header_row + 1);
    numbered_rows_ = !labels_repeat_at_side(table_, header, body) && rows_are_numbered(table_, header, body);
    table_.rewind_below_header(header_row);
  }

  void name_from_rows() {
    const auto sample = table_.sample();
    const auto is_title = [&](const Row& row) {
      return !has_entries(table_, row, row.size() == 1 ? 0 : 1) && !entry(table_, row[0]);
    };
    const auto start = static_cast<std::size_t>(std::ranges::find_if_not(sample, is_title) - sample.begin());
    if (start == sample.size()) text_.fail(sample[0].line, "no row of numbers, so this is not a matrix");
    side_labels_ = !entry(table_, sample[start][0]);
    size_ = sample[start].size() - (side_labels_ ? 1 : 0);
    table_.rewind(start);
    if (side_labels_) {
      for (Row row; table_.next(row);) add_label(row, row[0]);
      if (draft_.node_count() != size_)
        text_.fail(sample[start].line, fmt::format("the matrix has {} but {}", counted(size_, "column"),
                                                   counted(draft_.node_count(), "row")));
      table_.rewind(start);
    } else {
      draft_.number_nodes(size_, sample[start].line);
      draft_.assume("nodes are numbered from 1");
    }
  }

  std::size_t count_rows(std::size_t from) {
    table_.rewind(from);
    std::size_t count = 0;
    for (Row row; table_.next(row);) ++count;
    return count;
  }

  void read_row(const Row& row, NodeId from, bool labelled) {
    const std::size_t offset = side_labels_ ? 1 : 0;
    const std::size_t width = row.size() - offset;
    // Spreadsheets leave cells blank for 0, the last ones too.
    const bool may_be_short = labelled && side_labels_ && table_.delimiter() != ' ' && uses_blanks();
    if (width > size_ || (width < size_ && !may_be_short)) {
      text_.fail(row.line,
                 fmt::format("this row of the matrix has {}, not {}", counted(width, "column"), size_));
    }
    for (NodeId to = 0; to < width; ++to) {
      const auto value = entry(table_, row[offset + to]);
      if (!value || *value != *value)
        text_.fail(row.line, fmt::format("column {} is {}, which is not a number", offset + to + 1,
                                         quote(row[offset + to])));
      // Distance matrices mark a missing link with infinity.
      if (*value != 0 && protocol::is_finite(*value)) draft_.link(from, to, Way::unstated, *value);
    }
  }

  bool uses_blanks() {
    if (!uses_blanks_) {
      uses_blanks_ = std::ranges::any_of(table_.sample().subspan(1), [](const Row& row) {
        return std::find(row.fields.begin() + 1, row.fields.end(), "") != row.fields.end();
      });
    }
    return *uses_blanks_;
  }

  Table& table_;
  Draft& draft_;
  const Text& text_;
  std::size_t size_ = 0;
  bool side_labels_ = false;
  bool numbered_rows_ = false;
  /// Some programs change the case of a header.
  std::vector<std::string> lower_labels_;
  std::optional<bool> uses_blanks_;
};

}  // namespace

std::optional<std::size_t> find_matrix_header(const Table& table) {
  const auto sample = table.sample();
  for (std::size_t index = 0; index + 1 < sample.size() && index < 4; ++index) {
    const Row& header = sample[index];
    const auto body = sample.subspan(index + 1);
    const bool distinct = std::set(header.fields.begin(), header.fields.end()).size() == header.size();
    const auto holds_entries = [&](const Row& row) { return row.size() > 1 && has_entries(table, row, 1); };
    if (header.size() < 2 || !distinct || std::ranges::none_of(body, holds_entries)) continue;
    if (labels_repeat_at_side(table, header, body) || labels_stand_above(table, header, body) ||
        rows_are_numbered(table, header, body))
      return index;
  }
  return std::nullopt;
}

void read_matrix(Table& table, Draft& draft) { MatrixReader(table, draft).read(); }

}  // namespace iabc::reading
