#include "harden/repair/costs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

namespace iabc::hardening {
namespace {

/// Leaves room for sums of a thousand million costs.
constexpr int most_digits = 27;

struct Decimal {
  Cost digits = 0;
  /// The powers of ten of the last and the first digit.
  int last = 0;
  int first = 0;
};

Decimal decimal_of(double value) {
  std::array<char, 32> buffer{};
  const std::string_view text(
      buffer.data(),
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::scientific).ptr);
  const std::size_t mark = text.find('e');
  Decimal decimal;
  decimal.first = std::stoi(std::string(text.substr(mark + 1)));
  decimal.last = decimal.first + 1;
  for (const char digit : text.substr(0, mark)) {
    if (digit == '.') continue;
    decimal.digits = 10 * decimal.digits + (digit - '0');
    --decimal.last;
  }
  return decimal;
}

Cost in_units_of(Decimal decimal, int exponent) {
  for (; decimal.last > exponent; --decimal.last) decimal.digits *= 10;
  for (; decimal.last < exponent; ++decimal.last) decimal.digits /= 10;
  return decimal.digits;
}

}  // namespace

Costs::Costs(const std::vector<Candidate>& candidates, Watch watch) {
  std::map<double, Cost> known;
  for (const Candidate& candidate : candidates) {
    if (candidate.cost > 0) known.try_emplace(candidate.cost);
  }
  exponent_ = known.empty() ? 0 : decimal_of(known.rbegin()->first).first;
  const int finest = exponent_ - most_digits + 1;
  for (const auto& [cost, units] : known) exponent_ = std::min(exponent_, decimal_of(cost).last);
  exact_ = exponent_ >= finest;
  exponent_ = std::max(exponent_, finest);
  for (auto& [cost, units] : known) {
    units = in_units_of(decimal_of(cost), exponent_);
    for (Cost other = units; other != 0;) divisor_ = std::exchange(other, divisor_ % other);
  }
  units_.reserve(candidates.size());
  for (const Candidate& candidate : candidates) {
    watch.spend(16);
    units_.push_back(candidate.cost > 0 ? known[candidate.cost] / divisor_ : 0);
  }
  equal_ = std::ranges::all_of(units_, [](Cost units) { return units == 1; });
  if (!units_.empty()) cheapest_ = std::ranges::min(units_);
}

double Costs::nearest(Cost units) const {
  const std::string text = fmt::format("{}e{}", units * divisor_, exponent_);
  double value = std::numeric_limits<double>::max();  // Stays if the sum overflows.
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

double Costs::at_most(Cost units) const {
  const double value = nearest(units);
  if (value == 0) return 0;
  const Decimal shown = decimal_of(value);
  return in_units_of(shown, exponent_) <= units * divisor_ && shown.last >= exponent_
             ? value
             : std::nextafter(value, 0.0);
}

}  // namespace iabc::hardening
