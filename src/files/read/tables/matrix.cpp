// Adjacency matrices, with labels above, at the side, both or neither.
#include <fmt/format.h>

#include <algorithm>

#include "core/support/unicode.hpp"
#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/matrix_entries.hpp"
#include "files/read/tables/matrix_layout.hpp"

namespace iabc::reading {
namespace {

/// R turns the header "2nd floor" into "X2nd.floor", and other programs change its case.
std::string loose_label(std::string_view label) {
  std::string key = folded(label.substr(label.size() > 1 && label[0] == 'X' && !is_letter(label[1]) ? 1 : 0));
  std::erase_if(key, [](char letter) { return letter > 0 && !is_letter(letter) && !is_digit(letter); });
  return key;
}

class MatrixReader {
 public:
  MatrixReader(Table& table, const MatrixLayout& layout, Draft& draft)
      : table_(table),
        layout_(layout),
        draft_(draft),
        text_(draft.text()),
        body_(table.sample().subspan(layout.first_row)),
        size_(layout.size) {}

  void read() {
    draft_.name_format(format::matrix.name);
    refuse_other_matrices();
    name_nodes();
    account_for_rows_above();
    MatrixEntries entries(draft_);
    std::vector<bool> seen(size_);
    std::size_t rows = 0;
    Row row;
    for (go_to_entries(); table_.next(row); ++rows) {
      if (rows == size_)
        text_.fail(row.line, fmt::format("more rows than the matrix's {}", counted(size_, "column")));
      const NodeId from = sender_of(row, static_cast<NodeId>(rows));
      if (seen[from]) text_.fail(row.line, "the row label " + quote(row[0]) + " is repeated");
      seen[from] = true;
      read_row(row, from, entries);
    }
    if (rows < size_)
      text_.fail(row.line, fmt::format("the matrix ends after {}, but has {}", counted(rows, "row"),
                                       counted(size_, "column")));
    if (percentages_ && (draft_.options().min_weight > 1 || draft_.options().max_weight > 1))
      text_.fail(
          0, "the entries are percentages, and " + draft_.bound() + " takes them as fractions: 0.5 is 50%");
    entries.finish(body_[0].line, [this](Draft& trial) { MatrixReader(table_, layout_, trial).read(); });
  }

 private:
  void go_to_entries() {
    layout_.labels_above ? table_.rewind_below_header(layout_.first_row - 1)
                         : table_.rewind(layout_.first_row);
  }

  void refuse_other_matrices() const {
    if (layout_.labels_above || !table_.sample_is_whole()) return;
    const std::size_t offset = layout_.labels_at_side ? 1 : 0;
    const auto has_steps = [&](std::ptrdiff_t step) {
      return body_.size() > 2 && std::ranges::adjacent_find(body_, [&](const Row& row, const Row& next) {
                                   return row.written_size + step != next.written_size;
                                 }) == body_.end();
    };
    if (has_steps(1) || has_steps(-1))
      text_.fail(body_[0].line,
                 "this is one triangle of a matrix; fill in the other, with zeros if need be, and add " +
                     option::undirected());
    const auto is_entry = [&](std::string_view field) {
      return matrix_entry(table_, field).value_or(0) != 0;
    };
    const bool two_in_rows = std::ranges::all_of(body_, [&](const Row& row) {
      return std::count_if(row.fields.begin() + offset, row.fields.end(), is_entry) == 2;
    });
    bool two_in_columns = true;
    for (std::size_t column = offset; column < offset + size_; ++column)
      two_in_columns &=
          std::ranges::count_if(body_, [&](const Row& row) { return is_entry(row[column]); }) == 2;
    if (body_.size() != size_ && (two_in_rows || two_in_columns))
      text_.fail(body_[0].line,
                 "this looks like an incidence matrix, which iabc does not read; export the adjacency matrix "
                 "or a list of links");
  }

