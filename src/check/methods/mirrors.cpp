#include "check/methods/mirrors.hpp"

namespace iabc::solver {

bool Mirrors::extend(std::span<const Decision> path) {
  const Decision& last = path.back();
  if (last.refuted == 0 || symmetry_.orbits.empty()) return true;
  if (std::ranges::none_of(path, &Decision::is_assumption)) {
    for (NodeId node = 0; node < symmetry_.orbits.size(); ++node) {
      if (symmetry_.orbits[node] != symmetry_.orbits[last.node] ||
          (assignment_.roles(node) & ~last.taken) == 0)
        continue;
      if (assignment_.scribe() != nullptr) explain_orbit(last, node);
      if (!assignment_.narrow(node, last.taken)) return false;
    }
    return true;
  }
  if (symmetry_.twins_of.empty() || symmetry_.twins_of[last.node] == Symmetry::no_twins) return true;
  for (const NodeId twin : symmetry_.twins[symmetry_.twins_of[last.node]]) {
    const auto holds_when_swapped = [&](const Decision& decision) {
      if (!decision.is_assumption() || (decision.node != twin && decision.node != last.node)) return true;
      return (assignment_.roles(decision.node == twin ? last.node : twin) & ~decision.taken) == 0;
    };
    assignment_.add_work(path.size());
    if ((assignment_.roles(twin) & ~last.taken) == 0 || !std::ranges::all_of(path, holds_when_swapped))
      continue;
    if (Scribe* const scribe = assignment_.scribe()) {
      scribe->define_exchange(last.node, twin);
      scribe->write(Scribe::Step::image, {0, 0, last.node, role::except(last.taken)});
    }
    if (!assignment_.narrow(twin, last.taken)) return false;
  }
  return true;
}

void Mirrors::explain_orbit(const Decision& last, NodeId node) {
  Scribe& scribe = *assignment_.scribe();
  if (scribe.lacks_orbits()) {
    for (const Permutation& generator : symmetry_.generators) scribe.define_map(0, generator);
    for (const std::vector<NodeId>& twins : symmetry_.twins) {
      for (const NodeId twin : std::span(twins).subspan(1)) scribe.define_exchange(twins[0], twin);
    }
  }
  scribe.write(Scribe::Step::orbit, {last.node, node, role::except(last.taken)});
}

bool Mirrors::reflect(std::span<const Decision> path) {
  // What comes before the first assumption has been extended to whole orbits.
  path = {std::ranges::find_if(path, &Decision::is_assumption), path.end()};
  while (!path.empty() && path.back().is_assumption()) path = path.first(path.size() - 1);
  if (path.empty() || symmetry_.maps.empty() || (path[0].taken != role::left && path[0].taken != role::right))
    return true;
  index_maps(path[0].node);
  for (const int side : sides) {
    // Members may join meanwhile.
    for (std::size_t index = 0; index < assignment_.members(side).size(); ++index) {
      for (const Permutation* map : maps_onto_[assignment_.members(side)[index]]) {
        if (!reflect(path, *map, path[0].taken != role::member(side))) return false;
      }
    }
  }
  return true;
}

void Mirrors::index_maps(NodeId node) {
  if (indexed_ == node) return;
  indexed_ = node;
  maps_onto_.assign(symmetry_.orbits.size(), {});
  for (const Permutation& map : symmetry_.maps) maps_onto_[map[node]].push_back(&map);
  assignment_.add_work(symmetry_.maps.size() + maps_onto_.size());
}

// Follows the path for as long as the images of its assumptions hold.
bool Mirrors::reflect(std::span<const Decision> path, const Permutation& map, bool swapped) {
  for (const Decision& decision : path) {
    const Roles taken = swapped ? role::swapped(decision.taken) : decision.taken;
    assignment_.add_work(1);
    if ((assignment_.roles(map[decision.node]) & ~taken) == 0) continue;
    if (decision.is_assumption()) return true;
    if (Scribe* const scribe = assignment_.scribe()) {
      const std::size_t slot = 1 + (&map - symmetry_.maps.data());
      scribe->define_map(slot, map);
      scribe->write(Scribe::Step::image,
                    {slot, swapped ? 1U : 0U, decision.node, role::except(decision.taken)});
    }
    if (!assignment_.narrow(map[decision.node], taken)) return false;
  }
  return true;
}

}  // namespace iabc::solver
