// Senders that many nodes hear together, gathered into a hierarchy of blocks. Clauses then count each block
// once, and what is learned about it holds for all that hear it.
#pragma once

#include "check/methods/question.hpp"

namespace iabc::solver {

/// Block i is node i for the first n, and each later one joins two earlier ones.
struct Blocks {
  explicit Blocks(const Network& network);

  std::vector<std::array<std::uint32_t, 2>> parts;
  std::vector<int> sizes;
  /// By node: the block of all its senders. Nodes with none have no entry that matters.
  std::vector<std::uint32_t> heard_by;
  /// The block of all nodes.
  std::uint32_t everyone = 0;
};

}  // namespace iabc::solver