  void account_for_rows_above() const {
    for (const Row& row : table_.sample().first(layout_.first_row - (layout_.labels_above ? 1 : 0))) {
      const auto count = row.size() <= 2 ? parse_count(row[0]) : std::nullopt;
      if (count && row.fields.back() == row[0] && *count != size_)
        text_.fail(row.line, fmt::format("this line counts {}, but the matrix has {}",
                                         counted(*count, "node"), counted(size_, "column")));
      if (!count && row.size() >= size_ &&
          std::ranges::any_of(row.fields, [&](auto field) { return table_.number(field).has_value(); }) &&
          row.size() > 2)
        text_.fail(row.line,
                   "this row is neither numbers nor labels for the matrix below it; correct it, or put # in "
                   "front of it");
      draft_.assume(fmt::format("line {} {}", row.line, count == size_ ? "counts the nodes" : "is a title"));
    }
  }

  void add_label(const Row& row, std::string_view label) {
    if (label.empty() || draft_.find(label))
      text_.fail(row.line,
                 label.empty() ? "a label is missing" : "the label " + quote(label) + " is repeated");
    draft_.node(label);
  }

  void name_nodes() {
    if (layout_.labels_above) return name_from_header();
    if (!layout_.labels_at_side) {
      draft_.number_nodes(size_, body_[0].line);
      return draft_.assume("nodes are numbered from 1");
    }
    go_to_entries();
    for (Row row; table_.next(row);) add_label(row, matrix_label(row[0]));
    if (draft_.node_count() != size_)
      text_.fail(body_[0].line, fmt::format("the matrix has {} but {}", counted(size_, "column"),
                                            counted(draft_.node_count(), "row")));
  }

  void name_from_header() {
    const Row& header = table_.sample()[layout_.first_row - 1];
    auto labels = std::span(header.fields).last(size_);
    has_total_column_ =
        layout_.labels_at_side && is_total_word(labels.back()) && !labels_a_row(labels.back());
    if (has_total_column_) {
      labels = labels.first(--size_);
      draft_.warn("column " + quote(header.fields.back()) + " was read as a total, not as a node");
    }
    for (const std::string_view label : labels) add_label(header, matrix_label(label));
    if (!layout_.labels_at_side) return;
    const auto is_known = [&](const Row& row) {
      return draft_.find(matrix_label(row[0])) || is_loosely(row, static_cast<NodeId>(&row - body_.data()));
    };
    rows_by_place_ = std::ranges::none_of(body_, is_known) ||
                     (layout_.evidence < Evidence::stated && table_.number(body_[0][0]) &&
                      !std::ranges::all_of(body_, is_known));
    if (rows_by_place_ && !table_.number(matrix_label(body_[0][0])))
      draft_.warn(
          "the rows and the columns have different labels, and were taken to be the same nodes in the same "
          "order");
  }

  bool labels_a_row(std::string_view label) {
    go_to_entries();
    for (Row row; table_.next(row);) {
      if (row[0] == label) return true;
    }
    return false;
  }

  bool is_loosely(const Row& row, NodeId place) const {
    return place < size_ && !loose_label(row[0]).empty() &&
           loose_label(matrix_label(row[0])) == loose_label(draft_.id(place));
  }

  NodeId sender_of(const Row& row, NodeId place) {
    if (!layout_.labels_above || !layout_.labels_at_side) return place;
    const std::string_view label = matrix_label(row[0]);
    if (rows_by_place_ && table_.number(label)) return place;
    const auto known = rows_by_place_ ? std::nullopt : draft_.find(label);
    if (!known && !rows_by_place_ && !is_loosely(row, place))
      text_.fail(row.line, "the row label " + quote(row[0]) + " is not among the column labels");
    if (!known && !relabelled_) {
      for (NodeId node = 0; node < size_; ++node) draft_.label(node, draft_.id(node));
      relabelled_ = true;
    }
    if (!known) draft_.label(place, label);
    return known.value_or(place);
  }

