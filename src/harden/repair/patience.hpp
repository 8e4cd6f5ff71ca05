// When a search ends, and what it says until then.
#pragma once

#include <fmt/format.h>

#include "harden/repair/problem.hpp"

namespace iabc::hardening {

inline constexpr double least_idle_seconds = 4;

/// `finished` if it may go on. `progress_seconds` is when its solution last improved, if it has one.
inline HardenResult::Ending ending_of(const Problem& problem, const Deadline& deadline,
                                      std::optional<double> progress_seconds) {
  using enum HardenResult::Ending;
  if (deadline.passed()) return deadline.cancelled() ? interrupted : time_limit;
  const bool is_idle =
      progress_seconds && problem.deadline().elapsed_seconds() >
                              *progress_seconds + std::max(least_idle_seconds, *progress_seconds / 2);
  return problem.options().until_stalled && is_idle ? stalled : finished;
}

inline void report_progress(const Problem& problem, const std::string& state) {
  const SearchOptions& search = problem.options().search;
  if (!search.on_progress) return;
  const std::string limit = search.time_limit_seconds > 0
                                ? fmt::format(" of at most {:.0f}", search.time_limit_seconds)
                                : ", no limit";
  search.on_progress(fmt::format("{:.0f} s{}: {}", problem.deadline().elapsed_seconds(), limit, state));
}

}  // namespace iabc::hardening
