// What the hardened network must pass.
#pragma once

#include "check/methods/question.hpp"
#include "iabc/harden.hpp"

namespace iabc::hardening {

struct Goal {
  solver::Question question;
  /// Whether parallel links count.
  bool counts_repeats = true;
  /// Of the smallest complete network that passes without parallel links.
  std::uint64_t core_size = 1;
  /// Of every node, without parallel links.
  std::uint64_t needed_degree = 0;
  /// The attack under which rounds are counted.
  Threat threat;
};

Goal fault_goal(const Network& network, const Threat& threat);
Goal robustness_goal(const Network& network, std::uint32_t r, std::uint32_t s);

}  // namespace iabc::hardening