  void read_row(const Row& row, NodeId from, MatrixEntries& entries) {
    const std::size_t offset = layout_.labels_at_side ? 1 : 0;
    const std::size_t width =
        row.size() - offset - (has_total_column_ && row.size() == offset + size_ + 1 ? 1 : 0);
    if (width > size_ || (row.written_size < offset + size_ && !may_be_short()))
      text_.fail(row.line,
                 fmt::format("this row of the matrix has {}, not {}", counted(width, "column"), size_));
    for (NodeId to = 0; to < width; ++to) {
      const std::string_view field = row[offset + to];
      if (field.empty()) continue;
      const auto value = to == from && is_cross(field) ? 0 : matrix_entry(table_, field);
      if (!value)
        text_.fail(row.line,
                   fmt::format("column {} is {}, which is not a number", offset + to + 1, quote(field)));
      percentages_ |= field.ends_with('%');
      entries.add(from, to, *value);
    }
  }

  /// Spreadsheets leave cells blank for 0, and some leave out the last ones.
  bool may_be_short() {
    if (!may_be_short_) {
      may_be_short_ = layout_.labels_above && layout_.labels_at_side && table_.delimiter() != ' ' &&
                      std::ranges::any_of(body_, [](const Row& row) {
                        return std::find(row.fields.begin() + 1, row.fields.end(), "") != row.fields.end();
                      });
    }
    return *may_be_short_;
  }

  Table& table_;
  MatrixLayout layout_;
  Draft& draft_;
  const Text& text_;
  std::span<const Row> body_;
  std::size_t size_;
  bool has_total_column_ = false;
  bool rows_by_place_ = false;
  bool relabelled_ = false;
  bool percentages_ = false;
  std::optional<bool> may_be_short_;
};

/// Words above rows of mostly zeros and ones: a matrix whose labels are out of order or out of place.
bool is_muddled_matrix(const Table& table) {
  const auto sample = table.sample();
  if (sample.size() < 4 || sample.size() > sample[0].size() + 1 || sample[0].size() < 4 ||
      table.number(sample[0][1]) || table.number(sample[0][2]))
    return false;
  const auto is_bit = [&](std::string_view field) {
    return table.number(field) == 0 || table.number(field) == 1;
  };
  return std::ranges::all_of(sample.subspan(1), [&](const Row& row) {
    return std::ranges::count_if(row.fields, is_bit) >= 3 && is_bit(row[1]) && is_bit(row[2]);
  });
}

Reading refusal(std::size_t line, const std::string& cause) {
  return {"a matrix", format::matrix.mention(), Evidence::stated,
          [=](Draft& draft) { draft.text().fail(line, cause); }};
}

Readings propose_matrix(const SharedTable& table, const Draft& draft) {
  const ReadOptions& options = draft.options();
  const std::size_t line = table->sample()[0].line;
  const std::vector<MatrixLayout> layouts = matrix_layouts(*table, options);
  if (layouts.empty() && format::matrix.is_named_in(options))
    return {refusal(line, "no row of numbers, so this is not a matrix")};
  if (layouts.empty() && !options.radius && is_muddled_matrix(*table))
    return {refusal(line,
                    "this looks like a matrix, but its first row and first column do not hold the same "
                    "labels; fix them, or add " +
                        format::edgelist.mention())};
  Readings readings;
  for (const MatrixLayout& layout : layouts) {
    Reading reading{"a matrix", format::matrix.mention(),
                    format::matrix.is_named_in(options) ? Evidence::stated : layout.evidence,
                    [table, layout](Draft& filled) { MatrixReader(*table, layout, filled).read(); }};
    if (layouts.size() > 1) {
      reading.description += layout.labels_above ? " with labels" : " without labels";
      reading.option += layout.labels_above ? " " + option::header() : " " + option::no_header();
      reading.evidence = Evidence::likely;
    }
    if (options.radius && !format::matrix.is_named_in(options)) {
      // Small tables of positions can be square too, so it counts only if it holds distances.
      try {
        Draft trial = draft.fresh();
        reading.fill(trial);
      } catch (const InputError&) {
        continue;
      }
      reading.evidence = layout.size > 4 || layout.labels_above ? Evidence::stated : Evidence::likely;
    }
    readings.push_back(std::move(reading));
  }
  return readings;
}

}  // namespace

const Format format::matrix{.name = "matrix", .kind = Format::Kind::shape, .propose = propose_matrix};

}  // namespace iabc::reading
