#include "simulate/rules/careful_mix.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace iabc::simulation {

double distance_between(std::span<const double> one, std::span<const double> other) {
  double largest = 0;
  for (std::size_t column = 0; column < one.size(); ++column)
    largest = std::max(largest, std::abs(one[column] - other[column]));
  if (largest == 0 || std::isinf(largest)) return largest;
  // A power of two scales without rounding, so equal distances stay equal.
  const double scale = std::ldexp(1.0, std::clamp(-std::ilogb(largest), -1000, 1000));
  double sum = 0;
  for (std::size_t column = 0; column < one.size(); ++column) {
    const double apart = (one[column] - other[column]) * scale;
    sum += apart * apart;
  }
  return std::sqrt(sum) / scale;
}

void mix_carefully(const RuleEntry& rule, const Hearing& heard, std::optional<double> radius,
                   std::span<double> next) {
  constexpr double largest = std::numeric_limits<double>::max();
  const auto is_huge = [](double value) { return std::abs(value) > 1e290; };
  const double scale =
      std::ranges::any_of(heard.own, is_huge) || std::ranges::any_of(heard.received, is_huge) ? 0x1p-32 : 1;
  const std::size_t degree = heard.weights.size();
  std::vector<double> distances(degree);
  std::vector<double> shares(degree);
  std::vector<std::uint8_t> is_dropped(degree);
  std::vector<std::size_t> scratch;
  std::vector<double> row(next.size());
  const auto mix = [&] {
    std::ranges::fill(next, 0);
    for (std::size_t link = 0; link < degree; ++link) {
      for (std::size_t column = 0; column < next.size(); ++column)
        next[column] += shares[link] * (heard.from(link)[column] * scale - heard.own[column] * scale);
    }
    for (std::size_t column = 0; column < next.size(); ++column) next[column] += heard.own[column] * scale;
  };
  if (radius) *radius *= scale;
  for (std::size_t looks = 0;
       rule.mix({heard.faults, radius, heard.weights, looks, distances, shares, is_dropped, scratch});
       ++looks) {
    mix();
    for (std::size_t link = 0; link < degree; ++link) {
      std::ranges::transform(heard.from(link), row.begin(), [&](double value) { return value * scale; });
      distances[link] = distance_between(row, next);
    }
  }
  mix();
  for (double& value : next) value = std::clamp(value / scale, -largest, largest);
}

}  // namespace iabc::simulation
