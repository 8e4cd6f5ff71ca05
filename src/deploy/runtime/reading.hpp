// What a node starts a period from.
#pragma once

#include "deploy/runtime/configuration.hpp"
#include "iabc/node.hpp"

namespace iabc::runtime {

struct Reading {
  ReadingState state = ReadingState::missing;
  NodeValue value;
  double age_seconds = 0;
  /// Why it is missing, or else what to call it should it be garbled.
  std::string cause{};
};

/// "one finite number", "3 finite numbers".
std::string expected_numbers(const Configuration& configuration);

/// Of one line of text, which was written this long ago. `renewed` is false if a period has had it before.
Reading parse_reading(std::string_view line, double age_seconds, bool renewed);

/// Fills in the result's reading and input. Returns what the user should know; empty if nothing.
std::string judge_reading(Reading reading, const Configuration& configuration,
                          std::optional<double> max_age_seconds, NodeResult& result);

}  // namespace iabc::runtime
