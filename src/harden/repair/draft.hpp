// The network with a choice of links that changes one link at a time.
#pragma once

#include "harden/repair/problem.hpp"

namespace iabc::hardening {

class Draft {
 public:
  explicit Draft(const Problem& problem);

  NodeId size() const { return problem_.size(); }
  const std::vector<NodeId>& senders(NodeId node) const { return senders_[node]; }
  const std::vector<NodeId>& receivers(NodeId node) const {
    return problem_.two_way() ? senders_[node] : receivers_[node];
  }
  /// In no order.
  const Choice& choice() const { return choice_; }
  Cost cost() const { return cost_; }
  bool has(std::uint32_t candidate) const { return places_[candidate] != absent; }
  /// The links that the node still lacks; negative if it has more than it needs.
  int missing_links(NodeId node) const { return problem_.missing_links(node) - added_in_[node]; }
  int room_in(NodeId node) const { return problem_.room_in(node) - added_in_[node]; }
  int room_out(NodeId node) const { return problem_.room_out(node) - added_out_[node]; }
  bool can_add(std::uint32_t candidate) const {
    const Link link = problem_.candidates()[candidate].link;
    return !has(candidate) && room_in(link.to) > 0 && room_out(link.from) > 0;
  }
  /// One that can be added.
  std::optional<std::uint32_t> offer_between(NodeId sender, NodeId node) const;

  void add(std::uint32_t candidate);
  void remove(std::uint32_t candidate);
  /// The choice must not be its own.
  void assign(const Choice& choice);

 private:
  static constexpr std::uint32_t absent = ~std::uint32_t{0};
  void connect(Link link, int step);

  const Problem& problem_;
  std::vector<std::vector<NodeId>> senders_;
  std::vector<std::vector<NodeId>> receivers_;
  std::vector<int> added_in_;
  std::vector<int> added_out_;
  Choice choice_;
  std::vector<std::uint32_t> places_;
  Cost cost_ = 0;
};

}  // namespace iabc::hardening
