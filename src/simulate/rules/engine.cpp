#include "simulate/rules/engine.hpp"

#include <algorithm>
#include <cmath>

namespace iabc::simulation {
namespace {

/// Less than this is over before another thread has woken up.
constexpr std::size_t links_per_share = 40'000;

}  // namespace

Engine::Engine(const Network& network, const LaneLayout& layout, const RuleEntry& rule, std::uint32_t faults,
               Workers& workers, const Deadline* stop)
    : layout_(layout),
      rule_(rule),
      faults_(faults),
      workers_(workers),
      stop_(stop),
      plain_({network, rule, faults}, 1, stop),
      cuts_{0} {
  for (std::size_t block = 0; block < layout.blocks.size(); ++block) {
    if (layout.blocks[block].first_sender - layout.blocks[cuts_.back()].first_sender >= links_per_share) {
      cuts_.push_back(block);
    }
  }
  cuts_.push_back(layout.blocks.size());
}

bool Engine::may_overflow(Range range) const {
  return !std::isfinite(2 * range.width() * (layout_.blocks.back().most_degree + 1.0));
}

void Engine::advance(std::span<const double> states, Range range, std::span<double> next,
                     std::span<double> leverage, const Deliveries* deliveries) {
  plain_.hear(deliveries);
  if (may_overflow(range)) {
    for (NodeId node = 0; node < states.size(); ++node)
      plain_.update(node, 0, 1, states.data(), {}, next.data());
    std::fill(leverage.begin(), leverage.end(), 0);
    return;
  }
  const KernelJob job{layout_,       rule_.trimming, rule_.trim(faults_),
                      states.data(), next.data(),    leverage.empty() ? nullptr : leverage.data(),
                      stop_,         deliveries};
  if (cuts_.size() == 2) return update_blocks(job, 0, cuts_.back());
  workers_.for_each(cuts_.size() - 1,
                    [&](std::size_t share) { update_blocks(job, cuts_[share], cuts_[share + 1]); });
}

}  // namespace iabc::simulation
