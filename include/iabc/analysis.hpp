/// @file
/// How many rounds are enough, and the other questions that take both the checker and the simulator.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <tuple>
#include "iabc/check.hpp"
#include "iabc/simulate.hpp"

namespace iabc {

class Snapshots;

/// The groups for Attack::split: a witness if the network fails at this many faults, and otherwise the
/// witness for the fewest faults that the search finds.
Witness weakest_split(const Network& network, std::uint32_t faults, Model model = Model::link,
                      const SearchOptions& options = {});

/// The same for a run's model, faults and leaders, where `lose` nodes may die as well.
Witness weakest_split_for(const Network& network, const RunOptions& run, std::uint32_t lose = 0,
                          const SearchOptions& options = {});

/// Sets `run.split` if the run's adversary needs one. For a network that moves, see
/// `weakest_split_of`. Throws InputError for options that do not go together.
void choose_split(RunOptions& run, const Network& network, const Snapshots* snapshots = nullptr,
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
  /// The nodes follow `default_rule_under`.
  Model model = Model::link;
  /// The length of a round. It only turns counts into times.
  double slot_ms = 100;
  /// Stop improving the proved count once it is at most this.
  std::uint64_t good_enough = 0;
  /// Of the search's time limit, the most that goes to lowering a first count. Infinity takes all.
  double improving_seconds = 5;
  /// Counts also hold where up to so many nodes are dead from the start.
  std::uint32_t lose = 0;
  /// See `Threat`.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted{};

  /// For a time limit that the user chose: all of it may go to lowering the count.
  void use_all_time() { improving_seconds = HUGE_VAL; }
  auto range() { return std::tie(low, high); }
  /// Throws InputError.
  void validate() const;
};

/// Counts hold for nodes that compute in doubles, unless they say otherwise.
struct RoundsResult {
  /// Unless this holds, no count is enough or none is proved, and the other fields are not filled.
  CheckResult check;

  /// The paper's r, beta and t_end, for its own model and rule in exact arithmetic; otherwise, or if time ran
  /// out, beta is 0. `paper_log10` is infinite if even the logarithm overflows.
  double reduced_graphs_log10 = 0;
  double beta = 0;
  double paper_log10 = 0;
  double paper_log10_log10 = 0;

  /// In exact arithmetic.
  double propagation_log10 = 0;
  /// The most that one round can leave of the spread, where beta is given and no links are parallel. Empty if
  /// time ran out.
  std::optional<double> one_round_rate;
  /// From trying every input of zeros and ones on a small network. Empty if that proves nothing.
  std::optional<std::uint64_t> envelope_rounds;
  /// From a bound on the distance between every two nodes. If that proves nothing, the note says why.
  std::optional<std::uint64_t> pair_rounds;
  std::string pair_note;

  /// The best of the bounds. Where `proved` is empty, the logarithm is infinite if epsilon is too fine, and
  /// is otherwise that of a count above 10^9 in exact arithmetic.
  double proved_log10 = 0;
  std::optional<std::uint64_t> proved;
  std::string proved_by;
  /// Rounding alone stands in the way of a count.
  bool epsilon_too_fine = false;
  /// The least epsilon, to two digits, for which these bounds give a count. Empty if they give none.
  std::optional<double> least_epsilon;

  /// The slowest run that a search found: no guarantee, but fewer rounds are known not to be enough.
  std::uint64_t worst_seen = 0;
  /// `simulate` repeats that run with these.
  RunOptions slowest;
  /// A run is `stuck` if it came back to the same states, and `unfinished` if time or rounds ran out.
  enum class Ending { agreed, stuck, unfinished } slowest_ending = Ending::agreed;
  double slowest_spread = 0;
  /// `proved` if that is practical, and otherwise `estimate`.
  std::uint64_t suggested = 0;

  std::uint64_t estimate() const { return worst_seen == 0 ? 1 : 2 * worst_seen; }
  bool suggestion_is_proved() const { return proved && suggested >= *proved; }
};

RoundsResult rounds_needed(const Network& network, const RoundsQuestion& question,
                           const SearchOptions& options = {});

/// A count that is proved for runs in which any one node is dead, from a search of at most a second. Nothing
/// if `losses` has a node that agreement may not survive, or if no practical count was found.
std::optional<std::uint64_t> rounds_after_a_loss(const Network& network, RoundsQuestion question,
                                                 const SingleLosses& losses, SearchOptions options = {});

/// Writes the slowest run's faults as a script, and its inputs as a table. An empty path skips that file.
void record_slowest(const Network& network, const RoundsResult& result, const std::string& script_path,
                    const std::string& inputs_path);

}  // namespace iabc
