#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "iabc/network.hpp"

namespace iabc::reading {

/// The coordinates among a node's attributes, under the names that programs give them.
class PositionFields {
 public:
  enum class Axis { x, y, z, longitude, latitude };
  static std::optional<Axis> axis_named(std::string_view key);

  void set(Axis axis, double value);
  /// Ignores attributes that are not coordinates.
  void offer(std::string_view key, std::string_view value);
  Coordinates coordinates() const;
  Position position() const;

 private:
  std::array<std::optional<double>, 5> values_;
};

}  // namespace iabc::reading
