#include "simulation/push.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace iabc::simulation {

void Pusher::measure(Push& push, NodeId node, bool upwards, const RoundView& view) {
  const double sign = upwards ? 1 : -1;
  const double own = view.states[node];
  distances_.clear();
  for (const NodeId sender : scene_.network.senders(node))
    distances_.push_back(sign * (view.states[sender] - own));
  std::sort(distances_.begin(), distances_.end());
  const auto degree = static_cast<std::int64_t>(distances_.size());
  const std::int64_t below = std::ranges::lower_bound(distances_, 0.0) - distances_.begin();
  const std::int64_t above = distances_.end() - std::ranges::upper_bound(distances_, 0.0);
  sums_.assign(distances_.size() + 1, 0);
  std::partial_sum(distances_.begin(), distances_.end(), sums_.begin() + 1);
  const double lie = sign * (scene_.far_lie(upwards) - own);
  const std::int64_t trim = scene_.rule == Rule::average ? 0 : scene_.assumed_faults;

  push.node = node;
  push.upwards = upwards;
  push.spent = 0;
  push.reach.assign(1, sign * view.undisturbed[node]);
  double unpushed = 0;
  for (std::int64_t lies = 0; lies <= std::min<std::int64_t>(scene_.budget, degree); ++lies) {
    // The sorted values now run from `lies` to `degree + lies`, with the lies at the top.
    const bool wmsr = scene_.rule == Rule::wmsr;
    const std::int64_t first = lies + (wmsr ? std::clamp<std::int64_t>(below - lies, 0, trim) : trim);
    const std::int64_t end =
        std::max(first, degree + lies - (wmsr ? std::min({above + lies, degree, trim}) : trim));
    double sum = sums_[std::min(end, degree)] - sums_[std::min(first, degree)];
    if (end > std::max(first, degree)) sum += lie * static_cast<double>(end - std::max(first, degree));
    const double move = sum / static_cast<double>(end - first + 1);
    if (lies == 0) {
      unpushed = move;
    } else {
      push.reach.push_back(push.reach[0] + (std::isnan(move - unpushed) ? 0 : move - unpushed));
    }
  }
}

void Pusher::carry_out(const Push& push, const RoundView& view, std::vector<Fault>& faults) {
  if (push.spent == 0) return;
  const auto heard = scene_.network.senders(push.node);
  senders_.assign(heard.begin(), heard.end());
  const auto chosen = senders_.begin() + push.spent;
  std::partial_sort(senders_.begin(), chosen, senders_.end(), [&](NodeId a, NodeId b) {
    if (view.states[a] == view.states[b]) return a < b;
    return (view.states[a] < view.states[b]) == push.upwards;
  });
  for (auto sender = senders_.begin(); sender != chosen; ++sender) {
    faults.push_back({{*sender, push.node}, scene_.far_lie(push.upwards)});
  }
}

}  // namespace iabc::simulation
