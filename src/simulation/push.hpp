// How far lies can push a node. The most that k faults can do is to replace the k values that pull
// hardest the other way with far lies, so one sort answers for every k.
#pragma once

#include "simulation/attack.hpp"

namespace iabc::simulation {

/// A node and a direction, with the faults spent on it so far.
struct Push {
  NodeId node = 0;
  bool upwards = false;
  std::uint32_t spent = 0;
  /// reach[k]: the next state under k faults, negated if downwards, so that more is always further.
  std::vector<double> reach;

  double reach_with(std::size_t faults) const { return reach[std::min(faults, reach.size() - 1)]; }
  bool has_sound_link() const { return spent + 1 < reach.size(); }
};

class Pusher {
 public:
  explicit Pusher(const Scene& scene) : scene_(scene) {}

  void measure(Push& push, NodeId node, bool upwards, const RoundView& view);
  /// Appends the `spent` faults of the push.
  void carry_out(const Push& push, const RoundView& view, std::vector<Fault>& faults);

 private:
  Scene scene_;
  std::vector<double> distances_;
  std::vector<double> sums_;
  std::vector<NodeId> senders_;
};

}  // namespace iabc::simulation
