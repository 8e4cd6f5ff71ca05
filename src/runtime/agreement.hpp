// One period's rounds at one node, and what they came to.
#pragma once

#include <cmath>

#include "iabc/node.hpp"
#include "runtime/configuration.hpp"

namespace iabc::runtime {

class Agreement {
 public:
  /// Keeps a reference to the configuration. It takes packets at once, and has no value until `begin`.
  Agreement(const Configuration& configuration, std::uint64_t period, std::uint32_t first_round);

  std::uint64_t period() const { return result_.period; }
  protocol::Node<double>& node() { return *node_; }
  const protocol::Node<double>& node() const { return *node_; }
  bool is_over() const { return over_; }
  bool heard_anyone() const { return heard_anyone_; }

  /// `start` has the fields about the reading.
  void begin(const NodeResult& start);
  /// Returns the number of links that brought nothing; 0 for the check round.
  std::size_t finish_round();
  /// What came in the last finished round, by sender, with NaN where nothing did.
  const std::vector<double>& received() const { return received_; }
  /// Passes over rounds in which nothing came, and in which the value therefore stays.
  void skip_to(std::uint32_t round);
  /// As of the last finished round.
  NodeResult result() const;

 private:
  void make_node(double value, std::uint32_t round);
  void check();
  void note_round();

  const Configuration& configuration_;
  std::vector<std::uint32_t> sender_ids_;
  std::vector<double> storage_;
  std::optional<protocol::Node<double>> node_;
  std::vector<double> received_;
  protocol::Assessment<double> seen_{HUGE_VAL, 0};
  NodeResult result_;
  bool over_ = false;
  bool heard_anyone_ = false;
};

}  // namespace iabc::runtime
