#include "check/turns/turn.hpp"

namespace iabc::solver {
namespace {

constexpr const char* well_mixed = "the links are spread so evenly that no group can be cut off";
/// In the order of `SizeBound::Strength`.
constexpr std::array by_sizes{
    Proof{"degree bound", "every node hears so many others that no group can be cut off"},
    Proof{"spectral bound", well_mixed}, Proof{"mixing bound", well_mixed}};

class SizesPlayer : public Player {
  void play(Turn& turn) override {
    const bool was_used = turn.standing.progress.spectrum_used;
    Sizes sizes;
    if (turn.taken == 0) sizes = turn.workshop.sizes.proved(turn.question);
    if (sizes.both_fit && !was_used) consider_spectrum(turn);
    if (turn.standing.progress.spectrum_used != was_used) sizes = turn.workshop.sizes.proved(turn.question);
    turn.standing.progress.least_size = std::max(turn.standing.progress.least_size, sizes.least);
    if (sizes.both_fit) return;
    turn.standing.grounds = Standing::Grounds::sizes;
    turn.standing.settle(by_sizes.at(turn.workshop.sizes.strength_needed(turn.question)).name, std::nullopt);
  }

  // Eigenvalues are estimated once the other methods have cost about as much, and certified only if they
  // help.
  void consider_spectrum(Turn& turn) {
    SizeBound& sizes = turn.workshop.sizes;
    Progress& progress = turn.standing.progress;
    const std::uint64_t spent = std::max(turn.workshop.effort_spent, progress.effort);
    if (!sizes.can_certify() || 2 * spent < sizes.estimate_cost()) return;
    if (!hoped_) hoped_ = sizes.hoped(turn.question);
    const bool helps = !hoped_->both_fit || hoped_->least > 2 * progress.least_size;
    progress.spectrum_used = !helps;
    if (!helps || (hoped_->both_fit ? spent / 4 : 16 * spent) < sizes.certify_cost(turn.question)) return;
    try {
      // A factorisation cannot be saved halfway, so slices that are all shorter would never get it done.
      progress.spectrum_used =
          sizes.certify(turn.question, turn.workshop.workers,
                        progress.spectrum_cut_off < 2 ? turn.deadline : turn.deadline.lifted());
      progress.spectrum_cut_off += progress.spectrum_used ? 0 : 1;
    } catch (const std::bad_alloc&) {
      progress.spectrum_used = true;  // The other methods need far less memory, and carry on.
    }
  }

  std::optional<Sizes> hoped_;
};

}  // namespace

const MethodEntry method::sizes{make_player<SizesPlayer>, by_sizes, nullptr, true};

}  // namespace iabc::solver
