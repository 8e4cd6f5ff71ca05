// Tells edge lists, adjacency lists, matrices and positions apart. All four are rows of words, and a wrong
// guess gives a wrong verdict, so a close call is an error that names the option to settle it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "read/readers.hpp"
#include "support/words.hpp"

namespace iabc::reading {
namespace {

using Rows = std::span<const Row>;

[[noreturn]] void fail_ambiguous(const Table& table, std::string_view other, std::string_view option) {
  table.text().fail(
      table.sample()[0].line,
      fmt::format("this may be an edge list with extra columns or {}; add --format edgelist or {}", other,
                  option));
}

std::optional<double> bare_number(const Table& table, std::string_view field) {
  field = field.substr(std::min(field.find_first_not_of('['), field.size()));
  if (is_one_of(lower_case(field), {"true", "false"})) return lower_case(field) == "true" ? 1 : 0;
  return table.number(field.substr(0, field.find_last_not_of("];") + 1));
}

bool numeric_from(const Table& table, const Row& row, std::size_t from) {
  return row.size() > from &&
         std::ranges::all_of(std::span(row.fields).subspan(from),
                             [&](std::string_view field) { return bare_number(table, field).has_value(); });
}

/// Without the title and headers above the first row that ends in a number.
Rows numeric_body(const Table& table) {
  const Rows sample = table.sample();
  std::size_t start = 0;
  while (start < sample.size() && start < 3 && !numeric_from(table, sample[start], 1)) ++start;
  return start < 3 ? sample.subspan(start) : Rows();
}

bool reads_as_links(Rows rows) {
  std::set<std::pair<std::string_view, std::string_view>> links;
  return std::ranges::all_of(rows, [&](const Row& row) {
    const bool whole_names = row[0].find_first_of(".,[") == std::string_view::npos &&
                             row[1].find_first_of(".,") == std::string_view::npos;
    return whole_names && row[0] != row[1] && links.emplace(row[0], row[1]).second;
  });
}

bool is_plain_matrix(const Table& table, Draft& draft) {
  const Rows rows = numeric_body(table);
  if (rows.empty()) return false;
  const std::size_t offset = bare_number(table, rows[0][0]) ? 0 : 1;
  const std::size_t size = rows[0].size() - offset;
  bool zero_diagonal = true;
  bool binary = true;
  bool uniform = true;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    uniform &= rows[index].size() == rows[0].size();
    zero_diagonal &= index >= size || bare_number(table, rows[index][offset + index]) == 0;
    for (const std::string_view field :
         std::span(rows[index].fields).subspan(std::min(offset, rows[index].size()))) {
      const double value = bare_number(table, field).value_or(0);
      binary &= value == 0 || value == 1;
    }
  }
  // Rows of zeros and ones are a matrix even if it is broken, which its reader then reports.
  if (binary && size >= 3 && rows.size() >= 2 && !reads_as_links(rows)) return true;
  const bool square = rows.size() == size || (rows.size() < size && rows.size() >= 4 && size > 8);
  if (!square || !uniform || size < 2 ||
      !std::ranges::all_of(rows, [&](const Row& row) { return numeric_from(table, row, offset); }))
    return false;
  if (!reads_as_links(rows)) {
    if (zero_diagonal || binary || size > 3) return true;
    if (rows[0][1].find_first_of(".,") != std::string_view::npos)
      return offset == 0 && rows[0][0].find_first_of(".,") != std::string_view::npos;
  }
  if (size == 2) return false;
  if (offset == 1 && (zero_diagonal || binary)) return true;
  if (zero_diagonal || binary) fail_ambiguous(table, "a matrix", "--format matrix");
  if (size <= 4) draft.note("the table is square; if it is a matrix, add --format matrix");
  return false;
}

/// Words above rows of mostly zeros and ones: a matrix whose labels are out of order or out of place.
void refuse_muddled_matrix(const Table& table) {
  const Rows sample = table.sample();
  if (sample.size() < 4 || sample[0].size() < 4 || table.number(sample[0][1]) || table.number(sample[0][2]))
    return;
  const auto is_bit = [&](std::string_view field) {
    return table.number(field) == 0 || table.number(field) == 1;
  };
  if (std::ranges::all_of(sample.subspan(1), [&](const Row& row) {
        return std::ranges::count_if(row.fields, is_bit) >= 3 && is_bit(row[1]);
      })) {
    table.text().fail(sample[0].line,
                      "this looks like a matrix, but its first row and first column do not hold the same "
                      "labels; fix them, or add --format edgelist");
  }
}

/// Every row starts with a different node and names no node twice, which weights rarely manage.
bool is_adjacency_list(Table& table, Draft& draft) {
  NameTable starts;
  NameTable named;
  bool self_loops = false;
  std::size_t least = ~std::size_t{0};
  std::size_t most = 0;
  bool worded = false;
  bool colons = true;
  table.rewind();
  for (Row row; table.next(row);) {
    std::string_view first = row[0];
    colons &= first.ends_with(':');
    if (colons) first.remove_suffix(1);
    const std::size_t before = starts.size();
    if (starts.add(first) < before || row.fields.back().starts_with('{')) return false;
    if (row.size() > 2 && std::set(row.fields.begin() + 1, row.fields.end()).size() + 1 < row.size())
      return false;
    named.add(first);
    for (std::size_t column = 1; column < row.size(); ++column) {
      named.add(row[column]);
      if (column < 2) continue;
      if (row[column].empty() || (!parse_count(row[column]) && table.number(row[column]))) return false;
      worded |= !table.number(row[column]);
      self_loops |= row[column] == first;
    }
    least = std::min(least, row.size());
    most = std::max(most, row.size());
  }
  if (colons) return true;
  const bool closed = named.size() == starts.size();
  if (least == most) {
    if (!closed || most < 3 || self_loops) return false;
    if (most == 3 && !worded) fail_ambiguous(table, "an adjacency list", "--format adjlist");
    return true;
  }
  if (closed) return true;
  // One odd row at the top is a title.
  const Rows sample = table.sample();
  if (sample.size() > 2 &&
      std::ranges::all_of(sample.subspan(1), [&](const Row& row) { return row.size() == sample[1].size(); }))
    return false;
  if (most <= 2) return false;
  if (!worded || (least > 1 && most == 3)) fail_ambiguous(table, "an adjacency list", "--format adjlist");
  draft.note("read as an adjacency list; if only the first two columns are nodes, add --format edgelist");
  return true;
}

/// Each node once in the first column, and a second column that does not name nodes.
void refuse_positions(const Table& table, Draft& draft) {
  const Rows rows = numeric_body(table);
  if (rows.size() < 3) return;
  std::set<std::string_view> names;
  bool fractions = false;
  for (const Row& row : rows) {
    if (row.size() < 3 || row.size() > 4 || !numeric_from(table, row, 1) || !names.insert(row[0]).second)
      return;
    const double x = table.number(row[1]).value_or(0);
    fractions |= x != std::floor(x);
  }
  const auto known = static_cast<std::size_t>(
      std::ranges::count_if(rows, [&](const Row& row) { return names.contains(row[1]); }));
  if (known == rows.size()) return;
  if (fractions || (known == 0 && !table.number(rows[0][0]))) {
    table.text().fail(rows[0].line,
                      "this looks like a list of positions; add --radius to say how far a link reaches, or "
                      "--format edgelist");
  }
  if (2 * known < rows.size())
    draft.note("read as an edge list with extra columns; if it lists positions, add --radius");
}

}  // namespace

std::string detect_table_format(Table& table, Draft& draft) {
  const ReadOptions& options = draft.options();
  if (table.sample().empty()) table.text().fail(0, "the file lists no nodes");
  if (options.radius) return "positions";
  const char* const edge_format = table.delimiter() == ',' || table.delimiter() == ';' ? "csv" : "edgelist";
  if (find_edge_header(table, options)) return table.delimiter() == ' ' ? "edgelist" : "csv";
  if (!options.source.empty() || !options.target.empty() || uses_arrows(table)) return edge_format;
  // Nodes may be called x, y and z, but then they label the rows too.
  const auto matrix_header = find_matrix_header(table);
  if (find_position_header(table) && (!matrix_header || table.number(table.sample()[*matrix_header + 1][0])))
    return "positions";
  if (matrix_header) return "matrix";
  if (is_plain_matrix(table, draft)) return "matrix";
  refuse_muddled_matrix(table);
  refuse_positions(table, draft);
  return !draft.needs_weights() && is_adjacency_list(table, draft) ? "adjlist" : edge_format;
}

}  // namespace iabc::reading
