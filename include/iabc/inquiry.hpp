/// @file
/// Any of the questions of check.hpp, as a value.
#pragma once

#include <variant>

#include "iabc/check.hpp"

namespace iabc {

struct Inquiry {
  enum class Kind { check, tolerance, robustness, r_only, robustness_level };
  Kind kind = Kind::check;
  Model model = Model::link;
  std::uint32_t faults = 0;
  std::uint32_t r = 0;
  std::uint32_t s = 1;
  /// Not with leaders.
  std::uint32_t lose = 0;
  /// For the three kinds of robustness.
  std::vector<NodeId> leaders{};
  /// For `check` and `tolerance`; see `Threat`.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted{};

  bool is_about_faults() const { return kind == Kind::check || kind == Kind::tolerance; }
  bool asks_verdict() const { return kind == Kind::check || kind == Kind::robustness_level; }
};

using Finding = std::variant<CheckResult, ToleranceResult, RobustnessResult, RobustnessCheck>;

/// Empty unless certifying was asked for.
inline std::optional<bool> certified_in(const Finding& finding) {
  return std::visit([](const auto& result) { return result.certified; }, finding);
}

Finding ask(const Network& network, const Inquiry& inquiry, const SearchOptions& options = {});
/// As `to_dimacs`, for an inquiry that asks for a verdict.
std::string inquiry_dimacs(const Network& network, const Inquiry& inquiry);

}  // namespace iabc
