// The links that the nodes have in each round of a sequence that repeats.
#pragma once

#include "core/support/watch.hpp"
#include "iabc/repeating.hpp"

namespace iabc {

/// Why no exact condition is known for this, with mentions of options; nothing if one is.
std::optional<std::string> repeating_objection(const Threat& threat, const Repetition& repetition);

/// Throws InputError with that.
void require_exact_condition(const Threat& threat, const Repetition& repetition);

class Windows {
 public:
  /// With the links that count in the model. Throws OutOfTime.
  Windows(const Snapshots& snapshots, std::uint32_t memory, Model model, Watch watch = Watch());

  /// Those that differ. Each has the time of its last snapshot.
  const std::vector<Network>& all() const { return windows_; }
  /// Every link, as often as any window has it.
  const Network& merged() const { return merged_; }

  std::uint32_t memory() const { return memory_; }

  Rule rule_for(const Threat& threat, const Repetition& repetition) const {
    return repetition.rule.value_or(default_rule_under(merged_, threat));
  }

  /// In the first window that has one.
  std::optional<std::string> find_flaw(const Witness& witness, const Threat& threat, Rule rule) const;

 private:
  std::vector<Network> windows_;
  Network merged_;
  std::uint32_t memory_;
};

/// Whether the witness's nodes, in their roles, are not held apart in this window.
inline std::optional<std::string> flaw_in(const Network& window, const Witness& witness, const Threat& threat,
                                          Rule rule) {
  return find_flaw_for_rule(window, refitted(window, witness, threat, rule), threat, rule);
}

}  // namespace iabc
