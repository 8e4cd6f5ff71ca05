// One question's turn: each method gets a share of the effort, and a greater one while it is making progress.
// Effort is counted in link visits and not in seconds, which makes a run on one thread repeatable.
#pragma once

#include "check/methods/explorer.hpp"
#include "check/methods/learner.hpp"
#include "check/methods/local_annealer.hpp"
#include "check/methods/size_bound.hpp"
#include "check/methods/spectral_start.hpp"
#include "check/methods/standing.hpp"

namespace iabc::solver {

/// What the methods know of the network, whatever the question.
struct Workshop {
  Workshop(const Network& network, const SearchOptions& options, Explorer* explorer)
      : graph(network),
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

class Turns {
 public:
  /// Keeps references.
  Turns(Workshop& workshop, const Question& question, Standing& standing, const Deadline& deadline);

  void take();

 private:
  // The methods. Each may settle the standing.
  void try_core();
  void try_sizes();
  void try_annealing();
  void try_local_annealing();
  void try_spectral_start();
  void try_search();
  void try_learning();

  void resume_learning();
  void consider_spectrum();
  std::uint64_t annealing_share();
  bool search_is_stuck() const { return search_pace_ < 0.01; }
  bool symmetry_pays() const { return workshop_.effort_spent >= symmetry_cost(workshop_.graph); }

  Workshop& workshop_;
  Question question_;
  Standing& standing_;
  const Deadline& deadline_;
  /// In this process. A resumed search starts with short turns again, or a short slice would reach only the
  /// first method.
  unsigned taken_ = 0;
  std::uint64_t effort_ = 0;
  /// The share of what is left that the search would close, at its recent pace, with as much effort again.
  double search_pace_ = 1;
  std::optional<Sizes> hoped_;
  std::vector<Annealer> annealers_;
  std::int64_t closest_miss_ = std::numeric_limits<std::int64_t>::max();
  std::uint64_t effort_at_record_ = 0;
  std::optional<LocalAnnealer> local_annealer_;
  SpectralStart spectral_start_;
  std::unique_ptr<Learner> learner_;
  /// Effort that is saved up for a method's first step.
  std::uint64_t spectral_credit_ = 0;
  std::uint64_t core_credit_ = 0;
  /// Of the last attempt to reach all nodes from a clique.
  std::uint64_t core_effort_ = 0;
  bool core_is_gaining_ = false;
};

}  // namespace iabc::solver
