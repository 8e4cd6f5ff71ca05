// Results as the user sees them: a few lines of text, or one line of JSON. The command line, the report
// and the Python module all use these.
#pragma once

#include <string>

#include "iabc/analysis.hpp"
#include "iabc/check.hpp"
#include "iabc/formats.hpp"
#include "iabc/harden.hpp"
#include "iabc/simulate.hpp"

namespace iabc::cluster {
struct ClusterResult;
}

namespace iabc::present {

/// The first line of every text stands alone as the answer.
std::string text(const LoadedNetwork& loaded);
std::string text(const Network& network, const CheckResult& result);
std::string text(const Network& network, const ToleranceResult& result);
std::string text(const Network& network, const RobustnessResult& result);
std::string text(const Network& network, const RobustnessCheck& result);
std::string text(const Network& network, const RunOptions& options, const RunResult& result);
std::string text(const Network& network, const RunOptions& options, const MatricesResult& result);
std::string text(const Network& network, const RoundsQuestion& question, const RoundsResult& result);
std::string text(const Network& network, const HardenResult& result,
                 const std::optional<RadiusResult>& radius);
std::string text(const Network& network, const RadiusResult& result);
std::string text(const Network& network, const SingleLosses& losses);

/// That first line alone, for streams, where the rest would cost more than the verdict.
std::string headline(const Network& network, const CheckResult& result);

/// Lines on what a count of rounds takes for granted; mostly empty.
std::string caveats_text(const Network& network, const RoundsQuestion& question);
/// Lines that name the least epsilon; empty unless the one that was asked for is too fine.
std::string rounding_text(const RoundsResult& result);

/// What the reading took for granted, to go under the text of any answer; empty if nothing.
std::string assumptions_text(const Network& network);

std::string json(const LoadedNetwork& loaded);
std::string json(const Network& network, const CheckResult& result);
std::string json(const Network& network, const ToleranceResult& result);
std::string json(const Network& network, const RobustnessResult& result);
std::string json(const Network& network, const RobustnessCheck& result);
std::string json(const Network& network, const RunOptions& options, const RunResult& result);
std::string json(const Network& network, const RunOptions& options, const MatricesResult& result);
std::string json(const Network& network, const RoundsQuestion& question, const RoundsResult& result);
std::string json(const Network& network, const HardenResult& result,
                 const std::optional<RadiusResult>& radius);
std::string json(const Network& network, const RadiusResult& result);
std::string json(const Network& network, const SingleLosses& losses);
/// A line of JSON with the field "file" added.
std::string with_file(const std::string& json, const std::string& file);
std::string verification_json(const Network& network, const std::optional<std::string>& flaw);

/// What `deploy` did.
struct Deployment {
  std::string folder;
  /// By node.
  std::vector<std::string> files;
  std::uint32_t rounds;
  std::uint64_t start_us;
  std::uint64_t slot_us;
  bool keyed;
  const RoundsResult& advice;
  bool check_round;
  /// 0 for a single run.
  std::uint64_t every_us;
  std::size_t dimensions;
  /// Empty if there is no guarantee to lose.
  std::optional<SingleLosses> losses;

  bool rounds_proved() const { return advice.proved && rounds >= *advice.proved; }
};

std::string text(const Network& network, const RoundsQuestion& question, const Deployment& done);
std::string json(const Network& network, const RoundsQuestion& question, const Deployment& done);
/// A line to go under the text of the cluster's run.
std::string cluster_details(const Network& network, const cluster::ClusterResult& result);
std::string json(const Network& network, const RunOptions& options, const cluster::ClusterResult& result);

struct TrialSummary {
  explicit TrialSummary(const std::vector<Trial>& trials);

  std::size_t count = 0;
  std::size_t agreed = 0;
  std::size_t valid = 0;
  /// Invalid before unagreed before slow; the lowest seed breaks ties.
  Trial worst;
  double mean_rounds = 0;
  /// Pairs of a number of rounds and the trials that took it, in rising order.
  std::vector<std::pair<std::uint64_t, std::size_t>> histogram;

  std::uint64_t rounds_at(double quantile) const;
};

std::string text(const RunOptions& options, const TrialSummary& summary);
/// The worst trial's run, with the summary added.
std::string json(const Network& network, const RunOptions& options, const RunResult& worst,
                 const TrialSummary& summary);

/// Why a run did not agree, and what to try. `advice` is for the run's faults, epsilon and inputs, and may
/// have only its `check`.
std::string diagnosis(const Network& network, const RunOptions& options, const RunResult& result,
                      const RoundsResult& advice);

}  // namespace iabc::present
