#include "files/read/draft/coordinates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace iabc::reading {

void BareCoordinates::add(NodeId node, std::size_t line, std::span<const double> values) {
  dimensions_ = std::max(dimensions_, values.size());
  std::ranges::copy(values, points_.emplace_back(Point{node, line, {}}).values.begin());
}

bool BareCoordinates::is_scaled_latitude(std::size_t axis) const {
  DegreeScale scale;
  for (const Point& point : points_) scale.see(point.values[axis], point.values[1 - axis]);
  return scale.is_certain();
}

bool BareCoordinates::fits_latitude(std::size_t axis) const {
  return is_scaled_latitude(axis) || std::ranges::all_of(points_, [&](const Point& point) {
           return std::abs(point.values[axis]) <= 90 && std::abs(point.values[1 - axis]) <= 360;
         });
}

bool BareCoordinates::look_like_degrees() const {
  if (points_.size() < 2 || !(fits_latitude(0) || fits_latitude(1))) return false;
  double extent = 0;
  double remoteness = 0;
  bool fractions = false;
  for (const std::size_t axis : {0, 1}) {
    const auto value = [&](const Point& point) { return point.values[axis]; };
    const auto [low, high] = std::ranges::minmax(points_, {}, value);
    extent = std::max(extent, value(high) - value(low));
    remoteness = std::max({remoteness, value(low), -value(high)});
    fractions |= std::ranges::any_of(
        points_, [&](const Point& point) { return value(point) != std::floor(value(point)); });
  }
  // A continent is no small patch, but only degrees run from far below 0 on one axis and far above on the
  // other.
  const bool opposite = std::ranges::all_of(
      points_, [](const Point& point) { return point.values[0] * point.values[1] < -100; });
  if (is_scaled_latitude(0) || is_scaled_latitude(1)) return true;
  return fractions && remoteness >= 3 && (remoteness >= 2.5 * extent || opposite);
}

void BareCoordinates::finish(Draft& draft, const std::function<void(Draft&)>& fill) const {
  using enum CoordinateColumns;
  using Axis = PositionFields::Axis;
  if (!draft.options().coordinates && look_like_degrees()) {
    Readings readings;
    const auto offer = [&](CoordinateColumns columns, const char* name, const char* description) {
      readings.push_back(
          {description, option::coordinates(name), Evidence::likely, [columns, fill](Draft& trial) {
             trial.options().coordinates = columns;
             fill(trial);
           }});
    };
    if (fits_latitude(0)) offer(latlon, "latlon", "latitude and longitude, with the radius in km");
    if (fits_latitude(1)) offer(lonlat, "lonlat", "longitude and latitude, with the radius in km");
    offer(xy, "xy", "x and y, in the unit of the radius");
    ask(draft, readings, points_[0].line, std::string(bare_degrees_cause));
  }
  const CoordinateColumns columns = draft.options().coordinates.value_or(xy);
  const bool globe = columns == latlon || columns == lonlat;
  const double scale = globe && is_scaled_latitude(columns == latlon ? 0 : 1) ? degree_scale : 1;
  if (scale > 1) draft.assume(std::string(scaled_degrees_note));
  for (const Point& point : points_) {
    PositionFields fields;
    for (std::size_t axis = 0; axis < (globe ? 2 : dimensions_); ++axis) {
      const bool is_latitude = (axis == 0) == (columns == latlon);
      fields.set(!globe ? static_cast<Axis>(axis) : (is_latitude ? Axis::latitude : Axis::longitude),
                 point.values.at(axis) / scale);
    }
    if (globe && fields.coordinates() != Coordinates::globe)
      draft.text().fail(point.line,
                        fmt::format("{}, {} is not on the globe", point.values[0], point.values[1]));
    draft.place(point.node, fields);
  }
  assume_coordinates(draft, columns, dimensions_);
}

void refuse_degrees_as_lengths(const Draft& draft) {
  if (const auto chosen = draft.options().coordinates; chosen && *chosen <= CoordinateColumns::xyz)
    draft.text().fail(0, "the header names latitude and longitude, so leave out " + option::coordinates());
}

void warn_of_lengths_like_degrees(Draft& draft) {
  draft.warn("x and y are lengths, though they look like degrees (" + option::coordinates("lonlat") +
             " or latlon)");
}

void assume_coordinates(Draft& draft, CoordinateColumns columns, std::size_t dimensions) {
  if (columns <= CoordinateColumns::xyz)
    return draft.assume(fmt::format("the coordinates are {} ({})", dimensions > 2 ? "x, y and z" : "x and y",
                                    option::coordinates()));
  draft.assume(
      fmt::format("the coordinates are {}{}",
                  columns == CoordinateColumns::latlon ? "latitude and longitude" : "longitude and latitude",
                  dimensions > 2 ? ", and height is ignored" : ""));
}

}  // namespace iabc::reading
