// Picks among the methods. Nobody can tell beforehand which will settle a question, so after the linear
// checks they take turns with doubling effort. Effort is counted in link visits and not in seconds, which
// makes a run on one thread repeatable.
#pragma once

#include <map>
#include <memory>

#include "iabc/check.hpp"
#include "solver/annealer.hpp"
#include "solver/explorer.hpp"
#include "solver/size_bound.hpp"

namespace iabc::solver {

/// All that is known about one question.
struct Standing {
  Verdict verdict = Verdict::undecided;
  std::string method;
  Solution solution;
  std::vector<Subproblem> open{Subproblem()};
  unsigned turns = 0;
};

class Schedule {
 public:
  /// `explorer` replaces this process's threads for the branch and bound, if it is not null.
  Schedule(const Network& network, const SearchOptions& options, Explorer* explorer);

  const Network& network() const { return network_; }
  const Deadline& deadline() const { return deadline_; }
  std::map<Question, Standing>& standings() { return standings_; }

  /// Gives the question one more turn. The linear checks run even after the deadline.
  const Standing& advance(const Question& question);

 private:
  /// Built when a question first survives the linear checks.
  struct Methods {
    Methods(const Network& network, unsigned threads)
        : graph(network), workers(threads), sizes(graph), threads(graph, workers) {}
    Graph graph;
    Workers workers;
    SizeBound sizes;
    ThreadExplorer threads;
    std::map<Question, std::vector<Annealer>> annealers;
  };

  void check_directly(const Question& question, Standing& standing);
  void take_turn(const Question& question, Standing& standing, Methods& methods);
  void consider_spectrum(const Question& question, Methods& methods);
  std::optional<Solution> anneal(const Question& question, std::uint64_t effort, unsigned turn,
                                 Methods& methods);

  const Network& network_;
  const SearchOptions& options_;
  Deadline deadline_;
  Explorer* explorer_;
  std::map<Question, Standing> standings_;
  std::unique_ptr<Methods> methods_;
  std::uint64_t effort_spent_ = 0;
};

}  // namespace iabc::solver
