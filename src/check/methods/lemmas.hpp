// What clause learning takes from one process to the next.
#pragma once

#include <cstdint>
#include <vector>

namespace iabc::solver {

struct Lemmas {
  /// A digest of the clauses that they follow from. With any others they mean nothing.
  std::uint64_t formula = 0;
  /// With a 0 after each clause.
  std::vector<int> literals;
  /// See Learner::yield; 0 if no learner has run.
  double yield = 0;
};

}  // namespace iabc::solver
