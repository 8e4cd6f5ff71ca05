#include <utility>

#include "check/methods/core.hpp"
#include "check/turns/turn.hpp"

namespace iabc::solver {
namespace {

constexpr Proof by_core{"core",
                        "a few fully linked nodes cannot be split, and they draw in the others one by one"};

class CorePlayer : public Player {
  void play(Turn& turn) override {
    const Graph& graph = turn.workshop.graph;
    if (grows_from_clique(graph, turn.question, turn.standing.turns, &turn.standing.core))
      return prove(turn.standing);
    // A dense network has too many cliques to try, and the bounds on sizes suit it better.
    if (graph.network().link_count() > 3 * std::uint64_t{graph.size()} * (turn.question.most_outside() + 2))
      return;
    // Each attempt starts afresh, so it waits until it can have twice as much as the last.
    credit_ += turn.effort / (is_gaining_ ? 1 : 24);
    if (credit_ < 2 * last_effort_ || last_effort_ > 2 * greatest_effort) return;
    last_effort_ = std::exchange(credit_, 0);
    const Reached reached = reach_from_cliques(graph, turn.question, static_cast<std::int64_t>(last_effort_),
                                               &turn.standing.core);
    is_gaining_ = reached == Reached::still_going;
    if (reached == Reached::all) prove(turn.standing);
  }

  static void prove(Standing& standing) {
    standing.grounds = Standing::Grounds::core;
    standing.settle(by_core.name, std::nullopt);
  }

  std::uint64_t credit_ = 0;
  /// Of the last attempt to reach all nodes from a clique.
  std::uint64_t last_effort_ = 0;
  bool is_gaining_ = false;
};

}  // namespace

const MethodEntry method::core{make_player<CorePlayer>, {&by_core, 1}, nullptr, true};

}  // namespace iabc::solver
