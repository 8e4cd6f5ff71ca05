#include "show/present/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "iabc/options.hpp"
#include "iabc/simulate.hpp"
#include "show/present/reasons.hpp"

namespace iabc::present {
namespace {

template <class Item, class Show>
std::string short_list(const std::vector<Item>& items, Show show, std::size_t limit = list_limit) {
  const std::size_t shown = items.size() <= limit + 2 ? items.size() : limit;
  std::string list;
  for (std::size_t index = 0; index < shown; ++index) list += (index > 0 ? ", " : "") + show(items[index]);
  return shown < items.size() ? list + " and " + grouped_digits(items.size() - shown) + " more" : list;
}

std::string shortfall_text(const Network& whole, std::uint64_t needed) {
  const Network& network = whole.simple();
  const std::vector<NodeId> nodes = nodes_short_of(network, needed);
  if (nodes.empty()) return "";
  std::string lines = fmt::format("  Every node needs {}, and {} short:\n",
                                  counted(needed, whole.has_parallel_links() ? "sender" : "incoming link"),
                                  counted(nodes.size(), "node") + (nodes.size() == 1 ? " falls" : " fall"));
  for (const NodeId node : std::span(nodes).first(std::min(nodes.size(), list_limit))) {
    lines += fmt::format("    node {} has {}, and needs {} more\n", printable(network.name(node)),
                         network.in_degree(node), needed - network.in_degree(node));
  }
  if (nodes.size() > list_limit)
    lines += fmt::format("    and {} more ({} lists them all)\n", grouped_digits(nodes.size() - list_limit),
                         option::json.flag());
  return lines;
}

std::string links_line(const Network& network, const char* kind, const std::vector<Link>& links,
                       const std::vector<std::uint32_t>& numbers) {
  if (links.empty()) return "";
  return fmt::format("  {} links ({}): {}\n", kind, grouped_digits(links.size()),
                     short_list(links, [&](const Link& link) {
                       const auto index = static_cast<std::size_t>(&link - links.data());
                       return link_phrase(network, link, index < numbers.size() ? numbers[index] : 1);
                     }));
}

}  // namespace

std::string paragraph(std::string_view words) {
  constexpr std::size_t width = 92;
  std::string lines;
  while (!words.empty()) {
    const std::size_t end =
        words.size() <= width ? words.size() : std::min(words.rfind(' ', width), words.size());
    lines += fmt::format("  {}\n", words.substr(0, end));
    words.remove_prefix(std::min(end + 1, words.size()));
  }
  return lines;
}

std::string size_phrase(const Network& network) {
  return counted(network.node_count(), "node") + ", " + counted(network.link_count(), "link");
}

std::string duration_phrase(double seconds) {
  for (const auto& [length, unit] :
       {std::pair(31'557'600.0, "years"), {86'400.0, "days"}, {3'600.0, "hours"}, {60.0, "minutes"}}) {
    if (seconds >= 2 * length) return fmt::format("{:.3g} {}", seconds / length, unit);
  }
  return seconds >= 0.999 ? fmt::format("{:.3g} s", seconds) : fmt::format("{:.3g} ms", 1000 * seconds);
}

std::string node_list(const Network& network, const std::vector<NodeId>& nodes, std::size_t limit) {
  return short_list(
      nodes, [&](NodeId node) { return printable(network.name(node)); }, limit);
}

std::string link_list(const Network& network, const std::vector<Link>& links, const char* arrow) {
  return short_list(links, [&](Link link) {
    return printable(fmt::format("{} {} {}", network.name(link.from), arrow, network.name(link.to)));
  });
}

std::string link_phrase(const Network& network, Link link, std::uint32_t number) {
  const std::uint32_t count = network.multiplicity(link);
  return link_list(network, {link}) + (count > 1 ? fmt::format(" (link {} of {})", number, count) : "");
}

std::uint64_t senders_needed(const Network& network, const Threat& threat) {
  // Where links may run side by side, one node may hear fewer than the others.
  return network.repeats() == Repeats::keep && !has_faulty_nodes(threat.model()) ? 0
                                                                                 : needed_in_degree(threat);
}

std::vector<NodeId> nodes_short_of(const Network& network, std::uint64_t in_degree) {
  std::map<std::size_t, std::vector<NodeId>> by_degree;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (network.in_degree(node) < in_degree) by_degree[network.in_degree(node)].push_back(node);
  }
  std::vector<NodeId> nodes;
  for (const auto& [degree, alike] : by_degree) nodes.insert(nodes.end(), alike.begin(), alike.end());
  return nodes;
}

