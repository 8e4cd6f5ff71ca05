// An adjacency list with a colon after each row's first node, as in "a: b, c" or "1: [2, 3]".
#include <fmt/format.h>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/neighbours.hpp"
#include "files/text/loose_lines.hpp"

namespace iabc::reading {
namespace {

struct ColonLine {
  std::string_view head;
  std::string_view rest;
  /// No blank follows the colon, as in a time or an address with a port.
  bool tight;
};

/// An address such as "aa:00:01" has colons too, but no blank after them.
std::optional<ColonLine> split_at_colon(std::string_view line) {
  std::size_t colon = find_bare(line, [](std::string_view rest) {
    return rest[0] == ':' &&
           (rest.size() == 1 || std::string_view(" \t[{,;").find(rest[1]) != std::string_view::npos);
  });
  const bool tight = colon == std::string_view::npos;
  const std::size_t only = line.find(':');
  if (tight && only == line.rfind(':') && line.find_first_of(" \t,;|\"") > only) colon = only;
  if (colon == std::string_view::npos || colon == 0 || line[colon - 1] == ':') return std::nullopt;
  const std::string_view head = line.substr(0, colon);
  if (split_bare(head, ",;\t").size() != 1 || head.find_first_of("[{") != std::string_view::npos)
    return std::nullopt;
  std::string_view rest = trimmed(line.substr(colon + 1));
  if (rest.ends_with(',') || rest.ends_with(';')) rest.remove_suffix(1);
  if ((rest.starts_with('[') && rest.ends_with(']')) || (rest.starts_with('{') && rest.ends_with('}')))
    rest = rest.substr(1, rest.size() - 2);
  return ColonLine{bare_name(head), rest, tight};
}

using ListVisitor = std::function<void(std::string_view head, const std::vector<std::string_view>& neighbours,
                                       std::size_t line)>;

void for_each_list(const Text& text, std::size_t first_line, std::string_view marks,
                   const ListVisitor& visit) {
  for_each_line(text, [&](std::string_view line, std::size_t number) {
    if (number < first_line) return true;
    const auto parts = split_at_colon(line);
    if (!parts) text.fail(number, "expected a node, a colon, and the nodes that it sends to");
    std::vector<std::string_view> neighbours = split_bare(parts->rest, marks);
    for (std::string_view& name : neighbours) {
      if (name.ends_with(':') || name.find_first_of("[{") == 0 || name.ends_with(']'))
        text.fail(number, "expected only names after the colon, but found " + quote(name));
      name = bare_name(name);
    }
    if (neighbours.size() == 1 && (neighbours[0] == "-" || neighbours[0] == "None")) neighbours.clear();
    visit(parts->head, neighbours, number);
    return true;
  });
}

}  // namespace

Readings propose_colon_list(const Draft& draft) {
  const Text& text = draft.text();
  if (!(draft.may_ask() || format::adjlist.is_named_in(draft.options())) || draft.options().radius ||
      !draft.options().source.empty())
    return {};
  std::size_t lines = 0;
  std::size_t lists = 0;
  std::size_t first_line = 0;
  bool spaced_heads = false;
  bool commas = false;
  bool tight = false;
  // One title may stand above the lists.
  for_each_line(text, [&](std::string_view line, std::size_t number) {
    const auto parts = split_at_colon(line);
    const bool is_title =
        ++lines == 1 && (!parts || (parts->rest.empty() && parts->head.find(' ') != std::string_view::npos));
    if (!parts || is_title) return is_title;
    if (lists++ == 0) first_line = number;
    spaced_heads |= parts->head.data() == line.data() && split_bare(parts->head, " ").size() > 1;
    tight |= parts->tight;
    commas |= split_bare(parts->rest, ",;").size() > 1;
    return true;
  });
  if (lists == 0 || (lists < lines && (lists < 2 || (lists + 1 < lines && lists < 4)))) return {};
  if (tight && lists < lines && draft.may_ask()) return {};
  const std::string_view marks = spaced_heads && !commas ? "\t" : (commas ? ",;\t" : ",; \t");
  NeighbourTally tally;
  for_each_list(text, first_line, marks,
                [&](std::string_view head, const auto& neighbours, std::size_t /*line*/) {
                  tally.add_head(head);
                  for (const std::string_view name : neighbours) tally.add_neighbour(name);
                });
  // Where names hold spaces, only their coming again shows where one ends.
  const bool fits =
      tally.links() > 0 && (spaced_heads ? 2 * tally.named_heads() >= tally.heads() : tally.suits_network());
  if (tight && (!fits || tally.heads() < lists || tally.named_heads() == 0) && draft.may_ask()) return {};
  return {{"an adjacency list", format::adjlist.mention(),
           fits || !draft.may_ask() ? Evidence::stated : Evidence::possible, [=](Draft& filled) {
             begin_adjacency_list(filled);
             if (lists < lines)
               filled.warn(fmt::format("what stands above line {} was read as a title", first_line));
             for_each_list(filled.text(), first_line, marks,
                           [&](std::string_view head, const auto& neighbours, std::size_t /*line*/) {
                             const NodeId from = filled.node(head);
                             for (const std::string_view name : neighbours)
                               filled.link(from, filled.node(name), Way::unstated);
                           });
           }}};
}

}  // namespace iabc::reading
