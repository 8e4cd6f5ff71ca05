/// @file
/// One question, put to every snapshot of a network that moves.
#pragma once

#include <map>

#include "iabc/inquiry.hpp"
#include "iabc/simulate.hpp"
#include "iabc/snapshots.hpp"

namespace iabc {

/// How strong a snapshot is: the faults that it tolerates (-1 for not even 0), or its r, or 1 and 0 for the
/// verdicts holds and fails. The two differ where it is undecided.
struct Level {
  std::int64_t proved = 0;
  std::int64_t at_most = 0;
};

Level level_of(const Finding& finding);

/// Snapshots in a row that fail, or that are as weak as the weakest if the question has no verdict.
struct Outage {
  Moment first;
  Moment last;
  /// Of the next snapshot; nothing if none follows.
  std::optional<Moment> over;
  std::uint64_t snapshots = 0;

  double duration() const { return over.value_or(last).value - first.value; }
};

inline constexpr std::size_t max_listed_outages = 1000;
inline constexpr std::size_t timeline_chart_spans = 600;

/// Its size does not grow with the number of snapshots.
struct Timeline {
  Inquiry inquiry;
  /// Those that were answered; fewer than all if the search was cancelled.
  std::uint64_t snapshots = 0;
  bool interrupted = false;
  Moment first;
  Moment last;
  std::uint64_t undecided = 0;
  /// How many snapshots are proved to be at each level.
  std::map<std::int64_t, std::uint64_t> levels;
  /// Of the weakest snapshot.
  Level least;

  struct Weakest {
    Network network;
    /// With a witness. For a verdict, it is for the fewest faults, or the least r, that this snapshot was
    /// found to fail.
    Finding finding;
  };
  /// The earliest of the weakest. Nothing if the question has a verdict and no snapshot fails.
  std::optional<Weakest> weakest;

  /// The longest, in the order of time.
  std::vector<Outage> outages;
  std::uint64_t outage_count = 0;
  std::uint64_t snapshots_in_outages = 0;

  /// The lowest level in each of `timeline_chart_spans` equal spans of time from the first snapshot to
  /// `chart_end`.
  std::vector<Level> chart;
  double chart_end = 0;
  /// Empty unless certifying was asked for. The snapshots of which something is proved, and not certified.
  std::optional<std::uint64_t> uncertified{};
};

/// Each snapshot has the search's time limit to itself, and checkpoints are not used. `on_snapshot` gets them
/// in order.
Timeline timeline(const Snapshots& snapshots, const Inquiry& inquiry, const SearchOptions& options = {},
                  const std::function<void(const Network&, const Finding&)>& on_snapshot = {});

/// The groups for Attack::split: those that stay apart in every round, or else those of the weakest snapshot
/// that fails, or else the first snapshot's weakest.
Witness weakest_split_of(const Snapshots& snapshots, const RunOptions& run, std::uint32_t lose = 0,
                         const SearchOptions& options = {});

}  // namespace iabc
