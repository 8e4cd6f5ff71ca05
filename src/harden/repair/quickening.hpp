// Adds links to a passing choice until the network agrees soon enough, and then tries to do with fewer.
#pragma once

#include "harden/repair/stopwatch.hpp"

namespace iabc::hardening {

struct Quickened {
  /// The cheapest that meets the limit, or else the quickest.
  Choice choice;
  Speed speed;
  bool meets_limit = false;
  HardenResult::Ending ending = HardenResult::Ending::finished;
};

bool meets(const Speed& speed, std::uint64_t rounds);
Quickened quicken(Problem& problem, Stopwatch& stopwatch, const Choice& start, const Deadline& deadline);

}  // namespace iabc::hardening
