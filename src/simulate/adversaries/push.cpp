#include "simulate/adversaries/push.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/network/parallel.hpp"

namespace iabc::simulation {

namespace {

/// For few values, with no branch that could go either way.
void sort_distances(std::span<double> values) {
  if (values.size() > 20) return std::sort(values.begin(), values.end());
  for (std::size_t sorted = 1; sorted < values.size(); ++sorted) {
    double carried = values[sorted];
    for (double& held : values.first(sorted)) {
      const double lower = std::min(held, carried);
      carried = std::max(carried, held);
      held = lower;
    }
    values[sorted] = carried;
  }
}

}  // namespace

inline double Pusher::move(std::int64_t count, Lies lies, double far_lie) const {
  const auto degree = static_cast<std::int64_t>(distances_.size());
  const std::int64_t trim = scene_.rule.trim(scene_.assumed_faults);
  const std::int64_t still_below = below_ - lies.for_those_below;
  const std::int64_t first_other = below_ + count - lies.for_those_below;
  const std::int64_t still_above = std::min(above_, degree - first_other);
  const std::int64_t far_lies = lies.own_value ? 0 : count;
  // The sum of the lowest values that the node then has.
  const auto lowest = [&](std::int64_t taken) {
    const std::int64_t others =
        std::clamp(taken - still_below - (count - far_lies), std::int64_t{0}, degree - first_other);
    const std::int64_t far = std::max(taken - (degree - far_lies), std::int64_t{0});
    return sums_[lies.for_those_below + std::min(taken, still_below)] - sums_[lies.for_those_below] +
           (sums_[first_other + others] - sums_[first_other]) +
           (far > 0 ? far_lie * static_cast<double>(far) : 0);
  };
  const bool wmsr = scene_.rule.trimming == Trimming::beyond_own;
  const std::int64_t first = std::min(wmsr ? still_below : degree, trim);
  const std::int64_t end = degree - std::min(wmsr ? still_above + far_lies : degree, trim);
  return end <= first ? 0 : (lowest(end) - lowest(first)) / static_cast<double>(end - first + 1);
}

void Pusher::measure(Push& push, NodeId node, bool upwards, const RoundView& view) {
  const double sign = upwards ? 1 : -1;
  const double own = view.states[node];
  distances_.clear();
  for (const NodeId sender : scene_.network.senders(node))
    distances_.push_back(sign * (view.states[sender] - own));
  const auto live = static_cast<std::int64_t>(distances_.size());
  if (scene_.whole != nullptr && live > 0) distances_.resize(scene_.whole->in_degree(node));
  watch_.spend(16 * distances_.size());
  const std::span distances(distances_.data(), distances_.size());
  sort_distances(distances);
  sums_.resize(distances.size() + 1);
  std::int64_t below = 0;
  std::int64_t above = 0;
  double sum = 0;
  for (std::size_t place = 0; place < distances.size(); ++place) {
    below += static_cast<std::int64_t>(distances[place] < 0);
    above += static_cast<std::int64_t>(distances[place] > 0);
    sums_[place + 1] = sum += distances[place];
  }
  std::tie(below_, above_) = std::pair(below, above);
  const double far_lie = sign * (simulation::far_lie(scene_.inputs, upwards) - own);

  push.node = node;
  push.upwards = upwards;
  push.spent = 0;
  push.reach.clear();
  push.reach.push_back(sign * view.undisturbed[node]);
  push.lies.clear();
  push.lies.emplace_back();
  const double unpushed = move(0, {}, far_lie);
  for (std::int64_t count = 1; count <= std::min<std::int64_t>(scene_.budget, live); ++count) {
    watch_.spend(8 * (scene_.rule.trimming == Trimming::beyond_own ? count : 1));
    Lies best{static_cast<std::uint32_t>(std::min(count, below_))};
    double furthest = move(count, best, far_lie);
    const auto consider = [&](Lies lies) {
      if (const double reached = move(count, lies, far_lie); reached > furthest)
        std::tie(furthest, best) = std::pair(reached, lies);
    };
    // W-MSR trims the last few values below its own anyway, and keeps a lie that equals its own.
    if (scene_.rule.trimming == Trimming::beyond_own) {
      const std::uint32_t most = best.for_those_below;
      consider({most, true});
      for (auto fewer = static_cast<std::uint32_t>(std::max<std::int64_t>(count - (live - below_), 0));
           fewer < most; ++fewer)
        consider({fewer, false});
    }
    push.reach.push_back(push.reach[0] + (std::isnan(furthest - unpushed) ? 0 : furthest - unpushed));
    push.lies.push_back(best);
  }
}

void Pusher::carry_out(const Push& push, const RoundView& view, std::vector<Fault>& faults) {
  if (push.spent == 0) return;
  const auto heard = scene_.network.senders(push.node);
  senders_.assign(heard.begin(), heard.end());
  const double own = view.states[push.node];
  const auto before = [&](NodeId a, NodeId b) {
    if (view.states[a] == view.states[b]) return a < b;
    return (view.states[a] < view.states[b]) == push.upwards;
  };
  const auto others = std::partition(senders_.begin(), senders_.end(), [&](NodeId sender) {
    return push.upwards ? view.states[sender] < own : view.states[sender] > own;
  });
  const Lies lies = push.lies.empty()
                        ? Lies{std::min(push.spent, static_cast<std::uint32_t>(others - senders_.begin()))}
                        : push.lies[push.spent];
  const auto replace = [&](const auto& first, const auto& last, std::uint32_t count) {
    std::partial_sort(first, first + count, last, before);
    const std::span<const NodeId> chosen(senders_.data() + (first - senders_.begin()), count);
    for (std::size_t place = 0; place < count; ++place)
      faults.push_back({{chosen[place], push.node},
                        lies.own_value ? own : far_lie(scene_.inputs, push.upwards),
                        link_number(chosen, place)});
  };
  replace(senders_.begin(), others, lies.for_those_below);
  replace(others, senders_.end(), push.spent - lies.for_those_below);
}

}  // namespace iabc::simulation
