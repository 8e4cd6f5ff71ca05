// The witness verifier. It follows the definitions word for word and includes nothing from the solver,
// so that a mistake there cannot hide here.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/network/parallel.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "core/threat/trust.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

using Flaw = std::optional<std::string>;
using NumberedLink = std::pair<Link, std::uint32_t>;

class Groups {
 public:
  Groups(const Network& network, const Witness& witness)
      : network_(network), witness_(witness), group_(network.node_count(), neither) {}

  Flaw assign() {
    if (witness_.left.empty() || witness_.right.empty()) return "one of the two groups is empty";
    for (const Group group : {left, right}) {
      for (const NodeId node : group == left ? witness_.left : witness_.right) {
        if (node >= group_.size()) return "a member is not a node of the network";
        if (group_[node] != neither) return fmt::format("node {} is listed twice", name(node));
        group_[node] = group;
      }
    }
    return std::nullopt;
  }

  bool is_member(NodeId node) const { return group_[node] != neither; }
  bool is_left(NodeId node) const { return group_[node] == left; }
  bool enters_group(Link link) const { return is_member(link.to) && group_[link.from] != group_[link.to]; }
  std::string name(NodeId node) const { return quote(network_.name(node)); }

  template <class Counts>
  std::size_t entering_links(NodeId node, Counts counts) const {
    std::size_t total = 0;
    const auto senders = network_.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place) {
      const Link link{senders[place], node};
      if (enters_group(link) && counts(NumberedLink{link, link_number(senders, place)})) ++total;
    }
    return total;
  }

 private:
  enum Group : unsigned char { neither, left, right };
  const Network& network_;
  const Witness& witness_;
  std::vector<Group> group_;
};

template <class T>
std::vector<T> sorted_set(std::vector<T> items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

template <class T>
bool contains(const std::vector<T>& sorted, T item) {
  return std::binary_search(sorted.begin(), sorted.end(), item);
}

std::vector<NumberedLink> numbered(const std::vector<Link>& links,
                                   const std::vector<std::uint32_t>& numbers) {
  std::vector<NumberedLink> all;
  all.reserve(links.size());
  for (const Link link : links) all.emplace_back(link, all.size() < numbers.size() ? numbers[all.size()] : 1);
  return sorted_set(std::move(all));
}

std::vector<NumberedLink> faulty_links_of(const Witness& witness) {
  return numbered(witness.faulty_links, witness.faulty_link_numbers);
}

/// The links must exist, come from no trusted node, and be at most so many into each node.
Flaw find_listing_flaw(const Network& network, const std::vector<NumberedLink>& links, const char* kind,
                       std::uint32_t most, const Trust& trust) {
  std::vector<std::uint32_t> into(links.empty() ? 0 : network.node_count());
  for (const auto& [link, number] : links) {
    if (std::max(link.from, link.to) >= network.node_count()) return fmt::format("a {} names no node", kind);
    if (!link_place(network, link, number)) {
      return fmt::format("the network has no link {}from {} to {}",
                         number == 1 ? "" : fmt::format("{} ", number), quote(network.name(link.from)),
                         quote(network.name(link.to)));
    }
    if (trust.has(link.from))
      return fmt::format("a {} comes from trusted node {}", kind, quote(network.name(link.from)));
    if (++into[link.to] > most)
      return fmt::format("more than {} enter node {}", counted(most, kind), quote(network.name(link.to)));
  }
  return std::nullopt;
}

Flaw find_link_flaw(const Network& network, const std::vector<NumberedLink>& links, Model model,
                    std::uint32_t faults, const Trust& trust) {
  if (links.empty()) return std::nullopt;
  if (has_faulty_nodes(model)) return "this model has no faulty links";
  if (pools_links(model) && links.size() > faults) {
    return fmt::format("it uses {}, more than {}", counted(links.size(), "faulty link"), faults);
  }
  return find_listing_flaw(network, links, "faulty link", faults, trust);
}

Flaw find_node_flaw(const Network& network, const Groups& groups, const Witness& witness,
                    const std::vector<NodeId>& nodes, Model model, std::uint32_t faults) {
  if (nodes.empty()) return std::nullopt;
  if (!has_faulty_nodes(model)) return "this model has no faulty nodes";
  if (nodes.back() >= network.node_count()) return "a faulty node is not a node of the network";
  if (!has_local_nodes(model) && nodes.size() > faults) {
    return fmt::format("it uses {}, more than {}", counted(nodes.size(), "faulty node"), faults);
  }
  for (const NodeId node : nodes) {
    if (!broadcasts(model) && groups.is_member(node)) {
      return fmt::format("Byzantine node {} is also a member of a group", groups.name(node));
    }
  }
  for (const auto* group : {&witness.left, &witness.right}) {
    if (std::all_of(group->begin(), group->end(), [&](NodeId node) { return contains(nodes, node); })) {
      return "one of the two groups has no honest member";
    }
  }
  return std::nullopt;
}

Flaw find_loss_flaw(const Network& network, const Groups& groups, const std::vector<NodeId>& lost,
                    const std::vector<NodeId>& faulty, std::uint32_t lose) {
  if (lost.size() > lose) return fmt::format("it loses {}, more than {}", counted(lost.size(), "node"), lose);
  for (const NodeId node : lost) {
    if (node >= network.node_count()) return "a lost node is not a node of the network";
    if (groups.is_member(node) || contains(faulty, node))
      return fmt::format("lost node {} is also a member of a group, or faulty", groups.name(node));
  }
  return std::nullopt;
}

Flaw find_crowding(const Network& network, const std::vector<NodeId>& faulty, const std::vector<NodeId>& lost,
                   std::uint32_t faults) {
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (contains(faulty, node) || contains(lost, node)) continue;
    const auto heard =
        std::ranges::count_if(network.senders(node), [&](NodeId sender) { return contains(faulty, sender); });
    if (heard > faults)
      return fmt::format("honest node {} hears {}, more than {}", quote(network.name(node)),
                         counted(static_cast<std::size_t>(heard), "faulty node"), faults);
  }
  return std::nullopt;
}

