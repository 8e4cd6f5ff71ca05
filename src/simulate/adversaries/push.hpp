// How far lies can push a node. Under the trimmed rule, the most that k faults can do is to replace the k
// values that pull hardest the other way with far lies, so one sort answers for every k.
#pragma once

#include <boost/container/small_vector.hpp>

#include "simulate/adversaries/attack.hpp"

namespace iabc::simulation {

/// Which values are replaced, and by what. The lowest go first, among those below the own value and among the
/// rest; all of it is mirrored for a push downwards.
struct Lies {
  std::uint32_t for_those_below = 0;
  /// Otherwise they are far lies.
  bool own_value = false;
};

/// A node and a direction, with the faults spent on it so far.
struct Push {
  /// With dead nodes an attack starts afresh in every round, so its pushes should need no allocation.
  static constexpr std::size_t few_faults = 4;

  NodeId node = 0;
  bool upwards = false;
  std::uint32_t spent = 0;
  /// reach[k]: the next state under k faults, negated if downwards, so that more is always further.
  boost::container::small_vector<double, few_faults> reach;
  /// By k, likewise. Empty for far lies in place of the lowest values.
  boost::container::small_vector<Lies, few_faults> lies = {};

  double reach_with(std::size_t faults) const { return reach[std::min(faults, reach.size() - 1)]; }
  bool has_sound_link() const { return spent + 1 < reach.size(); }
};

class Pusher {
 public:
  explicit Pusher(const Scene& scene) : scene_(scene), watch_(scene.stop) {}

  void measure(Push& push, NodeId node, bool upwards, const RoundView& view);
  /// Appends the `spent` faults of the push.
  void carry_out(const Push& push, const RoundView& view, std::vector<Fault>& faults);

 private:
  /// Of the node that was last measured.
  double move(std::int64_t count, Lies lies, double far_lie) const;

  Scene scene_;
  Watch watch_;
  std::int64_t below_ = 0;
  std::int64_t above_ = 0;
  boost::container::small_vector<double, 32> distances_, sums_;
  boost::container::small_vector<NodeId, 32> senders_;
};

}  // namespace iabc::simulation
