#include "files/read/draft/position_fields.hpp"

#include <cmath>

#include "core/support/words.hpp"
#include "files/text/table.hpp"

namespace iabc::reading {

std::optional<PositionFields::Axis> PositionFields::axis_named(std::string_view key) {
  if (key.size() > 24) return std::nullopt;
  const std::string name = header_key(key);
  if (is_one_of(name, {"lon", "long", "lng", "longitude"})) return Axis::longitude;
  if (is_one_of(name, {"lat", "latitude"})) return Axis::latitude;
  for (const Axis axis : {Axis::x, Axis::y, Axis::z}) {
    const char letter = "xyz"[static_cast<int>(axis)];
    if (!name.starts_with(letter) && !name.ends_with(letter)) continue;
    const std::string_view rest =
        std::string_view(name).substr(name.starts_with(letter) ? 1 : 0, name.size() - 1);
    if (is_one_of(rest, {"", "pos", "position", "coord", "coordinate", "loc"}) ||
        (name.starts_with(letter) && is_one_of(rest, {"m", "km", "cm"})))
      return axis;
  }
  return std::nullopt;
}

void PositionFields::set(Axis axis, double value) {
  if (std::isfinite(value)) values_[static_cast<std::size_t>(axis)] = value;
}

void PositionFields::offer(std::string_view key, std::string_view value) {
  const auto axis = axis_named(key);
  if (const auto number = axis ? parse_number(trimmed(value)) : std::nullopt) set(*axis, *number);
}

Coordinates PositionFields::coordinates() const {
  const auto& [x, y, z, longitude, latitude] = values_;
  if (longitude && latitude && std::abs(*latitude) <= 90 && std::abs(*longitude) <= 360)
    return Coordinates::globe;
  // Some collections file drawing coordinates under "lon" and "lat".
  if (!(x && y) && !(longitude && latitude)) return Coordinates::none;
  return z ? Coordinates::space : Coordinates::plane;
}

Position PositionFields::position() const {
  const auto& [x, y, z, longitude, latitude] = values_;
  if (coordinates() != Coordinates::globe && x && y) return {*x, *y, z.value_or(0)};
  return {longitude.value_or(0), latitude.value_or(0), 0};
}

}  // namespace iabc::reading
