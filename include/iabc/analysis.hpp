#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "iabc/check.hpp"
#include "iabc/simulate.hpp"

namespace iabc {

/// The groups for Attack::split: a witness if the network fails at this many faults, and otherwise the
/// witness for the fewest faults that the search finds.
Witness weakest_split(const Network& network, std::uint32_t faults, Model model = Model::link,
                      const SearchOptions& options = {});

inline constexpr std::size_t max_matrix_nodes = 500;
/// Over all rounds.
inline constexpr std::size_t max_matrix_entries = 20'000'000;

/// One round as the paper's Lemma 7 sees it.
struct TransitionStep {
  /// Row i holds the weights that give node i's next state from the states before the round.
  std::vector<std::vector<double>> matrix;
  double lambda = 1;
  /// Of the product of the matrices so far.
  double delta = 1;
  bool row_stochastic = false;
  bool reproduces_states = false;
  /// At least beta on the diagonal and on the links of a link-reduced graph.
  bool at_least_beta = false;
};

struct MatricesResult {
  double beta = 0;
  std::vector<TransitionStep> steps;
  RunResult run;
};

/// Simulates, and builds each round's matrix. Needs the trimmed rule, and at most f faults at any node.
MatricesResult transition_matrices(const Network& network, const RunOptions& options);

struct RoundsQuestion {
  std::uint32_t faults = 0;
  double epsilon = 1e-6;
  /// The range of the inputs.
  double low = 0;
  double high = 1;

  /// Throws InputError.
  void validate() const;
};

/// For the link model. Every count concerns exact arithmetic.
struct RoundsResult {
  /// Unless this holds, no count is enough or none is proved, and the other fields are not filled.
  CheckResult check;

  /// The paper's r, beta and t_end. `paper_log10` is infinite if even the logarithm overflows.
  double reduced_graphs_log10 = 0;
  double beta = 0;
  double paper_log10 = 0;
  double paper_log10_log10 = 0;

  double propagation_log10 = 0;
  /// The most that one round can leave of the spread. Empty if time ran out.
  std::optional<double> one_round_rate;
  /// From trying every input of zeros and ones on a small network. Empty if that proves nothing.
  std::optional<std::uint64_t> envelope_rounds;

  /// The best of the bounds. `proved` is empty past 2^53.
  double proved_log10 = 0;
  std::optional<std::uint64_t> proved;
  std::string proved_by;

  /// The slowest run that a search found: no guarantee, but fewer rounds are known not to be enough.
  std::uint64_t worst_seen = 0;
  /// `proved` if that is practical, and otherwise twice `worst_seen`.
  std::uint64_t suggested = 0;

  bool suggestion_is_proved() const { return proved && suggested >= *proved; }
};

RoundsResult rounds_needed(const Network& network, const RoundsQuestion& question,
                           const SearchOptions& options = {});

}  // namespace iabc
