// The rule of images. A renumbering that keeps all links and the trusted nodes turns a split with the fewest
// members into another, and so does exchanging the sides. So whatever is ruled out under some assumptions is
// ruled out in the image too, under their images.
#pragma once

#include <numeric>

#include "check/certificate/cases.hpp"

namespace iabc::certificate {

class Images {
 public:
  /// The nodes that it moves, in rising order, each with its image.
  using Map = std::vector<std::pair<int, int>>;

  Images(const Problem& problem, Cases& cases)
      : problem_(problem), cases_(cases), orbits_(problem.nodes), image_of_(problem.nodes) {
    std::iota(image_of_.begin(), image_of_.end(), 0);
    restart();
  }

  void restart() {
    maps_.clear();
    stored_ = 0;
    std::iota(orbits_.begin(), orbits_.end(), 0);
  }

  void define(Number slot, Map map) {
    maps_.resize(std::max<std::size_t>(maps_.size(), slot + 1));
    if (map == maps_[slot]) return;
    require(problem_.windows.size() == 1, "a map needs a single window");
    std::vector<int> moved, images;
    for (const auto& [node, image] : map) moved.push_back(node), images.push_back(image);
    std::ranges::sort(images);
    require(moved == images && std::ranges::adjacent_find(moved) == moved.end(), "a map is no renumbering");
    // Each link into a node that moves keeps its count, and so does each from one into a node that stays.
    // There are as many links as before, so none is new.
    const Graph& graph = cases_.graph();
    for (const auto& [node, image] : map) image_of_[node] = image;
    for (const auto& [node, image] : map) {
      require(problem_.trusted[node] == problem_.trusted[image], "a map changes who is trusted");
      for (const auto [other, times] : graph.senders[node])
        require(graph.times(image_of_[other], image) == times, "a map changes the links");
      for (const auto [other, times] : graph.receivers[node])
        require(image_of_[other] != other || graph.times(image, other) == times, "a map changes the links");
      orbits_[orbit_of(node)] = orbit_of(image);
      problem_.pulse();
    }
    for (const auto& [node, image] : map) image_of_[node] = node;
    stored_ += std::ssize(map) - std::ssize(maps_[slot]);
    require(stored_ < 1 << 23, "the maps take too much memory");
    maps_[slot] = std::move(map);
  }

  /// A slot that was never filled holds the identity.
  void carry_over(Number slot, bool swaps_sides, int node, int roles) {
    if (cases_.is_refuted()) return;
    require(!problem_.is_one_sided, "one side has no images");
    const Map identity;
    const Map& map = slot < std::ssize(maps_) ? maps_[slot] : identity;
    const auto turned = [&](int set) {
      return swaps_sides ? (set & (centre | removed | dead)) | (set & (left | exempt_left)) << 1 |
                               (set & (right | exempt_right)) >> 1
                         : set;
    };
    for (const Cases::Assumption& assumed : cases_.reasons(node, roles))
      require(cases_.has_only(apply(map, assumed.node), turned(assumed.roles)),
              "the image of an assumption does not hold");
    cases_.drop(apply(map, node), turned(roles));
  }

  /// By some product of the maps so far.
  void carry_along_orbit(int from, int to, int roles) {
    if (cases_.is_refuted()) return;
    require(!problem_.is_one_sided, "one side has no orbits");
    require(orbit_of(from) == orbit_of(to), "the nodes are in different orbits");
    require(cases_.reasons(from, roles).empty(), "only what needs no assumption holds along an orbit");
    cases_.drop(to, roles);
  }

 private:
  static int apply(const Map& map, int node) {
    const auto found = std::ranges::lower_bound(map, node, {}, &std::pair<int, int>::first);
    return found != map.end() && found->first == node ? found->second : node;
  }

  int orbit_of(int node) {
    while (orbits_[node] != node) node = orbits_[node] = orbits_[orbits_[node]];
    return node;
  }

  const Problem& problem_;
  Cases& cases_;
  std::vector<Map> maps_;
  Number stored_ = 0;
  /// By node: another of its orbit, in a chain that ends at the same one for all.
  std::vector<int> orbits_;
  /// The identity, but for the map that is being defined.
  std::vector<int> image_of_;
};

}  // namespace iabc::certificate
