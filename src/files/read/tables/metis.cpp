// METIS: the numbers of nodes and edges, and then each node's neighbours, a line for each.
#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

/// Nothing unless the counts are right and every link is listed at both ends. A blank line is a node without
/// links.
std::optional<std::vector<Link>> metis_links(Table& table, std::uint64_t& nodes) {
  const Row& counts = table.sample()[0];
  nodes = parse_count(counts[0]).value_or(0);
  const std::uint64_t edges = parse_count(counts[1]).value_or(0);
  if (table.delimiter() != ' ' || edges == 0 || counts.size() > 3 ||
      parse_count(counts[2]).value_or(0) != 0 || nodes > max_nodes)
    return std::nullopt;
  std::vector<Link> links;
  table.rewind(1);
  Row row;
  for (std::uint64_t node = 0; node <= nodes; ++node) {
    std::string_view rest = table.unread();
    while (!rest.empty() && trimmed(take_line(rest)).empty()) ++node;
    if (!table.next(row)) break;
    for (const std::string_view field : row.fields) {
      const std::uint64_t other = parse_count(field).value_or(0);
      if (node >= nodes || other < 1 || other > nodes || other == node + 1) return std::nullopt;
      links.push_back({static_cast<NodeId>(node), static_cast<NodeId>(other - 1)});
    }
  }
  std::ranges::sort(links);
  const auto has_reverse = [&](Link link) {
    return std::ranges::binary_search(links, Link{link.to, link.from});
  };
  return links.size() / 2 == edges && std::ranges::all_of(links, has_reverse)
             ? std::optional(std::move(links))
             : std::nullopt;
}

Readings propose_metis(const SharedTable& table, const Draft& draft) {
  std::uint64_t nodes = 0;
  auto links = draft.options().radius ? std::nullopt : metis_links(*table, nodes);
  if (!links && draft.may_ask()) return {};
  const std::size_t line = table->sample()[0].line;
  const bool only_pairs =
      std::ranges::all_of(table->sample(), [](const Row& row) { return row.size() == 2; });
  return {
      {"METIS", format::metis.mention(), only_pairs && draft.may_ask() ? Evidence::likely : Evidence::stated,
       [=, links = std::move(links)](Draft& filled) {
         if (!links)
           filled.text().fail(
               line,
               "expected the numbers of nodes and edges, and then each node's neighbours, with no weights");
         filled.refuse_bounds("the file");
         filled.name_format(format::metis.name);
         filled.number_nodes(nodes, line);
         filled.assume(fmt::format(
             "line {} counts the nodes and the edges, and each later line lists one node's neighbours",
             line));
         for (const Link link : *links) {
           if (link.from < link.to) filled.link(link.from, link.to, Way::two_way);
         }
       }}};
}

}  // namespace

const Format format::metis{.name = "metis", .kind = Format::Kind::shape, .propose = propose_metis};

}  // namespace iabc::reading
