// The witness verifier. It follows the definitions word for word and includes nothing from the solver,
// so that a mistake there cannot hide here.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "iabc/condition.hpp"
#include "iabc/error.hpp"
#include "support/words.hpp"

namespace iabc {
namespace {

using Flaw = std::optional<std::string>;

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
    for (const NodeId sender : network_.senders(node)) {
      if (enters_group({sender, node}) && counts(Link{sender, node})) ++total;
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

Flaw find_link_flaw(const Network& network, const std::vector<Link>& links, Model model,
                    std::uint32_t faults) {
  if (links.empty()) return std::nullopt;
  if (model == Model::node || model == Model::malicious) return "this model has no faulty links";
  if (model == Model::link && links.size() > faults) {
    return fmt::format("it uses {}, more than {}", counted(links.size(), "faulty link"), faults);
  }
  std::vector<std::uint32_t> faulty_into(network.node_count());
  for (const Link link : links) {
    if (std::max(link.from, link.to) >= network.node_count()) return "a faulty link names no node";
    if (!network.has_link(link)) {
      return fmt::format("the network has no link from {} to {}", quote(network.name(link.from)),
                         quote(network.name(link.to)));
    }
    if (++faulty_into[link.to] > faults) {
      return fmt::format("more than {} enter node {}", counted(faults, "faulty link"),
                         quote(network.name(link.to)));
    }
  }
  return std::nullopt;
}

Flaw find_node_flaw(const Network& network, const Groups& groups, const Witness& witness,
                    const std::vector<NodeId>& nodes, Model model, std::uint32_t faults) {
  if (nodes.empty()) return std::nullopt;
  if (model == Model::link || model == Model::link_local) return "this model has no faulty nodes";
  if (nodes.back() >= network.node_count()) return "a faulty node is not a node of the network";
  if (nodes.size() > faults) {
    return fmt::format("it uses {}, more than {}", counted(nodes.size(), "faulty node"), faults);
  }
  for (const NodeId node : nodes) {
    if (model == Model::node && groups.is_member(node)) {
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

}  // namespace

Flaw find_flaw(const Network& network, const Witness& witness, Model model, std::uint32_t faults) {
  Groups groups(network, witness);
  const std::vector<Link> links = sorted_set(witness.faulty_links);
  const std::vector<NodeId> nodes = sorted_set(witness.faulty_nodes);
  if (Flaw flaw = groups.assign()) return flaw;
  if (Flaw flaw = find_link_flaw(network, links, model, faults)) return flaw;
  if (Flaw flaw = find_node_flaw(network, groups, witness, nodes, model, faults)) return flaw;

  const auto sound = [&](Link link) {
    return !contains(links, link) && !(model == Model::node && contains(nodes, link.from));
  };
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (!groups.is_member(node) || contains(nodes, node)) continue;
    if (const std::size_t heard = groups.entering_links(node, sound); heard > faults) {
      return fmt::format("node {} hears {} from outside its group, and ignores only {}", groups.name(node),
                         counted(heard, "sound link"), faults);
    }
  }
  return std::nullopt;
}

Flaw find_robustness_flaw(const Network& network, const Witness& witness, std::uint32_t r, std::uint32_t s) {
  Groups groups(network, witness);
  if (Flaw flaw = groups.assign()) return flaw;
  std::array<std::size_t, 2> reached{};
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (groups.is_member(node) && groups.entering_links(node, [](Link) { return true; }) >= r) {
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
  const std::vector<Link> faulty = sorted_set(witness.faulty_links);
  std::vector<Link> kept = network.links();
  std::erase_if(kept, [&](Link link) { return groups.enters_group(link) || contains(faulty, link); });
  return network.with_links(std::move(kept), Direction::directed);
}

}  // namespace iabc
