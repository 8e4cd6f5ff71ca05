// Proved bounds on the number of rounds, for a network that passes the link condition.
#pragma once

#include "iabc/analysis.hpp"
#include "support/deadline.hpp"

namespace iabc::analysis {

double paper_beta(const Network& network);
/// Fills in r, beta and t_end.
void add_paper_bound(const Network& network, const RoundsQuestion& question, RoundsResult& result);

/// A number of rounds that may be too large to write out.
struct Count {
  double log10 = 0;
  std::optional<std::uint64_t> exact;
};

/// Enough rounds, given that every `period` of them remove this share of the spread.
Count rounds_for(const RoundsQuestion& question, std::uint64_t period, long double log_share_removed);

Count propagation_bound(const Network& network, const RoundsQuestion& question);

struct OneRound {
  double rate = 0;
  /// Inputs that attain the rate: true stands for the high end.
  std::vector<bool> ones;
};

std::optional<OneRound> one_round_rate(const Network& network, std::uint32_t faults,
                                       const Deadline& deadline);

inline constexpr std::size_t envelope_limit = 16;
std::optional<std::uint64_t> envelope_bound(const Network& network, const RoundsQuestion& question,
                                            const Deadline& deadline);

/// The most rounds that a search over inputs and attacks can force, starting from these inputs.
std::uint64_t worst_seen(const Network& network, const RoundsQuestion& question,
                         std::vector<std::vector<bool>> starts, std::optional<std::uint64_t> proved,
                         std::uint64_t seed, const Deadline& deadline);

}  // namespace iabc::analysis