bool is_never_moved(const Network& network, NodeId node, const Threat& threat, Rule rule) {
  return trimming_of(rule) == Trimming::extremes &&
         network.in_degree(node) < senders_to_trim(threat.faults());
}

Flaw find_flaw_in_model(const Network& whole, const Witness& witness, const Threat& threat, Model model,
                        Rule rule) {
  const Network& network = links_that_count(whole, model);
  const std::uint32_t faults = threat.faults();
  const Trust trust(threat.trusted());
  Groups groups(network, witness);
  const std::vector<NumberedLink> links = faulty_links_of(witness);
  const std::vector<NumberedLink> missed = numbered(witness.missed_links, witness.missed_link_numbers);
  const std::vector<NodeId> nodes = sorted_set(witness.faulty_nodes);
  const std::vector<NodeId> lost = sorted_set(witness.lost_nodes);
  if (Flaw flaw = groups.assign()) return flaw;
  if (Flaw flaw = find_link_flaw(network, links, model, faults, trust)) return flaw;
  if (Flaw flaw = find_listing_flaw(network, missed, "missed link", threat.miss(), trust)) return flaw;
  if (Flaw flaw = find_node_flaw(network, groups, witness, nodes, model, faults)) return flaw;
  if (trust.has_any(nodes)) return "a faulty node is trusted";
  if (Flaw flaw = find_loss_flaw(network, groups, lost, nodes, threat.lose())) return flaw;
  if (Flaw flaw = has_local_nodes(model) ? find_crowding(network, nodes, lost, faults) : Flaw()) return flaw;

  const auto sound = [&](const NumberedLink& link) {
    const NodeId sender = link.first.from;
    return !contains(links, link) && !contains(missed, link) && !contains(lost, sender) &&
           !(!broadcasts(model) && contains(nodes, sender));
  };
  const auto trusted = [&](const NumberedLink& link) { return trust.has(link.first.from) && sound(link); };
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (!groups.is_member(node) || contains(nodes, node)) continue;
    if (!trust.empty() && groups.entering_links(node, trusted) > 0)
      return fmt::format("node {} hears a trusted node outside its group", groups.name(node));
    if (const std::size_t heard = groups.entering_links(node, sound);
        heard > faults && !is_never_moved(network, node, threat, rule)) {
      return fmt::format("node {} hears {} from outside its group, and ignores only {}", groups.name(node),
                         counted(heard, "sound link"), faults);
    }
  }
  return std::nullopt;
}

}  // namespace

