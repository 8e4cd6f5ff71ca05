#include "core/network/geometry.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numbers>

#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

constexpr double earth_radius_km = 6371.0088;

Position cartesian(const Placement& placement, NodeId node) {
  const Position& position = placement.positions[node];
  if (placement.coordinates != Coordinates::globe) return position;
  const double longitude = position.x * std::numbers::pi / 180;
  const double latitude = position.y * std::numbers::pi / 180;
  return {earth_radius_km * std::cos(latitude) * std::cos(longitude),
          earth_radius_km * std::cos(latitude) * std::sin(longitude), earth_radius_km * std::sin(latitude)};
}

double straight_distance(const Position& first, const Position& second) {
  return std::hypot(first.x - second.x, first.y - second.y, first.z - second.z);
}

double magnitude(const Position& point) {
  return std::max({std::abs(point.x), std::abs(point.y), std::abs(point.z)});
}

struct GridEntry {
  std::array<std::int64_t, 3> cell;
  NodeId node;
  Position point;
};

}  // namespace

bool is_complete(const Placement& placement) {
  return placement.coordinates != Coordinates::none &&
         std::all_of(placement.positions.begin(), placement.positions.end(), is_known);
}

double distance(const Placement& placement, NodeId first, NodeId second) {
  const double straight = straight_distance(cartesian(placement, first), cartesian(placement, second));
  if (placement.coordinates != Coordinates::globe) return straight;
  return 2 * earth_radius_km * std::asin(std::min(straight / (2 * earth_radius_km), 1.0));
}

std::vector<Link> pairs_within(const Placement& placement, double radius) {
  return pairs_within(placement, radius, Watch());
}

std::vector<Link> pairs_within(const Placement& placement, double radius, Watch watch) {
  if (placement.coordinates == Coordinates::globe) {
    radius = 2 * earth_radius_km * std::sin(std::min(radius / (2 * earth_radius_km), std::numbers::pi / 2));
  }
  std::vector<GridEntry> grid;
  for (NodeId node = 0; node < placement.positions.size(); ++node) {
    if (is_known(placement.positions[node])) grid.push_back({{}, node, cartesian(placement, node)});
  }
  // Cells so small that their numbers are clamped would all be one, and every pair would be measured.
  double cell_size = std::max(radius * 1.001, std::numeric_limits<double>::min());
  for (const GridEntry& entry : grid)
    cell_size = std::max(cell_size, std::min(magnitude(entry.point), 1e9) * 0x1p-39);
  const auto cell_of = [&](double coordinate) {
    return static_cast<std::int64_t>(std::clamp(std::floor(coordinate / cell_size), -0x1p40, 0x1p40));
  };
  for (GridEntry& entry : grid) {
    entry.cell = {cell_of(entry.point.z), cell_of(entry.point.y), cell_of(entry.point.x)};
  }
  std::sort(grid.begin(), grid.end(), [](const auto& a, const auto& b) { return a.cell < b.cell; });

  std::vector<Link> pairs;
  const auto link_if_near = [&](const GridEntry& a, const GridEntry& b) {
    watch.spend(16);
    const double rounding = 4 * std::numeric_limits<double>::epsilon() * (magnitude(a.point) + radius);
    if (!(straight_distance(a.point, b.point) <= radius + std::min(rounding, radius * 1e-6))) return;
    if (2 * pairs.size() >= max_links)
      throw InputError("more than the limit of " + counted(max_links, "link"));
    pairs.push_back({std::min(a.node, b.node), std::max(a.node, b.node)});
  };
  // The rows of three cells that come after a cell in sorted order; earlier rows see it from their side.
  constexpr std::array<std::array<int, 2>, 5> later_rows{{{0, 0}, {0, 1}, {1, -1}, {1, 0}, {1, 1}}};
  for (const auto& [up, across] : later_rows) {
    std::size_t start = 0;
    for (std::size_t index = 0; index < grid.size(); ++index) {
      const auto& cell = grid[index].cell;
      const std::array<std::int64_t, 3> first{cell[0] + up, cell[1] + across, cell[2] - 1};
      const std::array<std::int64_t, 3> last{first[0], first[1], cell[2] + 1};
      while (start < grid.size() && (start <= index || grid[start].cell < first)) ++start;
      for (std::size_t other = start; other < grid.size() && grid[other].cell <= last; ++other) {
        link_if_near(grid[index], grid[other]);
      }
    }
  }
  return pairs;
}

}  // namespace iabc
