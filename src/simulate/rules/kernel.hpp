// One fault-free round for all nodes, a node in each vector lane. It adds the same values in the same
// order as protocol::update, so the two agree to the bit on every instruction set.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/support/watch.hpp"
#include "iabc/network.hpp"
#include "iabc/protocol/rule.hpp"

namespace iabc::simulation {

struct Range {
  double low;
  double high;
  double width() const { return high - low; }
};

/// Links stored lane by lane, in blocks of nodes with similar in-degree.
struct LaneLayout {
  static constexpr std::size_t lanes = 8;
  struct Block {
    std::size_t first_sender;
    std::uint32_t least_degree;
    std::uint32_t most_degree;
    /// Its nodes are numbered in a row, so their states load and store without a gather.
    bool consecutive;
  };

  explicit LaneLayout(const Network& network);

  std::vector<Block> blocks;
  /// `lanes` entries for each block. The last block repeats a node to fill up.
  std::vector<NodeId> nodes;
  std::vector<std::int32_t> degrees;
  /// `most_degree * lanes` entries for each block. Lanes that have run out repeat their own node.
  std::vector<NodeId> senders;
};

/// What the links deliver, where that is not their senders' present states.
struct Deliveries {
  /// Rows of states, of any age.
  const double* table;
  /// In place of `LaneLayout::senders`. A link that delivers nothing has its receiver's present state.
  const NodeId* rows;
  /// By node: where its first link is in `rows`.
  const std::size_t* first_slots;

  NodeId row(NodeId node, std::size_t link) const {
    return rows[first_slots[node] + link * LaneLayout::lanes];
  }
};

struct KernelJob {
  const LaneLayout& layout;
  Trimming trimming;
  /// How many values to drop at each end; 0 for plain averaging.
  std::uint32_t trim;
  /// Small enough that no sum overflows.
  const double* states;
  double* next;
  /// If not null, receives the most that one lie could move each node.
  double* leverage;
  /// A large trim makes a round long, so it may then end with OutOfTime.
  const Deadline* stop = nullptr;
  const Deliveries* deliveries = nullptr;
};

void update_blocks(const KernelJob& job, std::size_t first_block, std::size_t end_block);

/// Of one finite value or more.
Range range_of(std::span<const double> values);

}  // namespace iabc::simulation
