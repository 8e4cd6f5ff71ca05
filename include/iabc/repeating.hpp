/// @file
/// One answer for a network that moves, if its snapshots are played over and over, one in each round.
#pragma once

#include "iabc/inquiry.hpp"
#include "iabc/snapshots.hpp"
#include "iabc/verify.hpp"

namespace iabc {

/// What the nodes do.
struct Repetition {
  /// A node keeps each sender's newest value for so many rounds; default 0. A round's *window* has the links
  /// of its snapshot and of so many before it.
  std::optional<std::uint32_t> memory{};
  /// Default: see `default_rule_under`.
  std::optional<Rule> rule{};
};

struct RepeatingResult {
  /// A `CheckResult` or a `ToleranceResult`. Its witness has the same nodes in the same roles in every
  /// window. It lists the links that any window needs to be faulty or missed, and malicious nodes are in no
  /// group.
  Finding finding;
  std::uint32_t memory = 0;
  Rule rule = Rule::trimmed;
  std::uint64_t snapshots = 0;
  /// Those that differ; 0 if time ran out before they were listed.
  std::uint64_t windows = 0;
};

/// For an inquiry about faults. Throws InputError, also where no exact condition is known.
RepeatingResult ask_repeating(const Snapshots& snapshots, const Inquiry& inquiry,
                              const Repetition& repetition = {}, const SearchOptions& options = {});

inline RepeatingResult check_repeating(const Snapshots& snapshots, const Threat& threat,
                                       const Repetition& repetition = {}, const SearchOptions& options = {}) {
  return ask_repeating(snapshots, under(threat, Inquiry{Inquiry::Kind::check}), repetition, options);
}

/// The question as a DIMACS formula that is unsatisfiable exactly when the condition holds.
std::string repeating_dimacs(const Snapshots& snapshots, const Threat& threat,
                             const Repetition& repetition = {});

/// Why the witness's nodes do not stay apart in every window, or nothing if they do. Its links do not matter.
std::optional<std::string> find_repeating_flaw(const Snapshots& snapshots, const Witness& witness,
                                               const Threat& threat, const Repetition& repetition = {});

/// As for one network, of an answer about a sequence that repeats. The last argument replaces the answer's.
Verification verify_file(const Snapshots& snapshots, const std::string& path,
                         const VerifyOptions& options = {}, const Repetition& repetition = {});
Verification verify_json(const Snapshots& snapshots, std::string json, const VerifyOptions& options = {},
                         const Repetition& repetition = {});

}  // namespace iabc
