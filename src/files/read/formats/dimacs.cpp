// DIMACS: a problem line "p", and then edges "e" or arcs "a" between nodes that count from 1.
#include <fmt/format.h>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

bool is_dimacs(std::string_view content) {
  content = significant_part(content);
  std::string_view line;
  do {
    line = trimmed(take_line(content));
  } while (!content.empty() && (line.empty() || line[0] == 'c'));
  const Text problem{"", std::string(line.substr(0, 100)), ""};
  if (!line.starts_with('p') || line.find('"') != std::string_view::npos) return false;
  const Table table(problem, 0, ' ');
  const Row& row = table.sample()[0];
  return row.size() == 4 && row[0] == "p" && parse_count(row[2]) && parse_count(row[3]) &&
         is_one_of(row[1], {"edge", "edges", "col", "sp", "max", "min", "asn", "mat", "tw", "clq", "cnf"});
}

void read_dimacs(Draft& draft) {
  // A comment may hold a stray quote.
  Text text{draft.text().name, "", ""};
  for (std::string_view rest = draft.text().content; !rest.empty();) {
    const std::string_view line = trimmed(take_line(rest));
    text.content.append(line.starts_with('c') ? "" : line).append("\n");
  }
  Table table(text, 0, ' ');
  Row row;
  if (!table.next(row) || row[0] != "p" || !parse_count(row[2]) || !parse_count(row[3]))
    text.fail(row.line, "expected 'p edge', and the numbers of nodes and edges");
  if (row[1] == "cnf") text.fail(row.line, "this is a formula in DIMACS CNF, not a network");
  const std::size_t problem_line = row.line;
  const std::uint64_t announced = parse_count(row[3]).value_or(0);
  draft.number_nodes(parse_count(row[2]).value_or(0), row.line);
  const auto node = [&](std::size_t column) {
    const std::uint64_t number = parse_count(row[column]).value_or(0);
    if (number < 1 || number > draft.node_count())
      text.fail(row.line, fmt::format("{} is not a node's number from 1 to {}", quote(row[column]),
                                      draft.node_count()));
    return static_cast<NodeId>(number - 1);
  };
  std::uint64_t edges = 0;
  while (table.next(row)) {
    if (is_one_of(row[0], {"n", "v", "x", "d"})) continue;
    // The PACE challenges leave out the letter.
    const std::size_t first = parse_count(row[0]) ? 0 : 1;
    if (first == 1 && row[0] != "e" && row[0] != "a")
      text.fail(row.line, "expected a line that starts with 'e' or 'a', but found " + quote(row[0]));
    const NodeId from = node(first);
    draft.link(from, node(first + 1), row[0] == "a" ? Way::one_way : Way::two_way,
               draft.needs_weights() ? table.finite_number(row, first + 2, "the weight") : 1);
    ++edges;
  }
  // Some of the colouring benchmarks count each edge twice, and some list it twice.
  if (edges != announced && 2 * edges != announced && edges != 2 * announced)
    text.fail(problem_line, fmt::format("this line counts {}, but {} follow", counted(announced, "edge"),
                                        grouped_digits(edges)));
  if (edges != announced)
    draft.warn(fmt::format("line {} counts {}, but {} follow", problem_line, counted(announced, "edge"),
                           grouped_digits(edges)));
}

}  // namespace

const Format format::dimacs{
    .name = "dimacs", .kind = Format::Kind::syntax, .recognises = is_dimacs, .read = read_dimacs};

}  // namespace iabc::reading
