/// @file
/// Does my network tolerate the faults? The questions, and their results.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "iabc/condition.hpp"
#include "iabc/network.hpp"

namespace iabc {

struct SearchOptions {
  /// 0 lifts the limit.
  double time_limit_seconds = 60;
  /// 0 uses every core.
  unsigned threads = 0;
  std::uint64_t seed = 1;
  /// Setting this flag, from any thread, ends the search as the time limit does.
  const std::atomic<bool>* cancel = nullptr;
  /// Receives a line on the bounds so far, about once a second. The wording may change.
  std::function<void(const std::string&)> on_progress;
  /// For the functions below: a file to resume from if it exists, and to save the search
  /// to.
  std::string checkpoint;
  double checkpoint_every_seconds = 10;
  /// For the functions below: have an independent checker accept the proof of a yes. If it rejects the proof,
  /// they throw std::logic_error. Not with a checkpoint.
  bool certify = false;
  /// The same, and save the proof there. Nothing is written unless the result is `certified`.
  std::string certificate{};

  bool certifies() const { return certify || !certificate.empty(); }
};

/// The same with `certify`, unless they have a checkpoint.
inline SearchOptions certifying(SearchOptions options) {
  options.certify = options.checkpoint.empty();
  return options;
}

/// The same, for a side question whose proof is not wanted.
inline SearchOptions without_certificate(SearchOptions options) {
  options.certify = false;
  options.certificate.clear();
  return options;
}

enum class Verdict { holds, fails, undecided };

struct CheckResult {
  Model model = Model::link;
  std::uint32_t faults = 0;
  Verdict verdict = Verdict::undecided;
  /// The method that settled it; empty if undecided.
  std::string method;
  /// Present, and verified, exactly when the verdict is `fails`.
  std::optional<Witness> witness;
  /// When undecided: a smaller number of faults that the network is proved to tolerate.
  std::optional<std::uint32_t> proved_faults;
  /// How many nodes may be dead as well.
  std::uint32_t lose = 0;
  /// See `Threat`.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted{};
  /// Empty unless that was asked for. Whether the checker accepted the proof of a yes.
  std::optional<bool> certified{};
};

/// Decides whether agreement is guaranteed under the threat. After its losses, two nodes or more must be
/// left.
CheckResult check_under(const Network& network, const Threat& threat, const SearchOptions& options = {});

inline CheckResult check(const Network& network, std::uint32_t faults, Model model = Model::link,
                         const SearchOptions& options = {}) {
  return check_under(network, {model, faults}, options);
}
inline CheckResult check_with_losses(const Network& network, std::uint32_t faults, std::uint32_t lose,
                                     Model model = Model::link, const SearchOptions& options = {}) {
  return check_under(network, Threat(model, faults).losing(lose), options);
}

struct ToleranceResult {
  Model model = Model::link;
  /// Proved. Empty if the network fails even with no fault, or with `lose` if not even that was settled.
  std::optional<std::uint32_t> tolerates;
  /// Equal to `tolerates` once the answer is exact.
  std::optional<std::uint32_t> at_most;
  /// The method that proved `tolerates`.
  std::string method;
  /// For one fault more than `at_most`.
  Witness witness;
  std::uint32_t lose = 0;
  /// See `Threat`.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted{};
  /// Only with trusted nodes: no number of faults is known to fail, and the witness is empty. `at_most` is
  /// then a number from which on all get the same verdict.
  bool open_ended = false;
  /// Empty unless that was asked for. Whether the checker accepted the proof of `tolerates`.
  std::optional<bool> certified{};

  bool exact() const { return tolerates == at_most; }
  /// It is proved to tolerate any number of faults.
  bool unlimited() const { return open_ended && exact(); }
  std::uint32_t witness_faults() const { return at_most ? *at_most + 1 : 0; }
};

/// The most faults tolerated, whatever number the threat has. The network needs two nodes or more.
ToleranceResult tolerance_under(const Network& network, const Threat& threat,
                                const SearchOptions& options = {});

inline ToleranceResult tolerance(const Network& network, Model model = Model::link,
                                 const SearchOptions& options = {}) {
  return tolerance_under(network, model, options);
}
inline ToleranceResult tolerance_with_losses(const Network& network, std::uint32_t lose,
                                             Model model = Model::link, const SearchOptions& options = {}) {
  return tolerance_under(network, Threat(model).losing(lose), options);
}

/// Whether the network withstands the threat without exactly these nodes, in place of any that it may lose.
/// They are a witness's lost nodes.
CheckResult check_without_under(const Network& network, const std::vector<NodeId>& dead, const Threat& threat,
                                const SearchOptions& options = {});
inline CheckResult check_without(const Network& network, const std::vector<NodeId>& dead,
                                 std::uint32_t faults, Model model = Model::link,
                                 const SearchOptions& options = {}) {
  return check_without_under(network, dead, {model, faults}, options);
}

/// Without any other one node, the rest is proved to tolerate the faults.
struct SingleLosses {
  /// Without any one of these, it does not.
  std::vector<NodeId> fatal;
  std::vector<NodeId> undecided;
  /// The time that the search was given; 0 for no limit.
  double time_limit_seconds = 0;

