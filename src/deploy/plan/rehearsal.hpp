// Plays one period on the protocol's own state machines, with lossy links and liars, but no keys or clocks.
#pragma once

#include <deque>

#include "core/support/watch.hpp"
#include "iabc/protocol/period.hpp"
#include "simulate/post/loss_rates.hpp"

namespace iabc::planning {

/// What all rehearsals of one deployment share.
struct Setting {
  /// With the links that count.
  const Network& network;
  std::uint32_t faults;
  Rule rule;
  double epsilon;
  /// In the order of the receivers, and then of their senders.
  std::vector<simulation::LossyLink> links;
};

struct Scenario {
  std::vector<double> inputs;
  /// By link. Such a link is never lost, and pushes its receiver away from the middle.
  std::vector<bool> lies;
  /// By node: the faulty and the dead.
  std::vector<bool> is_absent;
  /// Each packet is late by up to so many slots, all equally likely.
  std::uint32_t lag = 0;
};

class Rehearsal {
 public:
  /// Keeps references to the first two.
  Rehearsal(const Setting& setting, const Scenario& scenario, const protocol::Schedule& schedule,
            std::uint64_t seed, Watch watch);

  /// Throws OutOfTime.
  void play_slot();
  /// These are of the honest nodes that live.
  double spread() const { return high_ - low_; }
  bool have_all_settled() const;
  bool are_all_confirmed() const;

 private:
  using Node = protocol::PeriodNode<double, 1>;

  void measure();
  void deliver_to(NodeId receiver, std::size_t first_link);
  bool is_true_of_all(bool (*test)(const protocol::Judgement<double>&)) const;

  const Setting& setting_;
  const Scenario& scenario_;
  Random random_;
  Watch watch_;
  std::vector<simulation::LossyLink> links_;
  std::vector<double> values_;
  std::vector<std::uint32_t> sender_ids_;
  std::vector<double> storage_;
  std::vector<protocol::LinkMemory> memories_;
  std::deque<Node> nodes_;
  std::uint32_t slot_ = 0;
  /// For each of the last `lag` + 1 slots, what each node sent.
  std::vector<protocol::Packet> sent_;
  /// For each link and each of the next `lag` + 1 slots, the newest round that arrives then, or 0.
  std::vector<std::uint32_t> arrivals_;
  double low_ = 0;
  double high_ = 0;
};

}  // namespace iabc::planning
