#include "simulate/rules/plane.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <optional>

namespace iabc::simulation::plane {
namespace {

/// A value, and a bound on its error. After an overflow it is sure of nothing.
struct Estimate {
  double value;
  double error = 0;

  bool is_zero() const { return value == 0 && error == 0; }
  bool has_sure_sign() const { return std::abs(value) > 2 * error || is_zero(); }

  friend Estimate operator-(Estimate one, Estimate other) {
    const double value = one.value - other.value;
    return {value, one.error + other.error + 0x1p-52 * std::abs(value)};
  }
  friend Estimate operator*(Estimate one, Estimate other) {
    if (one.is_zero() || other.is_zero()) return {0};
    const double value = one.value * other.value;
    return {value, (std::abs(one.value) + one.error) * other.error + std::abs(other.value) * one.error +
                       0x1p-52 * std::abs(value) + std::numeric_limits<double>::min()};
  }
};

/// A whole number times a power of two.
struct Exact {
  using Whole = boost::multiprecision::number<
      boost::multiprecision::cpp_int_backend<512, 0, boost::multiprecision::signed_magnitude,
                                             boost::multiprecision::unchecked,
                                             std::allocator<boost::multiprecision::limb_type>>,
      boost::multiprecision::et_off>;

  explicit Exact(double value) {
    digits = static_cast<std::int64_t>(std::frexp(value, &exponent) * 0x1p53);
    exponent -= 53;
  }
  Exact(Whole whole, int power) : digits(std::move(whole)), exponent(power) {}

  friend Exact operator-(const Exact& one, const Exact& other) {
    const int least = std::min(one.exponent, other.exponent);
    return {one.in_units(least) - other.in_units(least), least};
  }
  friend Exact operator*(const Exact& one, const Exact& other) {
    return {one.digits * other.digits, one.exponent + other.exponent};
  }
  /// Rounded.
  friend double operator/(const Exact& one, const Exact& other) {
    if (one.digits == 0) return 0;
    const auto [above, above_power] = one.leading_digits();
    const auto [below, below_power] = other.leading_digits();
    return std::ldexp(above / below, above_power - below_power);
  }

  Whole in_units(int power) const { return power == exponent ? digits : digits << (exponent - power); }
  std::pair<double, int> leading_digits() const {
    const Whole size = abs(digits);
    const int cut = std::max(static_cast<int>(msb(size)) - 63, 0);
    return {digits.sign() * static_cast<double>(static_cast<std::uint64_t>(size >> cut)), exponent + cut};
  }

  Whole digits;
  int exponent = 0;
};

template <class Number>
struct Arrow {
  Arrow(Point from, Point to) : x(Number{to.x} - Number{from.x}), y(Number{to.y} - Number{from.y}) {}
  explicit Arrow(const Line& line) : Arrow(line.from, line.to) {}
  Number cross(const Arrow& other) const { return x * other.y - y * other.x; }

  Number x;
  Number y;
};

/// Differences from a huge point lose the other's digits, so it is the smaller that anchors a line.
Point anchor_of(const Line& line) {
  const auto size = [](Point point) { return std::max(std::abs(point.x), std::abs(point.y)); };
  return size(line.to) < size(line.from) ? line.to : line.from;
}

/// The two lines cross at `start` - `along` * `back` / `whole`.
template <class Number>
struct Crossing {
  Crossing(const Line& first, const Line& second)
      : Crossing(first, Arrow<Number>(second), anchor_of(second)) {}
  Crossing(const Line& first, const Arrow<Number>& other, Point other_start)
      : start(anchor_of(first)),
        along(first),
        back(Arrow<Number>(other_start, start).cross(other)),
        whole(along.cross(other)) {}

  /// Its sign, times that of `whole`, says on which side of the line that is.
  Number offset_from(const Line& line) const {
    const Arrow<Number> heading(line);
    return heading.cross({anchor_of(line), start}) * whole - heading.cross(along) * back;
  }

  Point start;
  Arrow<Number> along;
  Number back;
  Number whole;
};

std::optional<Point> shared_point(const Line& first, const Line& second) {
  for (const Point point : {first.from, first.to}) {
    if (point == second.from || point == second.to) return point;
  }
  return std::nullopt;
}

}  // namespace

int exact_lean(const Line& first, const Line& second) {
  if (Arrow<Estimate>(first).cross(Arrow<Estimate>(second)).is_zero()) return 0;
  return Arrow<Exact>(first).cross(Arrow<Exact>(second)).digits.sign();
}

int side(const Line& line, const Line& first, const Line& second) {
  if (const std::optional<Point> point = shared_point(first, second)) return side(line, *point);
  const Estimate offset = Crossing<Estimate>(first, second).offset_from(line);
  const int sign = offset.has_sure_sign() ? (offset.value > 0 ? 1 : 0) - (offset.value < 0 ? 1 : 0)
                                          : Crossing<Exact>(first, second).offset_from(line).digits.sign();
  return sign * lean(first, second);
}

Point crossing(const Line& first, const Line& second) {
  if (const std::optional<Point> point = shared_point(first, second)) return *point;
  const Crossing<Exact> at(first, second);
  return {(Exact(at.start.x) * at.whole - at.along.x * at.back) / at.whole,
          (Exact(at.start.y) * at.whole - at.along.y * at.back) / at.whole};
}

}  // namespace iabc::simulation::plane
