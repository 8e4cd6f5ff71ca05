#pragma once

#include <string>
#include <variant>

#include "iabc/harden.hpp"
#include "report/figures.hpp"

namespace iabc::report {

struct FaultFindings {
  /// Present if the user asked about one number of faults.
  std::optional<CheckResult> check;
  ToleranceResult tolerance;
  /// For `cure.faults` faults.
  Witness witness;
  HardenResult cure;
  /// For a file of positions.
  std::optional<RadiusResult> radius;
};

struct LeaderFindings {
  /// Present if the user asked about one number of faults.
  std::optional<RobustnessCheck> check;
  RobustnessResult most;
};

struct Findings {
  std::string title;
  std::variant<FaultFindings, LeaderFindings> found;
  RunOptions run_options;
};

/// One HTML file that needs nothing else. It makes the run itself.
std::string page(const Network& network, const Findings& findings);

}  // namespace iabc::report
