// A rule on one network, with each node's faults and each link's weight.
#pragma once

#include <memory>

#include "simulate/rules/rule.hpp"

namespace iabc::simulation {

/// Throws InputError unless the options fit the rule and the network. In one that `moves`, a link with a
/// weight need not exist. An attack that `reads_weights` is a use for them.
void validate_rule(const Network& network, Rule rule, std::size_t width, const RuleOptions& options,
                   bool moves = false, bool reads_weights = false);

class RuleInUse {
 public:
  /// Keeps references to all three. The options must be valid.
  RuleInUse(const Network& network, const RuleEntry& entry, std::uint32_t faults,
            const RuleOptions& options = none());

  const Network& network() const { return network_; }
  const RuleEntry& entry() const { return entry_; }
  const RuleOptions& options() const { return options_; }
  /// Whether the kernels that trim can serve it.
  bool has_kernel() const { return entry_.trims() && !options_.weights && options_.node_faults.empty(); }
  /// Whether it is for a `WholeRule`. Otherwise it trims one coordinate at a time.
  bool is_whole() const { return !entry_.trims() || (entry_.mix != nullptr && options_.weights); }

  std::uint32_t faults_of(NodeId node) const {
    return options_.node_faults.empty() ? faults_ : options_.node_faults[node];
  }
  /// Of one link, if there are parallel ones. It must exist.
  double weight_of(Link link) const;
  void append_weights(NodeId node, std::vector<double>& weights) const;

  std::uint64_t round = 1;

 private:
  static const RuleOptions& none();
  std::size_t place_of(Link link) const;

  const Network& network_;
  const RuleEntry& entry_;
  std::uint32_t faults_;
  const RuleOptions& options_;
  /// For all nodes' links in turn, if weights are given.
  std::shared_ptr<const std::vector<double>> given_;
};

}  // namespace iabc::simulation