  bool are_all_survived() const { return fatal.empty() && undecided.empty(); }
};

/// The one node takes the place of any that the threat may lose.
SingleLosses single_losses_under(const Network& network, const Threat& threat,
                                 const SearchOptions& options = {});
inline SingleLosses single_losses(const Network& network, std::uint32_t faults, Model model = Model::link,
                                  const SearchOptions& options = {}) {
  return single_losses_under(network, {model, faults}, options);
}

struct RobustnessResult {
  /// Proved; equal to `r_at_most` once exact.
  std::uint32_t r = 0;
  std::uint32_t r_at_most = 0;
  /// Shows that the network is not (r_at_most + 1)-robust.
  Witness witness;
  /// For the proved r, even where that is not exact. Empty if not asked for.
  std::optional<std::uint32_t> s;
  std::optional<std::uint32_t> s_at_most;
  /// Shows that the network is not (r, s_at_most + 1)-robust. Empty where s_at_most is the node count.
  std::optional<Witness> s_witness;
  /// If there are any, r is the strong robustness with respect to these.
  std::vector<NodeId> leaders{};
  /// It all holds after any so many nodes have died.
  std::uint32_t lose = 0;
  /// Empty unless that was asked for. Whether the checker accepted the proof of `r` and `s`.
  std::optional<bool> certified{};

  bool exact() const { return r == r_at_most && s == s_at_most; }
};

enum class RobustnessGoal { r_and_s, r_only };

/// The largest r for which the network is r-robust, then the largest s for that r.
RobustnessResult robustness(const Network& network, RobustnessGoal goal = RobustnessGoal::r_and_s,
                            const SearchOptions& options = {});

struct RobustnessCheck {
  std::uint32_t r = 0;
  std::uint32_t s = 1;
  Verdict verdict = Verdict::undecided;
  /// The method that settled it; empty if undecided.
  std::string method;
  /// Present, and verified, exactly when the verdict is `fails`.
  std::optional<Witness> witness;
  /// When undecided: a weaker robustness that is proved.
  std::uint32_t proved_r = 0;
  std::uint32_t proved_s = 1;
  /// If there are any, the question was one of strong robustness with respect to these.
  std::vector<NodeId> leaders{};
  std::uint32_t lose = 0;
  /// Empty unless that was asked for. Whether the checker accepted the proof of a yes.
  std::optional<bool> certified{};
};

/// Decides whether the network is (r, s)-robust.
RobustnessCheck check_robustness(const Network& network, std::uint32_t r, std::uint32_t s = 1,
                                 const SearchOptions& options = {});

// The same, of whatever is left after up to `lose` nodes have died.
RobustnessResult robustness_with_losses(const Network& network, std::uint32_t lose,
                                        RobustnessGoal goal = RobustnessGoal::r_and_s,
                                        const SearchOptions& options = {});
RobustnessCheck check_robustness_with_losses(const Network& network, std::uint32_t lose, std::uint32_t r,
                                             std::uint32_t s = 1, const SearchOptions& options = {});

// A network is strongly r-robust if every set of followers has a member with r links from outside it. These
// take linear time. A witness has the followers that cannot be reached on the left, and the leaders on the
// right.
RobustnessResult leader_robustness(const Network& network, std::vector<NodeId> leaders);
RobustnessCheck check_leader_robustness(const Network& network, std::vector<NodeId> leaders, std::uint32_t r);

/// The question as a DIMACS formula that is unsatisfiable exactly when the condition holds.
std::string dimacs_under(const Network& network, const Threat& threat);
inline std::string to_dimacs(const Network& network, std::uint32_t faults, Model model = Model::link) {
  return dimacs_under(network, {model, faults});
}
inline std::string dimacs_with_losses(const Network& network, std::uint32_t faults, std::uint32_t lose,
                                      Model model = Model::link) {
  return dimacs_under(network, Threat(model, faults).losing(lose));
}
std::string leader_dimacs(const Network& network, std::vector<NodeId> leaders, std::uint32_t r);
std::string robustness_dimacs(const Network& network, std::uint32_t r, std::uint32_t s = 1);
std::string robustness_dimacs_with_losses(const Network& network, std::uint32_t lose, std::uint32_t r,
                                          std::uint32_t s = 1);

}  // namespace iabc