Flaw find_flaw_for_rule(const Network& network, const Witness& witness, const Threat& threat, Rule rule) {
  if (!threat.leaders().empty()) throw InputError("a witness about leaders is for `find_leader_flaw`");
  Flaw flaw = find_flaw_in_model(network, witness, threat, threat.condition(), rule);
  // No value has to be late, so what splits the network without lag also does with it.
  if (flaw && threat.condition() != threat.model() &&
      !find_flaw_in_model(network, witness, threat, threat.model(), rule))
    return std::nullopt;
  return flaw;
}

Flaw find_flaw_under(const Network& network, const Witness& witness, const Threat& threat) {
  return find_flaw_for_rule(network, witness, threat, Rule::wmsr);
}

Flaw find_leader_flaw(const Network& network, const Witness& witness, const std::vector<NodeId>& leaders,
                      std::uint32_t r) {
  const Witness sides{witness.left, checked_leaders(network, leaders), {}, {}};
  for (const NodeId node : witness.left) {
    if (contains(sides.right, node)) return fmt::format("node {} is a leader", quote(network.name(node)));
  }
  Groups groups(network, sides);
  if (Flaw flaw = groups.assign()) return flaw;
  for (const NodeId node : witness.left) {
    if (const std::size_t heard = groups.entering_links(node, [](const NumberedLink&) { return true; });
        heard >= r)
      return fmt::format("follower {} has {} from outside the group, which is not fewer than {}",
                         groups.name(node), counted(heard, "link"), r);
  }
  return std::nullopt;
}

Flaw find_robustness_flaw(const Network& network, const Witness& witness, std::uint32_t r, std::uint32_t s) {
  return find_robustness_flaw_after_losses(network, {witness.left, witness.right, {}, {}}, r, s, 0);
}

Flaw find_robustness_flaw_after_losses(const Network& network, const Witness& witness, std::uint32_t r,
                                       std::uint32_t s, std::uint32_t lose) {
  Groups groups(network, witness);
  const std::vector<NodeId> lost = sorted_set(witness.lost_nodes);
  if (Flaw flaw = groups.assign()) return flaw;
  if (Flaw flaw = find_loss_flaw(network, groups, lost, {}, lose)) return flaw;
  const auto is_alive = [&](const NumberedLink& link) { return !contains(lost, link.first.from); };
  std::array<std::size_t, 2> reached{};
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (groups.is_member(node) && groups.entering_links(node, is_alive) >= r) {
      ++reached[groups.is_left(node) ? 0 : 1];
    }
  }
  if (reached[0] == witness.left.size() || reached[1] == witness.right.size()) {
    return fmt::format("every member of one group hears {} or more from outside it", r);
  }
  if (reached[0] + reached[1] >= s) {
    return fmt::format("{} or more nodes outside their group are heard by {}, which is not fewer than {}", r,
                       counted(reached[0] + reached[1], "member"), s);
  }
  return std::nullopt;
}

Network link_reduced_graph(const Network& network, const Witness& witness, std::uint32_t faults) {
  if (const Flaw flaw = find_flaw(network, witness, Model::link, faults)) {
    throw InputError("not a witness: " + *flaw);
  }
  Groups groups(network, witness);
  groups.assign();
  const std::vector<NumberedLink> faulty = faulty_links_of(witness);
  std::vector<Link> kept;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const auto senders = network.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place) {
      const Link link{senders[place], node};
      if (!groups.enters_group(link) && !contains(faulty, {link, link_number(senders, place)}))
        kept.push_back(link);
    }
  }
  return network.with_links(std::move(kept), Direction::directed);
}

}  // namespace iabc
