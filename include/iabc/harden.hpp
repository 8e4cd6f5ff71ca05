/// @file
/// Which links should I add?
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <tuple>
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
  /// No added link takes a node above this many links in, or out.
  std::optional<std::uint32_t> max_degree{};
  /// Add links until `Speed::rounds` is at most this.
  std::optional<std::uint64_t> rounds{};
  /// Rounds are counted for inputs from `low` to `high`, until the spread is below `epsilon`.
  double epsilon = 1e-6;
  double low = 0;
  double high = 1;
  /// Stop before the time limit once nothing has improved for a while.
  bool until_stalled = false;
  /// Prefer short links and quick agreement among choices of equal cost, and fill in `speed`. That takes up
  /// to a quarter of the time limit, and at most 6 s.
  bool refine = true;
  /// See `Threat`.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted{};

  auto range() { return std::tie(low, high); }
};

/// How long a network takes to agree under attack.
struct Speed {
  /// The slowest run that a search found. Unless it `agreed`, it takes longer still.
  std::uint64_t worst_seen = 0;
  bool agreed = false;
  /// A guarantee, if a short attempt gave one. `rounds_needed` may find a lower one.
  std::optional<std::uint64_t> proved;
  double epsilon = 0;
  double low = 0;
  double high = 0;

  std::uint64_t estimate() const { return worst_seen == 0 ? 1 : 2 * worst_seen; }
  bool is_proved() const { return proved && (!agreed || *proved <= estimate()); }
  /// The lower of the guarantee and twice the worst seen.
  std::optional<std::uint64_t> rounds() const {
    return is_proved() ? proved : (agreed ? std::optional(estimate()) : std::nullopt);
  }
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
  /// With `fails`: a witness that stays one when every candidate is added. Empty if `max_degree` is the
  /// cause.
  std::optional<Witness> witness;
  std::uint32_t lose = 0;
  /// The goal of `harden_robustness`; `model` and `faults` are then what that robustness tolerates.
  std::optional<std::uint32_t> r{};
  std::uint32_t s = 1;
  /// Why a limit on degrees or rounds was not met, in words.
  std::string reason{};
  /// Why the search for a cheaper choice ended.
  enum class Ending { finished, stalled, time_limit, interrupted } ending = Ending::finished;

  // Of the network with `added`.
  /// Empty if it was interrupted. If a limit on rounds was missed, this is of the quickest choice that was
  /// found.
  std::optional<Speed> speed{};
  /// The most links into, or out of, one node.
  std::size_t greatest_degree = 0;
  /// Of the added links, if all their ends have positions.
  std::optional<double> longest_link{};
  std::optional<double> total_length{};

  /// See `Threat`.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted{};
  /// With `holds`: whether the checker of certificates accepted a proof for the result.
  bool certified = false;
};

/// The cheapest links that it finds, within the time limit, to make the network tolerate the faults.
HardenResult harden(const Network& network, std::uint32_t faults, const HardenOptions& options = {});

/// The same to make it (r, s)-robust. The options' threat does not apply.
HardenResult harden_robustness(const Network& network, std::uint32_t r, std::uint32_t s = 1,
                               const HardenOptions& options = {});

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
  /// See `Threat`.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted{};
  /// The independent checker accepted the proof that `radius` is enough.
  bool certified = false;
};

/// The least radio range at which the nodes' positions give a network that tolerates the faults.
RadiusResult least_radius_under(const Network& network, const Threat& threat,
                                const SearchOptions& options = {});

inline RadiusResult least_radius(const Network& network, std::uint32_t faults, Model model = Model::link,
                                 const SearchOptions& options = {}) {
  return least_radius_under(network, {model, faults}, options);
}
inline RadiusResult least_radius_with_losses(const Network& network, std::uint32_t faults, std::uint32_t lose,
                                             Model model = Model::link, const SearchOptions& options = {}) {
  return least_radius_under(network, Threat(model, faults).losing(lose), options);
}

}  // namespace iabc
