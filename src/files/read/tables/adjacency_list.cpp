// A node a row, followed by the nodes that it sends to.
#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/neighbours.hpp"
#include "files/read/tables/heading.hpp"

namespace iabc::reading {
namespace {

void read_adjacency_list(Table& table, std::size_t titles, Draft& draft) {
  begin_adjacency_list(draft);
  for (const Row& row : table.sample().first(titles))
    draft.warn(fmt::format("line {} was read as a header or title", row.line));
  if (const Row& title = table.sample_row(titles - 1); titles > 0 && names_incoming(title.fields.back()))
    draft.doubt_direction("a list of " + quote(title.fields.back()));
  table.rewind(titles);
  for (Row row; table.next(row);) {
    std::string_view name = row[0];
    if (name.size() > 1 && name.ends_with(':')) name.remove_suffix(1);
    if (name.empty()) draft.text().fail(row.line, "the row does not start with a node");
    const NodeId from = draft.node(name);
    for (const std::string_view target : std::span(row.fields).subspan(1)) {
      if (!target.empty()) draft.link(from, draft.node(target), Way::unstated);
    }
  }
}

/// Every row starts with a different node and names no node twice, which weights rarely manage.
std::optional<Evidence> adjacency_evidence(Table& table, std::size_t titles) {
  NeighbourTally tally;
  std::size_t least = ~std::size_t{0};
  std::size_t most = 0;
  std::size_t pairs = 0;
  bool worded = false;
  bool numbered = false;
  bool first_is_named = false;
  table.rewind(titles);
  for (Row row; table.next(row);) {
    if (row[0].empty() || !tally.add_head(row[0]) || row.fields.back().starts_with('{')) return std::nullopt;
    for (std::size_t column = 1; column < row.size(); ++column) {
      if (row[column].empty() || !tally.add_neighbour(row[column])) return std::nullopt;
      worded = worded || (column >= 2 && !decimal_name(row[column]) && !table.number(row[column]));
      numbered |= is_digit(row[column][0]);
      first_is_named |= row.size() == 2 && row[1] == table.sample_row(titles)[0];
    }
    least = std::min(least, row.size());
    most = std::max(most, row.size());
    pairs += row.size() == 2 ? 1 : 0;
  }
  // Rows of two are the same links either way.
  if (pairs == tally.heads() || tally.links() == 0) return std::nullopt;
  const bool mostly_named = 4 * tally.named_heads() >= 3 * tally.heads();
  if (!tally.is_closed()) {
    if (!tally.suits_network()) return std::nullopt;
    const bool plainly_ragged = worded && !numbered && tally.heads() > 2 && most > 2 &&
                                (least == 1 || most > least + 1) && 3 * tally.named_heads() >= tally.heads();
    return plainly_ragged ? Evidence::likely : Evidence::possible;
  }

  const bool two_way = tally.is_symmetric() && !tally.has_loops();
  if (least == most && !two_way)
    return tally.has_loops() || !mostly_named ? Evidence::possible
                                              : (most == 3 && !worded ? Evidence::likely : Evidence::stated);
  // One word above pairs may be a title or a count.
  const Row& first = table.sample_row(titles);
  if (pairs + 1 == tally.heads() && first.size() == 1 && (!first_is_named || parse_count(first[0])))
    return parse_count(first[0]) == pairs ? Evidence::possible : Evidence::likely;
  return Evidence::stated;
}

Readings propose_adjacency_list(const SharedTable& table, const Draft& draft) {
  const ReadOptions& options = draft.options();
  const std::size_t titles = options.header ? (*options.header ? 1 : 0) : count_titles(*table);
  std::optional<Evidence> evidence = Evidence::stated;
  if (!format::adjlist.is_named_in(options))
    evidence = options.radius || draft.needs_weights() ? std::nullopt : adjacency_evidence(*table, titles);
  if (!evidence) return {};
  return {{"an adjacency list", format::adjlist.mention(), *evidence,
           [table, titles](Draft& filled) { read_adjacency_list(*table, titles, filled); }}};
}

}  // namespace

const Format format::adjlist{
    .name = "adjlist", .kind = Format::Kind::shape, .propose = propose_adjacency_list};

}  // namespace iabc::reading
