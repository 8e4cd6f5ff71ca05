// One question's turn: each method gets a share of the effort, and a greater one while it is making progress.
// Effort is counted in link visits and not in seconds, which makes a run on one thread repeatable.
#pragma once

#include "check/methods/explorer.hpp"
#include "check/methods/size_bound.hpp"
#include "check/methods/standing.hpp"
#include "check/turns/proofs.hpp"

namespace iabc::solver {

/// What the methods know of the network, whatever the question.
struct Workshop {
  Workshop(const Network& network, const Trust& trust, const SearchOptions& options, Explorer* explorer)
      : graph(network, trust),
        workers(options.threads),
        sizes(graph),
        threads(graph, workers),
        explorer(explorer),
        seed(options.seed),
        is_checkpointed(!options.checkpoint.empty()) {}

  Graph graph;
  Workers workers;
  SizeBound sizes;
  ThreadExplorer threads;
  /// If not null, it replaces the threads for the search.
  Explorer* explorer;
  std::uint64_t seed;
  bool is_checkpointed;
  std::optional<std::vector<std::vector<float>>> eigenvectors;
  /// On all questions, in this process.
  std::uint64_t effort_spent = 0;
  /// Clause learning then gives way to the methods that need little.
  bool is_short_of_memory = false;
};

/// About a tenth of a second, so that progress and checkpoints stay fresh.
inline constexpr std::uint64_t greatest_effort = 40'000'000;

/// What the methods share while they work on one question.
struct Turn {
  Workshop& workshop;
  Question question;
  Standing& standing;
  const Deadline& deadline;
  /// In this process. A resumed search starts with short turns again, or a short slice would reach only the
  /// first method.
  unsigned taken = 0;
  /// A full share of this turn.
  std::uint64_t effort = 0;
  /// The share of what is left that the search would close, at its recent pace, with as much effort again.
  double search_pace = 1;

  bool search_is_stuck() const { return search_pace < 0.01; }
  bool symmetry_pays() const { return workshop.effort_spent >= symmetry_cost(workshop.graph); }
};

/// One method at work on one question. It keeps its own state between turns, and may settle the standing.
class Player {
 public:
  virtual ~Player() = default;
  /// Comes before any method's first `play` in this process.
  virtual void resume(Turn& /*turn*/) {}
  virtual void play(Turn& turn) = 0;
};

template <class Kind>
std::unique_ptr<Player> make_player() {
  return std::make_unique<Kind>();
}

struct MethodEntry {
  std::unique_ptr<Player> (*make)();
  /// The ways in which it can prove that a condition holds. None if it only finds witnesses.
  std::span<const Proof> proofs{};
  /// Null if it suits every question.
  bool (*applies)(const Question& question) = nullptr;
  /// Whether its proofs leave the standing with grounds for a certificate.
  bool is_certifiable = false;
};

/// The table of methods, in the order of their turns. Each entry is defined under its name.
#define IABC_METHODS(METHOD) \
  METHOD(core)               \
  METHOD(sizes)              \
  METHOD(annealing)          \
  METHOD(local_annealing)    \
  METHOD(spectral_start)     \
  METHOD(search)             \
  METHOD(learning)

namespace method {
#define IABC_DECLARE(name) extern const MethodEntry name;
IABC_METHODS(IABC_DECLARE)
#undef IABC_DECLARE
}  // namespace method

class Turns {
 public:
  /// Keeps references.
  Turns(Workshop& workshop, const Question& question, Standing& standing, const Deadline& deadline,
        bool only_certifiable = false);

  void take();

 private:
  Turn turn_;
  std::vector<std::unique_ptr<Player>> players_;
};

}  // namespace iabc::solver
