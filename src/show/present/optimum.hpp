// What the searches for links and for nodes to trust both say of how far they came.
#pragma once

#include <fmt/format.h>

#include <cmath>

#include "iabc/harden.hpp"
#include "show/present/json_parts.hpp"

namespace iabc::present {

inline Json whole_if_possible(double value) {
  return value == std::floor(value) && value < 0x1p53 ? Json(static_cast<std::uint64_t>(value)) : Json(value);
}

inline Json ending_json(HardenResult::Ending ending) {
  return std::array{"finished", "stalled", "time limit", "interrupted"}.at(static_cast<std::size_t>(ending));
}

inline std::string optimality_text(bool optimal, double lower_bound, HardenResult::Ending ending) {
  if (optimal) return "  It is proved optimal.\n";
  using enum HardenResult::Ending;
  return fmt::format("  It is not proved optimal: the lower bound is {}.\n", lower_bound) +
         (ending == stalled       ? "  The search stopped when it no longer made progress. A time limit "
                                    "makes it use all that time.\n"
          : ending == time_limit  ? "  The search stopped at its time limit; a longer one may do better.\n"
          : ending == interrupted ? "  The search was interrupted.\n"
                                  : "");
}

}  // namespace iabc::present
