#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "iabc/network.hpp"

namespace iabc::reading {

/// Radios and autopilots send degrees as whole numbers, times this.
inline constexpr double degree_scale = 1e7;
inline constexpr std::string_view scaled_degrees_note = "latitude and longitude are in degrees times 10^7";

/// Whether pairs of numbers are degrees at that scale.
class DegreeScale {
 public:
  void see(double latitude, double longitude);
  bool fits() const { return fits_ && greatest_ > 360; }
  /// Neither metres on any map nor millionths of a degree are so large.
  bool is_certain() const { return fits() && is_beyond_millionths_; }

 private:
  bool fits_ = true;
  bool is_beyond_millionths_ = false;
  double greatest_ = 0;
};

/// The coordinates among a node's attributes, under the names that programs give them.
class PositionFields {
 public:
  enum class Axis { x, y, z, longitude, latitude };
  static std::optional<Axis> axis_named(std::string_view key);
  /// Such as latitude_i or latE7.
  static bool names_scaled_degrees(std::string_view key);

  void set(Axis axis, double value);
  /// Ignores attributes that are not coordinates.
  void offer(std::string_view key, std::string_view value);
  Coordinates coordinates() const;
  Position position() const;
  bool are_named_as_degrees() const;

 private:
  std::array<std::optional<double>, 5> values_;
};

}  // namespace iabc::reading