std::string groups_text(const Network& network, const Witness& witness) {
  return fmt::format("  Left group ({}): {}\n  Right group ({}): {}\n", grouped_digits(witness.left.size()),
                     node_list(network, witness.left), grouped_digits(witness.right.size()),
                     node_list(network, witness.right));
}

std::string witness_text(const Network& network, const Witness& witness, const Threat& threat) {
  return shortfall_text(network, senders_needed(network, threat)) + split_text(network, witness, threat);
}

std::string split_text(const Network& network, const Witness& witness, const Threat& threat) {
  return roles_text(network, witness) + paragraph(split_reason(network, witness, threat)) +
         condition_text(threat);
}

std::string roles_text(const Network& network, const Witness& witness) {
  std::string lines;
  if (!witness.lost_nodes.empty())
    lines += fmt::format("  Lost nodes ({}): {}\n", grouped_digits(witness.lost_nodes.size()),
                         node_list(network, witness.lost_nodes));
  lines += groups_text(network, witness);
  lines += links_line(network, "Faulty", witness.faulty_links, witness.faulty_link_numbers);
  lines += links_line(network, "Missed", witness.missed_links, witness.missed_link_numbers);
  if (!witness.faulty_nodes.empty()) {
    lines += fmt::format("  Faulty nodes ({}): {}\n", witness.faulty_nodes.size(),
                         node_list(network, witness.faulty_nodes));
  }
  return lines;
}

std::string rule_text(const Network& network, const Threat& threat) {
  if (!threat.trusted().empty())
    return "  The nodes use the wmsr rule, and never drop a trusted node's value.\n";
  if (default_rule_under(network, threat) == default_rule(threat.model())) return "";
  return fmt::format(
      "  The nodes use the wmsr rule, since the trimmed rule never moves one with {} or fewer.\n",
      counted(2 * std::size_t{threat.faults()}, "link"));
}

std::string condition_text(const Threat& threat) {
  if (threat.condition() == threat.model() || threat.faults() == 0) return "";
  return paragraph(
      "With lag, a malicious node can do all that a Byzantine one can: it broadcasts low and high in turn, "
      "and delays hand each listener the one that does harm. So this is decided in the node model.");
}

std::string yes_word(const Network& network) {
  return network.origin().merges_times ? "Yes, if links from different times all work in the same round"
                                       : "Yes";
}

std::string certified_text(std::optional<bool> certified) {
  if (!certified) return "";
  return *certified
             ? "  Certified: an independent checker accepted the proof.\n"
             : "  Not certified: no proof that the independent checker can follow was finished in time.\n";
}

std::string merging_text(const Network& network) {
  return network.origin().merges_times
             ? "  That counts on links from different times all working in the same round. Played one time "
               "after\n  another, the network may never agree.\n"
             : "";
}

std::string deaths_text(const Threat& threat) {
  return threat.lose() > 0
             ? "  The count is for nodes that are dead when a run begins. After a death, it starts afresh.\n"
             : "";
}

std::string unreached_text(const Network& network, const Witness& witness, std::uint32_t r) {
  return fmt::format(
      "none of these followers has more than {} from the other nodes.\n  Not reached ({}): {}\n",
      counted(r - 1, "link"), grouped_digits(witness.left.size()), node_list(network, witness.left));
}

}  // namespace iabc::present
