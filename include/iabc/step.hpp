/// @file
/// One round, for programs that keep the states themselves and do work of their own between rounds.
#pragma once

#include <span>

#include "iabc/simulate.hpp"

namespace iabc {

struct StepOptions {
  Rule rule = Rule::trimmed;
  /// What the faulty links deliver in this round: for each, a `Fault` for every coordinate in turn.
  std::span<const Fault> lies = {};
  /// 0 uses every core. The result does not depend on it.
  unsigned threads = 0;
  /// What these send is never trimmed.
  std::span<const NodeId> trusted = {};
  RuleOptions tuning{};
  /// For a rule of one's own.
  std::uint64_t round = 1;
};

/// Writes the states after one round to `next`. Both hold a row for each node, one after another, and may not
/// overlap. The trimming rules treat each coordinate alone, so the states stay in their bounding box, and may
/// leave their convex hull. A NaN or an infinity counts as the receiver's own value, and its owner's next
/// state is NaN. A `Network` is all the preparation that this needs. Throws InputError.
void step(const Network& network, std::span<const double> states, std::span<double> next,
          std::uint32_t faults, const StepOptions& options = {});
void step(const Network& network, std::span<const float> states, std::span<float> next, std::uint32_t faults,
          const StepOptions& options = {});

}  // namespace iabc
