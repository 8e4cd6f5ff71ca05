// Solutions that take next to no time.
#pragma once

#include "core/support/random.hpp"
#include "harden/repair/problem.hpp"

namespace iabc::hardening {

struct Grown {
  std::vector<NodeId> core;
  Choice choice;
};

/// A complete core, and then every other node made to hear so many earlier ones, over short links from nodes
/// that have few. With `safe_senders`, the result passes.
std::optional<Grown> grow_from_core(const Problem& problem, int senders, Random& random);
inline int safe_senders(const solver::Question& question) {
  return question.most_outside() + 1 + question.lost;
}

/// Takes one link after another away from all the candidates, if the rest passes. That suits goals that need
/// most of them. It goes by the nodes with the fewest links, or else by those with the most.
void thin_out(Problem& problem, bool fewest_first, const Deadline& deadline);

}  // namespace iabc::hardening
