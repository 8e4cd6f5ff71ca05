#include "files/read/draft/position_fields.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/words.hpp"
#include "files/text/table.hpp"

namespace iabc::reading {

namespace {

/// The axis that the name starts with, and the rest of the name.
std::optional<std::pair<PositionFields::Axis, std::string_view>> degrees_named(std::string_view name) {
  using enum PositionFields::Axis;
  for (const std::string_view word : {"longitude", "latitude", "long", "lon", "lng", "lat"}) {
    if (name.starts_with(word))
      return std::pair(word[1] == 'a' ? latitude : longitude, name.substr(word.size()));
  }
  return std::nullopt;
}

bool says_scaled(std::string_view suffix) {
  return is_one_of(suffix, {"i", "e7", "1e7", "int", "x1e7", "dege7"});
}

}  // namespace

void DegreeScale::see(double latitude, double longitude) {
  fits_ &= latitude == std::floor(latitude) && longitude == std::floor(longitude) &&
           std::abs(latitude) <= 90 * degree_scale && std::abs(longitude) <= 180 * degree_scale;
  is_beyond_millionths_ |= std::abs(latitude) > 9 * degree_scale || std::abs(longitude) > 18 * degree_scale;
  greatest_ = std::max({greatest_, std::abs(latitude), std::abs(longitude)});
}

bool PositionFields::names_scaled_degrees(std::string_view key) {
  const std::string name = header_key(key);
  const auto degrees = degrees_named(name);
  return degrees && says_scaled(degrees->second);
}

bool PositionFields::are_named_as_degrees() const {
  const auto& [x, y, z, longitude, latitude] = values_;
  return longitude && latitude && (!(x && y) || coordinates() == Coordinates::globe);
}

std::optional<PositionFields::Axis> PositionFields::axis_named(std::string_view key) {
  if (key.size() > 24) return std::nullopt;
  const std::string name = header_key(key);
  if (const auto degrees = degrees_named(name);
      degrees && (is_one_of(degrees->second, {"", "deg"}) || says_scaled(degrees->second)))
    return degrees->first;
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
  if (const auto number = axis ? parse_number(trimmed(value)) : std::nullopt)
    set(*axis, *axis >= Axis::longitude && *number == std::floor(*number) && names_scaled_degrees(key)
                   ? *number / degree_scale
                   : *number);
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
