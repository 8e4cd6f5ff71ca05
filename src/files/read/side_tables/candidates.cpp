// A table of the links that `harden` may add, or the nodes that it may trust, and perhaps a cost for each.
#include <algorithm>
#include <charconv>

#include "core/support/words.hpp"
#include "files/read/tables/heading.hpp"
#include "files/stored/node_field.hpp"
#include "iabc/side_tables.hpp"
#include "iabc/trust.hpp"

namespace iabc {

namespace {

/// Whether the shortest decimal that gives the double has the same digits.
bool is_kept_exactly(std::string_view whole, double cost) {
  std::array<char, 32> buffer{};
  std::string digits(
      buffer.data(),
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), cost, std::chars_format::scientific).ptr);
  digits.erase(digits.find('e'));
  std::erase(digits, '.');
  whole.remove_prefix(whole.find_first_not_of('0'));
  return whole.substr(0, whole.find_last_not_of('0') + 1) == digits;
}

double cost_field(const Table& table, const Row& row, std::size_t column) {
  const double cost = table.finite_number(row, column, "the cost");
  if (cost >= 0x1p53 && std::ranges::all_of(row[column], is_digit) && !is_kept_exactly(row[column], cost))
    table.text().fail(row.line, "the cost " + quote(row[column]) +
                                    " has too many digits to be compared exactly; use a larger unit");
  if (cost < 0) table.text().fail(row.line, "a cost cannot be negative");
  return cost;
}

}  // namespace

std::vector<NodeCandidate> read_node_candidates(const std::string& path, const Network& network) {
  const Text text = load_text(path);
  Table table(text);
  if (table.sample().empty()) return {};
  const Row& first = table.sample()[0];
  const std::size_t width = first.size();
  const auto named = find_column(first, {"node", "name", "id"});
  const bool has_header = (named && (first.size() > 1 || !network.find(first[0]))) ||
                          (first.size() == 2 && !network.find(first[0]) && !table.number(first[1]));
  std::optional<std::size_t> cost =
      has_header ? find_column(first, {"cost", "price", "weight"}) : std::nullopt;
  const std::size_t node = has_header ? named.value_or(cost == 0U ? 1 : 0) : 0;
  if (!cost && first.size() == 2 && !has_header) cost = 1;
  if ((has_header && find_column(first, {"from", "source", "to", "target"})) || (first.size() > 1 && !cost) ||
      (first.size() > 2 && !named))
    text.fail(first.line,
              "the candidates to trust are nodes, one in each row; a table of more than one column needs the "
              "headers node and cost");
  has_header ? table.rewind_below_header(0) : table.rewind();
  std::vector<NodeCandidate> candidates;
  for (Row row; table.next(row);) {
    if (row.size() > width)
      text.fail(row.line, "this row has more cells than the first; is there a decimal comma?");
    candidates.push_back(
        {stored::node_field(table, row, node, network), cost ? cost_field(table, row, *cost) : 1});
  }
  return candidates;
}

std::vector<Candidate> read_candidates(const std::string& path, const Network& network) {
  using namespace reading;
  using stored::node_field;
  const Text text = load_text(path);
  Table table(text);
  std::pair<std::size_t, std::size_t> ends{0, 1};
  std::optional<std::size_t> cost;
  const Heading heading = table.sample().empty() ? Heading() : find_heading(table, {});
  const auto pairs = header_pairs(heading.words);
  const auto is_node = [&](std::size_t column) { return network.find(heading.words[column]).has_value(); };
  if (heading.header_line > 0 && !pairs.empty() &&
      (pairs[0].plain || !is_node(pairs[0].source) || !is_node(pairs[0].target))) {
    const Row& header = table.sample()[heading.first_row - 1];
    ends = {pairs[0].source, pairs[0].target};
    cost = find_column(header, {"cost", "price", "weight", "length", "distance"});
    if (!cost && header.size() == 3 && !is_index_header(header[0])) cost = 3 - ends.first - ends.second;
    heading.go_to_links(table);
  } else if (!table.sample().empty()) {
    const Row& first = table.sample()[0];
    table.rewind();
    if (first.size() > 2) cost = 2;
    if (!network.find(first[0]) && !network.find(first[1]) && !table.number(first.fields.back()))
      table.rewind_below_header(0);
  }
  std::vector<Candidate> candidates;
  for (Row row; table.next(row);) {
    Candidate candidate{
        {node_field(table, row, ends.first, network), node_field(table, row, ends.second, network)}, 1};
    if (cost) candidate.cost = cost_field(table, row, *cost);
    candidates.push_back(candidate);
  }
  return candidates;
}

}  // namespace iabc
