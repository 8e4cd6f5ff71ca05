/// @file
/// Results as the command line prints them: a few lines of text, or one line of JSON. The wording may change,
/// and the fields stay; docs/json.md lists them. The first line of every text stands alone as the answer.
#pragma once

#include "iabc/cluster.hpp"
#include "iabc/deploy.hpp"
#include "iabc/timeline.hpp"
#include "iabc/verify.hpp"

namespace iabc {
struct HullResult;
struct RepeatingResult;
struct TrustResult;
}  // namespace iabc

namespace iabc::present {

// Networks. The assumptions go under the text of any answer.
std::string text(const LoadedNetwork& loaded);
std::string json(const LoadedNetwork& loaded);
std::string text(const Snapshots& snapshots);
std::string assumptions_text(const Network& network);
/// A line of JSON with the field "file" added.
std::string with_file(const std::string& json, const std::string& file);

// Checking. A timeline takes any network with the snapshots' nodes and assumptions.
std::string text(const Network& network, const Finding& result);
std::string json(const Network& network, const Finding& result);
std::string text(const Network& network, const CheckResult& result);
std::string json(const Network& network, const CheckResult& result);
std::string text(const Network& network, const ToleranceResult& result);
std::string json(const Network& network, const ToleranceResult& result);
std::string text(const Network& network, const RobustnessResult& result);
std::string json(const Network& network, const RobustnessResult& result);
std::string text(const Network& network, const RobustnessCheck& result);
std::string json(const Network& network, const RobustnessCheck& result);
std::string text(const Network& network, const HullResult& result);
std::string json(const Network& network, const HullResult& result);
std::string text(const Network& network, const SingleLosses& losses);
std::string json(const Network& network, const SingleLosses& losses);
std::string text(const Network& network, const Verification& result);
std::string json(const Network& network, const Verification& result);
std::string text(const Network& nodes, const Timeline& timeline);
std::string json(const Network& nodes, const Timeline& timeline);
std::string text(const Network& nodes, const RepeatingResult& result);
std::string json(const Network& nodes, const RepeatingResult& result);
/// The first line alone, for where the rest would cost more than the verdict.
std::string headline(const Network& network, const CheckResult& result);

// Runs.
std::string text(const Network& network, const RunOptions& options, const RunResult& result);
std::string json(const Network& network, const RunOptions& options, const RunResult& result);
std::string text(const Network& network, const RunOptions& options, const MatricesResult& result);
std::string json(const Network& network, const RunOptions& options, const MatricesResult& result);
std::string text(const Network& network, const RoundsQuestion& question, const RoundsResult& result);
std::string json(const Network& network, const RoundsQuestion& question, const RoundsResult& result);
std::string text(const RunOptions& options, const TrialSummary& summary);
/// The worst trial's run, with the summary added.
std::string json(const Network& network, const RunOptions& options, const RunResult& worst,
                 const TrialSummary& summary);
/// Why a run did not reach its goal, and what to try. It searches for up to 2 s.
std::string diagnosis(const Network& network, const RunOptions& options, const RunResult& result,
                      const SearchOptions& search = {});

// Hardening.
std::string text(const Network& network, const HardenResult& result,
                 const std::optional<RadiusResult>& radius = {});
std::string json(const Network& network, const HardenResult& result,
                 const std::optional<RadiusResult>& radius = {});
std::string text(const Network& network, const RadiusResult& result);
std::string json(const Network& network, const RadiusResult& result);
std::string text(const Network& network, const TrustResult& result);
std::string json(const Network& network, const TrustResult& result);

// Real nodes.
std::string text(const Network& network, const Deployment& done);
std::string json(const Network& network, const Deployment& done);
std::string text(const NodeStatus& status);
std::string json(const NodeStatus& status);
std::string json(const NodeResult& result);
/// A line to go under the text of the cluster's run.
std::string cluster_details(const Network& network, const ClusterResult& result);
std::string json(const Network& network, const RunOptions& options, const ClusterResult& result);

}  // namespace iabc::present
