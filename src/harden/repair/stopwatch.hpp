// How long a network takes to agree. The full search for a slow run is too dear to repeat for every choice of
// links, so the attacks that have proved slow are kept and tried again.
#pragma once

#include "harden/repair/problem.hpp"
#include "simulate/rounds/slow_runs.hpp"

namespace iabc::hardening {

RoundsQuestion rounds_question(const Goal& goal, const HardenOptions& options);

struct Timing {
  /// Of the slowest attack, with fractions.
  double rounds = 0;
  /// A mean that leans to the slowest, and so falls when one of two bottlenecks is widened.
  double blend = 0;
  RunOptions slowest;
};

class Stopwatch {
 public:
  explicit Stopwatch(const Problem& problem)
      : problem_(problem), question_(rounds_question(problem.goal(), problem.options())) {}

  /// The full search, as `rounds_needed` makes it, and the known attacks. It learns the slowest attack.
  /// A choice that meets the limit on rounds without a proof is searched twice. A run of `too_slow` rounds
  /// ends the search.
  Speed audit(const Choice& choice, const Deadline& deadline, bool wants_proof,
              std::uint64_t too_slow = analysis::never_too_slow);
  /// From the known attacks, of which there must be one. Threads may call it at once.
  Timing time(const Choice& choice, const Deadline& deadline) const;
  /// By candidate: roughly how much of the logarithm of that run's final spread it would take away.
  std::vector<double> promise(const Choice& choice, const RunOptions& slowest) const;

 private:
  Speed search(const Choice& choice, const Deadline& deadline, bool wants_proof, std::uint64_t too_slow);

  const Problem& problem_;
  RoundsQuestion question_;
  /// Each tries other starts.
  std::uint64_t audits_ = 0;
  /// The newest is last.
  std::vector<RunOptions> attacks_;
};

}  // namespace iabc::hardening
