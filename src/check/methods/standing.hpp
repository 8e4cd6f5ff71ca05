#pragma once

#include "check/methods/annealer.hpp"
#include "check/methods/lemmas.hpp"
#include "check/methods/subproblem.hpp"
#include "check/methods/transcript.hpp"
#include "iabc/check.hpp"

namespace iabc::solver {

/// How far the methods other than the search have come. Losing this costs only time.
struct Progress {
  /// In link visits, for each worker.
  std::uint64_t effort = 0;
  /// Proved, of either side's members.
  int least_size = 1;
  bool spectrum_used = false;
  /// How often the time limit ended a factorisation.
  unsigned spectrum_cut_off = 0;
  std::size_t spectral_attempts = 0;
  Annealer::Progress annealing;
  /// Effort that clause learning has been granted, and has not used.
  std::uint64_t learning_credit = 0;
  Lemmas lemmas;
};

struct Standing;

/// Some choices of the dead nodes: all of `lost`, and `count` of each group.
struct LossCase {
  struct Group {
    std::vector<NodeId> nodes;
    std::uint32_t count = 0;
  };
  std::vector<NodeId> lost;
  std::vector<Group> groups;
  /// How far the question has come on the network that is left: nothing, or one entry.
  std::vector<Standing> begun;
};

/// All that is known about one question. A checkpoint holds just this.
struct Standing {
  Verdict verdict = Verdict::undecided;
  std::string method{};
  Solution solution{};
  std::vector<Subproblem> open{Subproblem()};
  unsigned turns = 0;
  Progress progress = {};
  /// Where deaths are decided first, these are a second way to settle it. The last comes next.
  std::vector<LossCase> losses{};

  // The rest is for certificates, and is not saved.
  /// Unless it is null, the search writes its steps there.
  Transcript* transcript = nullptr;
  /// What a certificate for its holding can be made of.
  enum class Grounds { none, search, sizes, core } grounds = Grounds::none;
  std::vector<NodeId> core{};
  /// What the search had left when another method settled it.
  std::vector<Subproblem> unsearched{};

  /// No solution means that the condition holds.
  void settle(const char* by, std::optional<Solution> found) {
    verdict = found ? Verdict::fails : Verdict::holds;
    method = by;
    solution = std::move(found).value_or(Solution());
    if (transcript != nullptr) unsearched = open;
    open.clear();
    losses.clear();
    progress = {};
  }
};

}  // namespace iabc::solver
