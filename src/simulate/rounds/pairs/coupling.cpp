#include "simulate/rounds/pairs/coupling.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "simulate/rounds/pairs/lanes.hpp"

namespace iabc::pairs {
namespace {

/// As shares of the costs' range. The bend spreads the gains over the lines, so that a strike takes less of
/// them. A finer tolerance costs many pivots and proves no more.
constexpr float plan_bend = 0.35F;
constexpr float plan_tolerance = 0.03F;

/// Keeps the first `held.size()` values in this order.
template <class Before>
void hold(std::vector<double>& held, double value, Before before) {
  if (!before(value, held.back())) return;
  std::size_t place = held.size() - 1;
  for (; place > 0 && before(value, held[place - 1]); --place) held[place] = held[place - 1];
  held[place] = value;
}

}  // namespace

void Side::rank() {
  total_worth = std::accumulate(worths.begin(), worths.end(), 0.0);
  lowest.assign(listener->unkept(), HUGE_VAL);
  highest.assign(listener->unkept(), -HUGE_VAL);
  for (std::size_t line = 1; line < worths.size() && !lowest.empty(); ++line) {
    hold(lowest, worths[line], std::less<>());
    hold(highest, worths[line], std::greater<>());
  }
}

double Side::worth_after(std::uint32_t struck) const {
  return total_worth - std::accumulate(lowest.begin(), lowest.begin() + struck, 0.0) -
         std::accumulate(highest.begin(), highest.end() - struck, 0.0);
}

void Coupling::set_upper(const Table& table, const Listener& upper) {
  upper_.listener = &upper;
  stride_ = padded(upper.lines());
  columns_.resize(table.size() * stride_);
  column_tops_.assign(table.size(), -HUGE_VALF);
  column_bottoms_.assign(table.size(), HUGE_VALF);
  for (std::size_t row = 0; row < stride_; ++row) {
    const auto bounds = table.row(upper.heard[std::min<std::size_t>(row, upper.senders())]);
    for (std::size_t node = 0; node < bounds.size(); ++node) columns_[node * stride_ + row] = bounds[node];
    for (std::size_t node = 0; node < bounds.size(); ++node) {
      column_tops_[node] = std::max(column_tops_[node], bounds[node]);
      column_bottoms_[node] = std::min(column_bottoms_[node], bounds[node]);
    }
  }
}

void Coupling::set_lower(const Listener& lower) {
  lower_.listener = &lower;
  lower_.ceilings.resize(lower.lines());
  top_ = -HUGE_VALF;
  bottom_ = HUGE_VALF;
  for (std::uint32_t column = 0; column < lower.lines(); ++column) {
    lower_.ceilings[column] = column_tops_[lower.heard[column]];
    top_ = std::max(top_, lower_.ceilings[column]);
    bottom_ = std::min(bottom_, column_bottoms_[lower.heard[column]]);
  }
  if (top_ == bottom_) return;
  slack_ = 0x1p-22 * std::max(std::abs(top_), std::abs(bottom_));
  all_mass_ = static_cast<double>(upper_.listener->all_shares()) * lower.all_shares();
  for (const auto& [side, other] : {std::pair(&upper_, &lower), {&lower_, upper_.listener}}) {
    side->own_mass = side->listener->own_share * other->all_shares();
    side->sender_mass = side->listener->sender_share * other->all_shares();
  }
  find_ceilings();
}

void Coupling::find_ceilings() {
  upper_.ceilings.resize(stride_);
  for (std::size_t row = 0; row < stride_; row += lane_count) {
    Lanes most = load_lanes(costs(0) + row) - lower_.ceilings[0];
    for (std::uint32_t column = 1; column < lower_.lines(); ++column) {
      const Lanes next = load_lanes(costs(column) + row) - lower_.ceilings[column];
      most = next > most ? next : most;
    }
    std::memcpy(&upper_.ceilings[row], &most, sizeof most);
  }
}

void Coupling::make_plan(Plan plan, bool exact) {
  const std::uint32_t rows = upper_.lines();
  const float bend = plan_bend / (top_ - bottom_);
  transport_.resize(rows + 1, lower_.lines() + 1);
  for (std::uint32_t column = 0; column < lower_.lines(); ++column) {
    const float* const bounds = costs(column);
    const float ceiling = lower_.ceilings[column];
    const auto bent = transport_.costs(column);
    for (std::uint32_t row = 0; row < rows; ++row) {
      const float below_ceilings = bounds[row] - upper_.ceilings[row] - ceiling;
      bent[row] = below_ceilings * (1 + below_ceilings * bend);
    }
  }
  if (!exact || is_blank(plan)) {
    masses_.clear();
    for (const auto& [side, other] : {std::pair(&upper_, &lower_), {&lower_, &upper_}}) {
      for (std::uint32_t line = 0; line < side->lines(); ++line) masses_.push_back(side->mass(line));
      masses_.push_back(other->listener->unkept() * other->sender_mass);
    }
    transport_.start(plan, masses_);
  }
  if (!exact) return;
  transport_.take_up(plan);
  transport_.improve(plan, plan_tolerance * (top_ - bottom_));
}

void Coupling::read_plan(Plan plan) {
  for (Side* side : {&upper_, &lower_}) {
    side->worths.resize(side->lines());
    for (std::uint32_t line = 0; line < side->lines(); ++line)
      side->worths[line] = side->mass(line) * (side->ceilings[line] + slack_);
  }
  moves_.clear();
  all_gain_ = 0;
  for_each_move(plan, upper_.lines() + 1, [&](std::uint32_t row, std::uint32_t column, std::uint32_t mass) {
    if (row == upper_.lines() || column == lower_.lines()) return;
    const float cost = costs(column)[row];
    const double gain = mass * (2 * slack_ + upper_.ceilings[row] + lower_.ceilings[column] - cost);
    upper_.worths[row] -= gain;
    lower_.worths[column] -= gain;
    all_gain_ += gain;
    moves_.push_back({cost, row, column, mass});
  });
  upper_.rank();
  lower_.rank();
}

}  // namespace iabc::pairs
