// What every network that tolerates the faults has.
#pragma once

#include "iabc/condition.hpp"

namespace iabc {

inline bool has_faulty_nodes(Model model) { return model == Model::node || model == Model::malicious; }

inline std::uint64_t needed_in_degree(Model model, std::uint32_t faults) {
  return faults == 0 ? 0 : 2 * std::uint64_t{faults} + (model == Model::malicious ? 0 : 1);
}

/// The complete network of this size tolerates the faults, and no smaller one of two nodes or more does.
inline std::uint64_t least_nodes(Model model, std::uint32_t faults) {
  const std::uint64_t f = faults;
  switch (model) {
    case Model::link_local:
      return 4 * f + 1;
    case Model::node:
      return 3 * f + 1;
    case Model::malicious:
      return 2 * f + 1;
    default:
      return 2 * f + 2;
  }
}

}  // namespace iabc
