// Proved bounds on the number of rounds. docs/proofs.md has the proofs.
#pragma once

#include "core/support/deadline.hpp"
#include "simulate/rounds/goal.hpp"

namespace iabc::analysis {

double paper_beta(const Network& network, std::uint32_t faults);
/// Fills in r, beta and t_end, for the link model.
/// Adds nothing if time runs out.
void add_paper_bound(const Network& network, const RoundsQuestion& question, RoundsResult& result,
                     const Deadline& deadline = Deadline());

/// The network must tolerate the faults.
Guarantee propagation_bound(const Network& network, const RoundsQuestion& question);

struct OneRound {
  double rate = 0;
  /// Inputs that attain the rate: true stands for the high end.
  std::vector<bool> ones;
};

/// For the link model, without parallel links.
std::optional<OneRound> one_round_rate(const Network& network, std::uint32_t faults,
                                       const Deadline& deadline);

inline constexpr std::size_t envelope_limit = 16;
/// For the trimmed rule under faulty links.
Guarantee envelope_bound(const Network& network, const RoundsQuestion& question, const Deadline& deadline);

}  // namespace iabc::analysis
