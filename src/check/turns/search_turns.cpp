#include "check/turns/turn.hpp"

namespace iabc::solver {
namespace {

constexpr Proof by_search{"search", every_split_is_ruled_out};

class SearchPlayer : public Player {
  void play(Turn& turn) override {
    Explorer& explorer = turn.workshop.explorer != nullptr && turn.effort >= least_shared_effort
                             ? *turn.workshop.explorer
                             : turn.workshop.threads;
    const double before = share_left(turn.standing.open);
    auto solution =
        explorer.explore({turn.question, turn.standing.progress.least_size, turn.effort, turn.symmetry_pays(),
                          turn.standing.transcript, turn.workshop.sizes.certified()},
                         turn.standing.open, turn.deadline);
    const double gain = before > 0 ? 1 - share_left(turn.standing.open) / before : 1;
    turn.search_pace = (turn.search_pace + gain * static_cast<double>(turn.standing.progress.effort) /
                                               static_cast<double>(turn.effort)) /
                       2;
    if (!solution && !turn.standing.open.empty()) return;
    turn.standing.grounds = Standing::Grounds::search;
    turn.standing.settle(by_search.name, std::move(solution));
  }
};

}  // namespace

const MethodEntry method::search{make_player<SearchPlayer>, {&by_search, 1}, nullptr, true};

}  // namespace iabc::solver
