#include <algorithm>
#include <charconv>

// A table of links that `harden` may add, with a cost for each if it has a third column.
#include "core/support/words.hpp"
#include "files/read/tables/heading.hpp"
#include "files/stored/node_field.hpp"
#include "iabc/side_tables.hpp"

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

}  // namespace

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
    if (cost) candidate.cost = table.finite_number(row, *cost, "the cost");
    if (const auto whole = cost ? row[*cost] : ""; candidate.cost >= 0x1p53 &&
                                                   std::ranges::all_of(whole, is_digit) &&
                                                   !is_kept_exactly(whole, candidate.cost))
      text.fail(row.line, "the cost " + quote(whole) +
                              " has too many digits to be compared exactly; use a larger unit");
    if (candidate.cost < 0) text.fail(row.line, "a cost cannot be negative");
    candidates.push_back(candidate);
  }
  return candidates;
}

}  // namespace iabc
