/// @file
/// Do nodes that follow `Rule::hull` agree in the plane? Only a sufficient and a necessary condition are
/// known, so the answer may be undecided however long the search. docs/rules.md states them.
#pragma once

#include "iabc/check.hpp"

namespace iabc {

/// Two or three groups that the faults can keep apart. With a third, no member hears more than f nodes of any
/// one other group and of no group together, apart from the faulty and the lost.
struct HullWitness : Witness {
  std::vector<NodeId> third{};
};

struct HullResult {
  /// Where the most faults were asked for, it has those of the witness.
  Threat threat;
  Verdict verdict = Verdict::undecided;
  /// Present, and verified, exactly when the verdict is `fails`.
  std::optional<HullWitness> witness{};
  /// It is undecided although the searches ended, so more time would not help.
  bool is_between = false;
  bool asks_the_most = false;
  /// Then the most that are proved; empty if not even 0 is.
  std::optional<std::uint32_t> tolerates{};

  bool is_open() const { return asks_the_most ? tolerates != at_most() : verdict == Verdict::undecided; }
  /// Where the most faults were asked for, the most that no witness rules out; empty if 0 fails.
  std::optional<std::uint32_t> at_most() const {
    return threat.faults() > 0 ? std::optional(threat.faults() - 1) : std::nullopt;
  }
};

/// For the `node` model, with no trusted nodes or leaders, and for 2 dimensions. Throws InputError for
/// others.
HullResult check_hull(const Network& network, const Threat& threat, std::size_t dimensions = 2,
                      const SearchOptions& options = {});
/// Whatever number of faults the threat has.
HullResult hull_tolerance(const Network& network, const Threat& threat, std::size_t dimensions = 2,
                          const SearchOptions& options = {});

/// Why the witness does not show that the hull rule fails under the threat, or nothing if it does.
std::optional<std::string> find_hull_flaw(const Network& network, const HullWitness& witness,
                                          const Threat& threat);

}  // namespace iabc
