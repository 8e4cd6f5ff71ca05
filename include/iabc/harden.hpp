#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "iabc/check.hpp"

namespace iabc {

/// A link that could be added; two-way if the network is undirected. Where the network keeps repeats, it may
/// run beside an existing link, and each repeat of it is one more.
struct Candidate {
  Link link;
  double cost = 1;
};

struct HardenOptions {
  Model model = Model::link;
  /// Only links between nodes this close. Nodes without a position get no new link.
  std::optional<double> max_distance;
  /// Only these links. Default: any link, at a cost of 1.
  std::optional<std::vector<Candidate>> candidates;
  SearchOptions search;
  /// So many nodes may be dead as well.
  std::uint32_t lose = 0;
};

struct HardenResult {
  Model model = Model::link;
  std::uint32_t faults = 0;
  /// `holds`: the exact checker confirmed the network with `added`. `fails`: no choice of links can work.
  Verdict verdict = Verdict::undecided;
  /// One entry for each two-way link of an undirected network.
  std::vector<Link> added;
  double cost = 0;
  /// No solution costs less.
  double lower_bound = 0;
  bool optimal = false;
  /// With `fails`: a witness that stays one when every candidate is added.
  std::optional<Witness> witness;
  std::uint32_t lose = 0;
};

/// The cheapest links that it finds, within the time limit, to make the network tolerate the faults.
HardenResult harden(const Network& network, std::uint32_t faults, const HardenOptions& options = {});

/// The network with these links too.
Network with_added_links(const Network& network, const std::vector<Link>& added);

struct RadiusResult {
  Model model = Model::link;
  std::uint32_t faults = 0;
  /// `fails`: no radius is enough.
  Verdict verdict = Verdict::undecided;
  /// With `holds`: a radius that is proved to be enough.
  double radius = 0;
  /// Every smaller radius is proved not to be. Equal to `radius` once exact.
  double lower_bound = 0;
  std::uint32_t lose = 0;
};

/// The least radio range at which the nodes' positions give a network that tolerates the faults.
RadiusResult least_radius(const Network& network, std::uint32_t faults, Model model = Model::link,
                          const SearchOptions& options = {});
RadiusResult least_radius_with_losses(const Network& network, std::uint32_t faults, std::uint32_t lose,
                                      Model model = Model::link, const SearchOptions& options = {});

}  // namespace iabc
