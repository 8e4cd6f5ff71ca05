/// @file
/// Which nodes should I protect, so that they can be trusted?
#pragma once

#include "iabc/harden.hpp"
#include "iabc/repeating.hpp"

namespace iabc {

struct NodeCandidate {
  NodeId node = 0;
  double cost = 1;
};

struct TrustOptions {
  /// Only these nodes. Default: any, at a cost of 1.
  std::optional<std::vector<NodeCandidate>> candidates{};
  SearchOptions search{};
  /// Stop before the time limit once nothing has improved for a while.
  bool until_stalled = false;
};

struct TrustResult {
  /// With all the trusted nodes: those that were given, and those that were chosen.
  Threat threat{};
  /// `holds`: the exact checker confirmed the choice. `fails`: trusting every candidate is not enough.
  Verdict verdict = Verdict::undecided;
  std::vector<NodeId> chosen{};
  double cost = 0;
  /// No solution costs less.
  double lower_bound = 0;
  bool optimal = false;
  /// With `fails`: a witness that stays one when every candidate is trusted.
  std::optional<Witness> witness{};
  HardenResult::Ending ending = HardenResult::Ending::finished;
  /// For a network that moves, with both parts filled in.
  std::optional<Repetition> repetition{};
  /// With `holds`: whether the checker of certificates accepted a proof for the result.
  bool certified = false;
};

/// The cheapest nodes that it finds, within the time limit, to trust besides the threat's own.
TrustResult harden_trust(const Network& network, const Threat& threat, const TrustOptions& options = {});

/// The same for snapshots that are played over and over. The default rule is W-MSR, even if no node is
/// chosen.
TrustResult harden_trust(const Snapshots& snapshots, const Threat& threat, const Repetition& repetition,
                         const TrustOptions& options = {});

/// A table of name and perhaps cost. Throws InputError.
std::vector<NodeCandidate> read_node_candidates(const std::string& path, const Network& network);

/// A whole SVG file, with the trusted nodes or the split that none can mend.
std::string draw_trust(const Network& network, const TrustResult& result);

}  // namespace iabc
