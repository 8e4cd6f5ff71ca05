// The states that an adversary can reach, by trying all that it can do.
#pragma once

#include <algorithm>
#include <set>

#include "core/threat/requirements.hpp"
#include "iabc/simulate.hpp"

namespace iabc::testing {

using States = std::vector<double>;

class EveryAttack {
 public:
  EveryAttack(const Network& network, Model model, Rule rule, std::uint32_t faults,
              std::vector<NodeId> faulty)
      : network_(network), model_(model), rule_(rule), faults_(faults), faulty_(std::move(faulty)) {}

  bool is_faulty(NodeId node) const { return std::ranges::count(faulty_, node) > 0; }

  double spread(const States& states) const {
    std::set<double> honest;
    for (NodeId node = 0; node < states.size(); ++node) {
      if (!is_faulty(node)) honest.insert(states[node]);
    }
    return *honest.rbegin() - *honest.begin();
  }

  std::set<States> after_round(const std::set<States>& before) const {
    std::set<States> after;
    for (const States& states : before) {
      States next = states;
      if (model_ == Model::malicious) {
        broadcast(states, 0, after);
      } else {
        combine(states, 0, faults_, next, after);
      }
    }
    return after;
  }

 private:
  static constexpr double far = 1e30;

  double update(double own, States received) const {
    States scratch(2 * received.size());
    return protocol::update(rule_, own, received.data(), received.size(), faults_, scratch.data());
  }

  States heard_by(NodeId node, const States& states) const {
    States received;
    for (const NodeId sender : network_.senders(node)) received.push_back(states[sender]);
    return received;
  }

  void broadcast(States told, std::size_t liar, std::set<States>& after) const {
    if (liar == faulty_.size()) {
      States next(told.size());
      for (NodeId node = 0; node < told.size(); ++node)
        next[node] = is_faulty(node) ? 0 : update(told[node], heard_by(node, told));
      after.insert(next);
      return;
    }
    std::set<double> lies{-far, far};
    for (NodeId node = 0; node < told.size(); ++node) {
      if (!is_faulty(node)) lies.insert(told[node]);
    }
    for (const double lie : lies) {
      told[faulty_[liar]] = lie;
      broadcast(told, liar + 1, after);
    }
  }

  /// Collects the node's next states with exactly `left` more lies, on its links from this one on.
  void lie_to(NodeId node, double own, States received, std::size_t link, std::uint32_t left,
              std::set<double>& reached) const {
    if (left == 0) reached.insert(update(own, received));
    for (; left > 0 && link < received.size(); ++link) {
      if (has_faulty_nodes(model_) && !is_faulty(network_.senders(node)[link])) continue;
      const double truth = received[link];
      for (const double lie : {-far, own, far}) {
        received[link] = lie;
        lie_to(node, own, received, link + 1, left - 1, reached);
      }
      received[link] = truth;
    }
  }

  void combine(const States& states, NodeId node, std::uint32_t budget, States& next,
               std::set<States>& after) const {
    if (node == states.size()) {
      after.insert(next);
      return;
    }
    if (is_faulty(node)) return combine(states, node + 1, budget, next, after);
    std::set<double> reached;
    for (std::uint32_t spent = 0; spent <= budget; ++spent) {
      lie_to(node, states[node], heard_by(node, states), 0, spent, reached);
      if (model_ != Model::link && spent < budget) continue;
      // Only the ends of what it can reach keep the states few enough to list.
      for (const double end : std::set{*reached.begin(), *reached.rbegin()}) {
        next[node] = end;
        combine(states, node + 1, model_ == Model::link ? budget - spent : budget, next, after);
      }
    }
  }

  const Network& network_;
  Model model_;
  Rule rule_;
  std::uint32_t faults_;
  std::vector<NodeId> faulty_;
};

/// Every input at the two ends of the range.
inline std::set<States> inputs_at_ends(std::size_t size, double low = 0, double high = 1) {
  std::set<States> all;
  for (unsigned ones = 0; ones < 1U << size; ++ones) {
    States states;
    for (unsigned node = 0; node < size; ++node) states.push_back((ones >> node & 1U) != 0 ? high : low);
    all.insert(states);
  }
  return all;
}

}  // namespace iabc::testing
