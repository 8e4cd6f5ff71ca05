// Carries the messages of a run in which values may be late, lost by chance, or remembered. It keeps the
// states of the last few rounds, and for each link only which of those it delivers.
#pragma once

#include "core/support/random.hpp"
#include "simulate/post/loss_rates.hpp"
#include "simulate/post/sorting.hpp"

namespace iabc::simulation {

class Post {
 public:
  static bool is_needed(const RunOptions& options) { return options.window() > 0 || options.loss.happens(); }

  /// Keeps references to the options and the rates. Throws InputError if the old states would be too many.
  Post(const RunOptions& options, const LossRates& rates, Lateness lateness, std::span<const double> inputs);

  /// The nodes count the links of `heard`, and those of `sending` carry a message. A link that was there
  /// before keeps what it remembers. Keeps references to the first two.
  void use_links(const Network& heard, const LaneLayout& layout, const Network& sending);

  /// Decides what arrives unless an adversary steps in. `honest` is the range of the honest states in that
  /// coordinate.
  void begin_round(std::span<const double> states, std::size_t coordinate, Range honest);
  const Deliveries& deliveries() const { return deliveries_; }
  /// Of all states so far.
  Range range() const { return range_; }

  /// Lets the adversary's faults, in order, take their links over. Returns them together with the lies that
  /// are still remembered. Throws InputError.
  std::vector<Fault>& take(std::span<const Fault> faults);

  /// Of this round, without what the adversary took over.
  TimingTally tally() const { return tally_; }
  /// Appends those late and lost messages.
  void list_timing(std::vector<Fault>& faults) const;

 private:
  /// By link, in the order of the layout.
  struct Links {
    std::vector<NodeId> rows;
    std::vector<std::int32_t> keeping;
  };

  std::size_t slot_at(NodeId node, std::size_t place) const {
    return first_slots_[node] + place * LaneLayout::lanes;
  }
  std::optional<std::size_t> slot_of(const Fault& fault) const;
  NodeId row_of(NodeId node, std::uint32_t age) const;
  /// A message that is later than the lag allows comes out of the memory, as on a real node.
  std::uint32_t memory_spent(const Fault& fault) const {
    return fault.age - std::min(fault.age, options_.lag);
  }
  void set_chances(std::size_t slot, Link link);
  void take_sides(std::span<const double> states, std::size_t coordinate, Range honest);
  void take_over(std::span<const Fault> message);
  void recall_lies();

  const RunOptions& options_;
  const LossRates& rates_;
  Lateness lateness_;
  Random random_;
  std::size_t nodes_;
  std::uint32_t rounds_;
  std::uint32_t now_ = 0;
  std::vector<double> table_;
  Range range_;

  const Network* heard_ = nullptr;
  const LaneLayout* layout_ = nullptr;
  /// A copy of `heard_`, if the links may change.
  std::optional<Network> heard_before_;
  std::vector<std::size_t> first_slots_;
  // See `SortingJob`.
  std::vector<std::int32_t> sent_, fates_, is_high_, has_fallen_, chance_to_fail_, chance_to_stay_down_,
      is_down_;
  Links links_;
  Links old_links_;
  Deliveries deliveries_{};
  TimingTally tally_;

  /// Each with the rounds since it came as its age.
  std::vector<Fault> remembered_lies_;
  std::vector<Fault> in_use_;
};

}  // namespace iabc::simulation
