// From the coordinates in a draft to the positions of its nodes, and to links by a radius.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/network/geometry.hpp"
#include "core/support/words.hpp"
#include "files/read/draft/draft.hpp"

namespace iabc::reading {
namespace {

bool is_at_zero(const Position& at) { return at.x == 0 && at.y == 0; }

bool are_scaled_degrees(const std::vector<Position>& positions) {
  DegreeScale scale;
  for (const Position& at : positions) {
    if (is_known(at)) scale.see(at.y, at.x);
  }
  return scale.is_certain();
}

/// A radio with no fix reports latitude 0 and longitude 0, which is in the open sea. It shows in that several
/// share the place, or in that all the others are close together and far away.
std::vector<NodeId> nodes_without_a_fix(const Placement& placement, double radius) {
  constexpr double open_sea_km = 300;
  std::vector<NodeId> at_zero;
  std::vector<NodeId> others;
  for (NodeId node = 0; node < placement.positions.size(); ++node) {
    if (is_known(placement.positions[node]))
      (is_at_zero(placement.positions[node]) ? at_zero : others).push_back(node);
  }
  if (at_zero.empty()) return {};
  double nearest = HUGE_VAL;
  double extent = 0;
  for (const NodeId node : others) {
    nearest = std::min(nearest, distance(placement, at_zero[0], node));
    extent = std::max(extent, distance(placement, others[0], node));
  }
  const bool stands_out = at_zero.size() > 1 || (others.size() >= 3 && 3 * extent < nearest);
  return stands_out && nearest > std::max(radius, open_sea_km) ? at_zero : std::vector<NodeId>();
}

}  // namespace

void Draft::settle_positions() {
  std::vector<Position>& positions = placement_.positions;
  if (placement_.coordinates != Coordinates::none) positions.resize(node_count(), {std::nan(""), 0, 0});
  if (options_.radius && !timed_ && !is_complete(placement_)) {
    const auto node = static_cast<NodeId>(std::ranges::find_if_not(positions, is_known) - positions.begin());
    text_->fail(0, option::radius() + " needs a position for every node, and " +
                       (positions.empty() ? "this file does not give them" : quote(id(node)) + " has none"));
  }
  if (placement_.coordinates == Coordinates::none || timed_) return;
  if (has_only_degrees_ && placement_.coordinates != Coordinates::globe) {
    if (are_scaled_degrees(positions)) {
      for (Position& at : positions) at = {at.x / degree_scale, at.y / degree_scale, 0};
      placement_.coordinates = Coordinates::globe;
      warn(std::string(scaled_degrees_note));
    } else if (options_.radius) {
      warn("latitude and longitude are not on the globe, so they were taken for lengths");
    }
  }
  // Programs that must write coordinates write zeros when they have none.
  const bool says_nothing =
      placement_.coordinates != Coordinates::space &&
      std::ranges::all_of(positions, [](const Position& at) { return !is_known(at) || is_at_zero(at); });
  if (says_nothing && !options_.radius) placement_ = {};
  if (placement_.coordinates != Coordinates::globe) return;
  const std::vector<NodeId> lost = nodes_without_a_fix(placement_, options_.radius.value_or(0));
  if (lost.empty()) return;
  if (says_nothing) text_->fail(0, "every node is at latitude 0 and longitude 0, as radios with no fix are");
  for (const NodeId node : lost) positions[node].x = std::nan("");
  warn(fmt::format("latitude 0 and longitude 0 is no position{}, for {} such as {}",
                   options_.radius ? " and gives no links" : "", counted(lost.size(), "node"),
                   quote(id(lost[0]))));
}

void Draft::link_by_radius() {
  if (!one_way_.empty() || !two_way_.empty())
    note(option::radius() + " replaces the links that the file lists");
  const double radius = options_.radius.value_or(0);
  one_way_.clear();
  added_.clear();
  if (!timed_) two_way_ = pairs_within(placement_, radius);
  declared_ = Way::two_way;
  any_unstated_ = false;
  assume(fmt::format("nodes within {}{} of each other are linked both ways", radius,
                     placement_.coordinates == Coordinates::globe ? " km" : ""));
}

}  // namespace iabc::reading
