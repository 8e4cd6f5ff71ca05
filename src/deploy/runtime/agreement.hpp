// One period's slots at one node, and what they came to.
#pragma once

#include "deploy/runtime/arrivals.hpp"
#include "deploy/runtime/configuration.hpp"
#include "iabc/node.hpp"

namespace iabc::runtime {

class Agreement {
 public:
  /// Keeps a reference to the configuration. It takes packets at once, and has no value until `begin`.
  Agreement(const Configuration& configuration, std::uint64_t period, std::uint32_t first_round);

  std::uint64_t period() const { return result_.period; }
  protocol::PeriodNode<double>& node() { return node_; }
  const protocol::PeriodNode<double>& node() const { return node_; }
  /// Empty if the node has none yet.
  NodeValue value() const { return node_.has_value() ? value_ : NodeValue(); }
  bool is_over() const { return configuration_.timetable.rounds == 0 || node_.is_over(); }

  protocol::Reception receive(const protocol::VectorPacket& packet);
  /// Writes this slot's packet, and returns its size.
  std::size_t encode_for(const Peer& receiver, std::uint8_t* bytes) const;
  /// `start` has the fields about the reading.
  void begin(const NodeResult& start);
  /// Returns the number of links that had no value.
  std::size_t finish_slot();
  /// What was in use in the last finished slot, by sender and coordinate, with NaN where nothing was.
  const std::vector<double>& received() const { return received_; }
  /// By sender, the round in which that was sent.
  const std::vector<std::uint32_t>& sent_in() const { return sent_in_; }
  /// Whether a coordinate was missing there.
  bool was_silent(std::size_t link) const;
  /// As of the last finished slot.
  NodeResult result() const;

 private:
  struct Tally {
    Arrivals arrivals;
    std::optional<double> distance;
    bool out_of_range = false;
  };

  void fill_in_for_early_leavers();

  const Configuration& configuration_;
  std::vector<std::uint32_t> sender_ids_;
  NodeValue value_;
  std::vector<double> storage_;
  std::vector<protocol::LinkMemory> links_;
  protocol::PeriodNode<double> node_;
  std::vector<double> received_;
  std::vector<std::uint32_t> sent_in_;
  std::vector<Tally> tallies_;
  std::uint32_t slots_played_ = 0;
  protocol::Judgement<double> judgement_;
  NodeResult result_;
};

}  // namespace iabc::runtime
