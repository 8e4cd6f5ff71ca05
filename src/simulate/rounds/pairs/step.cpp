#include "simulate/rounds/pairs/step.hpp"

#include <cmath>
#include <utility>

namespace iabc::pairs {
namespace {

void list_strikes(const Setting& setting, NodeId upper, NodeId lower, std::vector<Strikes>& strikes) {
  strikes.clear();
  for (std::uint32_t up = 0; up <= setting.shared_strikes; ++up) {
    strikes.push_back(
        {setting.strikes[upper].upper + up, setting.strikes[lower].lower + setting.shared_strikes - up});
  }
}

/// 0 if there are too many.
std::size_t strikes_to_try(const Effort& effort, const Listener& upper, const Listener& lower,
                           Strikes strikes) {
  if (effort.most_strikes == 0) return 0;
  const double count = EveryStrike::count(upper, lower, strikes);
  return count <= effort.most_strikes ? static_cast<std::size_t>(count) : 0;
}

template <class Item>
std::span<Item> take_front(std::span<Item>& items, std::size_t count) {
  return std::exchange(items, items.subspan(count)).first(count);
}

}  // namespace

RowSize row_size(const Setting& setting, const Effort& effort, NodeId upper, NodeId first_lower) {
  RowSize size;
  std::vector<Strikes> strikes;
  for (const Listener& above : setting.listeners[upper]) {
    for (NodeId lower = first_lower; lower < setting.size(); ++lower) {
      if (lower == upper) continue;
      list_strikes(setting, upper, lower, strikes);
      for (const Listener& below : setting.listeners[lower]) {
        size.plans += Coupling::plan_size(above, below);
        for (const Strikes each : strikes) size.strike_bounds += strikes_to_try(effort, above, below, each);
      }
    }
  }
  return size;
}

void Step::advance(const Setting& setting, const Effort& effort, const Table& before, NodeId upper,
                   NodeId first_lower, RowMemory& memory, bool replan, std::span<float> after, Watch& watch) {
  std::span<Branch> plans = memory.plans;
  std::span<float> strike_bounds = memory.strike_bounds;
  std::ranges::fill(after.subspan(first_lower), -HUGE_VALF);
  after[upper] = 0;
  for (const Listener& above : setting.listeners[upper]) {
    coupling_.set_upper(before, above);
    for (NodeId lower = first_lower; lower < setting.size(); ++lower) {
      if (lower == upper) continue;
      list_strikes(setting, upper, lower, strikes_);
      for (const Listener& below : setting.listeners[lower]) {
        watch.spend(above.heard.size() * below.heard.size() * strikes_.size());
        coupling_.set_lower(below);
        const Plan plan = take_front(plans, Coupling::plan_size(above, below));
        after[lower] = std::max(after[lower], static_cast<float>(bound(effort, plan, replan, strike_bounds)));
      }
    }
  }
}

double Step::bound(const Effort& effort, Plan plan, bool replan, std::span<float>& strike_bounds) {
  const bool flat = coupling_.top() == coupling_.bottom();
  if (!flat) {
    if (replan || is_blank(plan)) coupling_.make_plan(plan, effort.exact);
    coupling_.read_plan(plan);
    if (effort.exact) levels_.take_up(coupling_);
  }
  double worst = coupling_.bottom();
  for (const Strikes strikes : strikes_) {
    const std::span<float> known =
        take_front(strike_bounds,
                   strikes_to_try(effort, *coupling_.upper().listener, *coupling_.lower().listener, strikes));
    if (flat) continue;
    double best = std::min<double>(coupling_.by_ceilings(strikes), coupling_.top());
    if (best > worst && effort.exact) best = std::min(best, levels_.bound(strikes));
    if (best > worst && !known.empty())
      best = every_strike_.bound(coupling_, plan, strikes, known, {worst, best});
    worst = std::max(worst, best);
  }
  return std::min<double>(worst + coupling_.slack(), coupling_.top());
}

}  // namespace iabc::pairs
