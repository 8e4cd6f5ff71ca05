// What an edge list says about itself.
#include <fmt/format.h>

#include "core/support/words.hpp"
#include "files/read/tables/edge_rows.hpp"

namespace iabc::reading {
namespace {

std::vector<std::string> remarks_of(const Table& table, const Heading& heading) {
  std::vector<std::string> remarks(table.comments().begin(), table.comments().end());
  for (const std::size_t row : heading.title_rows)
    remarks.push_back(fmt::format("{}", fmt::join(table.sample()[row].fields, " ")));
  return remarks;
}

/// From "Nodes: 12", "nodes = 12" or "12 nodes".
std::optional<std::uint64_t> announced_nodes(const std::string& remark) {
  const std::string lower = lower_case(remark);
  for (const std::string_view noun : {"nodes", "vertices"}) {
    const std::size_t at = lower.find(noun);
    if (at == std::string::npos) continue;
    std::string_view after = trimmed(std::string_view(lower).substr(at + noun.size()));
    if (after.starts_with(':') || after.starts_with('=')) {
      after = trimmed(after.substr(1));
      return parse_count(after.substr(0, after.find_first_of(" \t;")));
    }
    const std::string_view before = trimmed(std::string_view(lower).substr(0, at));
    return parse_count(before.substr(before.find_last_of(" \t(") + 1));
  }
  return std::nullopt;
}

}  // namespace

Way announced_way(const Table& table, const Heading& heading, Draft& draft) {
  if (draft.options().direction) return Way::unstated;
  for (const std::string& remark : remarks_of(table, heading)) {
    const std::string lower = lower_case(remark);
    // The first two are how the SNAP and KONECT collections put it.
    if (lower.starts_with("undirected graph") || remark.starts_with("sym ") ||
        is_one_of(header_key(remark), {"undirected", "undirectednetwork", "undirectededgelist",
                                       "directedfalse", "directed=false"})) {
      draft.warn("links run both ways, as " + quote(remark) + " says; " + option::directed() +
                 " overrides it");
      return Way::two_way;
    }
    for (const char* const word : {"undirected", "bidirectional", "two-way", "both ways"}) {
      if (lower.find(word) == std::string::npos) continue;
      draft.warn("each row runs one way, though the file says " + quote(remark) + "; " +
                 option::undirected() + " adds the other");
      return Way::unstated;
    }
  }
  return Way::unstated;
}

void check_announced_counts(const Table& table, const Heading& heading, std::size_t rows, Draft& draft) {
  for (const std::string& remark : remarks_of(table, heading)) {
    const auto nodes = announced_nodes(remark);
    if (!nodes || *nodes == draft.node_count()) continue;
    draft.warn(fmt::format("the links name {}, though the file says {}; a node with no link cannot agree",
                           counted(draft.node_count(), "node"), quote(remark)));
    break;
  }
  if (heading.counts.empty()) return;
  const std::size_t line = heading.count_line;
  const std::uint64_t first = heading.counts[0];
  const bool counts_links = heading.counts.size() == 1 && first == rows && first != draft.node_count() &&
                            !draft.find(std::to_string(first)) && !draft.find(std::to_string(first - 1));
  draft.assume(
      fmt::format("line {} counts the {}", line,
                  counts_links ? "links" : (heading.counts.size() == 1 ? "nodes" : "nodes and the links")));
  if (counts_links) return;
  const std::uint64_t links = heading.counts.back();
  if (heading.counts.size() > 1 && links != rows && 2 * links != rows)
    draft.text().fail(line,
                      fmt::format("this line counts {}, but {} follow; correct it, or put # in front of it",
                                  counted(links, "link"), grouped_digits(rows)));
  if (first < draft.node_count() && first != rows)
    draft.text().fail(
        line, fmt::format("this line counts {}, but the links name {}; correct it, or put # in front of it",
                          counted(first, "node"), grouped_digits(draft.node_count())));
  if (first > draft.node_count()) draft.honour_node_count(first, line, fmt::format("line {}", line));
  if (first > draft.node_count())
    draft.text().fail(line,
                      fmt::format("this line counts {}, but the links name only {}; list the network in a "
                                  "format that holds nodes without links, or put # in front of this line",
                                  counted(first, "node"), grouped_digits(draft.node_count())));
}

}  // namespace iabc::reading
