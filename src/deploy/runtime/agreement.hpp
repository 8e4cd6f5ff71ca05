// One period's rounds at one node, and what they came to.
#pragma once

#include <cmath>

#include "deploy/runtime/configuration.hpp"
#include "iabc/node.hpp"

namespace iabc::runtime {

class Agreement {
 public:
  /// Keeps a reference to the configuration. It takes packets at once, and has no value until `begin`.
  Agreement(const Configuration& configuration, std::uint64_t period, std::uint32_t first_round);

  std::uint64_t period() const { return result_.period; }
  protocol::VectorNode<double>& node() { return *node_; }
  const protocol::VectorNode<double>& node() const { return *node_; }
  /// Empty if the node has none yet.
  bool has_value() const { return !std::isnan(value_[0]); }
  NodeValue value() const { return has_value() ? value_ : NodeValue(); }
  bool is_over() const { return over_; }
  bool heard_anyone() const { return heard_anyone_; }

  /// Writes this round's packet, and returns its size.
  std::size_t encode_for(const Peer& receiver, std::uint8_t* bytes) const;
  /// `start` has the fields about the reading.
  void begin(const NodeResult& start);
  /// Returns the number of links that brought nothing; 0 for the check round.
  std::size_t finish_round();
  /// What came in the last finished round, by sender and coordinate, with NaN where nothing did.
  const std::vector<double>& received() const { return received_; }
  /// Whether a coordinate was missing there.
  bool was_silent(std::size_t link) const;
  /// Passes over rounds in which nothing came, and in which the value therefore stays.
  void skip_to(std::uint32_t round);
  /// As of the last finished round.
  NodeResult result() const;

 private:
  void make_node(std::uint32_t round);
  void check();
  void note_round();

  const Configuration& configuration_;
  std::vector<std::uint32_t> sender_ids_;
  NodeValue value_;
  std::vector<double> storage_;
  std::optional<protocol::VectorNode<double>> node_;
  std::vector<double> received_;
  protocol::Assessment<double> seen_{HUGE_VAL, 0};
  NodeResult result_;
  bool over_ = false;
  bool heard_anyone_ = false;
};

}  // namespace iabc::runtime
