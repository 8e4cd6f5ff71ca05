// All that a report knows before it says anything.
#pragma once

#include <algorithm>

#include "iabc/analysis.hpp"
#include "iabc/report.hpp"
#include "iabc/trust.hpp"

namespace iabc::report {

/// Groups that so many faults keep apart. With leaders, the followers that they do not reach.
struct Split {
  Witness witness;
  std::uint32_t faults = 0;
};

/// A snapshot that the moving map may show.
struct Still {
  Network network;
  Verdict verdict = Verdict::undecided;
  std::optional<Witness> witness;
  Level level;
};

struct Findings {
  /// The one on the first map: of a moving network, its weakest snapshot or else its first.
  Network network;
  std::variant<Finding, Timeline> answer{};
  Verdict verdict = Verdict::undecided;
  /// See `Origin`. Of a moving network, it is so if any snapshot does.
  bool merges_times = false;
  /// Its leaders are sorted. For its number of faults, see below.
  Threat threat{};
  /// The number that the page is about: the one asked for, or the most that are tolerated, or the fewest that
  /// are not.
  std::uint32_t faults = 0;
  /// Proved. Empty if not even 0 is.
  std::optional<std::uint32_t> tolerates{};
  /// Trusted nodes let it tolerate any number.
  bool is_unlimited = false;
  /// The one that proved `faults`.
  std::string method{};
  /// Whether the checker of certificates accepted that proof, or that of each snapshot.
  bool certified = false;
  /// The fewest faults that are known to be too many.
  std::optional<Split> limit{};
  /// With the verdict `fails`.
  std::optional<Split> split{};

  // Where `is_proved`.
  RoundsQuestion question{};
  std::optional<RoundsResult> rounds{};
  std::optional<SingleLosses> losses{};
  std::optional<std::uint64_t> rounds_after_a_loss{};

  // For `split`, or else for `limit`.
  std::optional<HardenResult> cure{};
  std::optional<RadiusResult> radius{};
  std::optional<TrustResult> trust{};

  /// Evenly spaced, if the network moves.
  std::vector<Still> stills{};
  /// For `faults`, if it moves and there is an exact condition.
  std::optional<RepeatingResult> repeating{};

  const std::vector<NodeId>& leaders() const { return threat.leaders(); }
  bool is_proved() const { return tolerates >= faults; }
  const Timeline* timeline() const { return std::get_if<Timeline>(&answer); }
};

/// The strong robustness that lets followers reach their leaders despite so many faults.
inline std::uint32_t robustness_for(std::uint32_t faults) { return 2 * std::min(faults, 1U << 30U) + 1; }

Findings investigate(const Network& network, const ReportOptions& options);
/// `merged` has every link that there ever is.
Findings investigate(const Snapshots& snapshots, const Network& merged, const ReportOptions& options);

}  // namespace iabc::report
