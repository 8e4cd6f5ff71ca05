// Which undecided nodes the members hear. Each such sender has a *slot* in some arrays, and each member a
// row. In a dense network a node's slot is its number, and a row is a mask. Otherwise a row is a list of
// slots.
#pragma once

#include "check/methods/assignment.hpp"

namespace iabc::solver {

class Hearing {
 public:
  /// Keeps references.
  Hearing(const Graph& graph, const Question& question, Assignment& assignment);

  /// Brings all else up to date with the assignment.
  void gather();

  struct Row {
    NodeId node;
    int side;
    /// Links from outside, less the threshold, counting only senders whose role is settled.
    int settled_excess;
    /// Its links from senders that may join either side.
    int shared;
    /// Into `links_`.
    std::uint32_t begin, end;
  };
  /// Without the members that hear no undecided node and have no excess.
  std::span<const Row> rows() const { return rows_; }

  bool is_dense() const { return is_dense_; }
  /// The slots in use.
  std::size_t count() const { return count_; }
  NodeId node(std::size_t slot) const { return nodes_[slot]; }
  /// By slot, in whole blocks. One that stands for no undecided node has the centre alone.
  const int* roles() const { return roles_.data(); }
  /// Likewise: its links to the side's members.
  const int* listeners(int side) const { return listeners_[side].data(); }
  /// Whether a member hears a node that is open to its side.
  bool wants_more(int side) const;

  /// Unless it is dense.
  std::span<const std::uint32_t> slots_of(const Row& row) const {
    return {links_.data() + row.begin, links_.data() + row.end};
  }
  std::optional<std::size_t> slot_of(NodeId node) const {
    return place_[node] == 0 ? std::nullopt : std::optional<std::size_t>(place_[node] - 1);
  }

  /// Gives each slot the sum of the weights of the side's rows that hear it.
  void spread(int side, std::span<const int> by_row, int* by_slot);
  /// Adds each slot's value once to each node that hears it, and its own value to the node itself. Returns
  /// the links visited.
  std::size_t tell_receivers(const int* by_slot, const int* own, int* by_node);

  /// The weight of a whole link. A node's links together stay within `most_weight`.
  int full_weight() const { return full_weight_; }
  static constexpr int most_weight = 1 << 27;

  struct Term {
    const int* mask;
    int value;
  };

 private:
  void gather_lists();
  void gather_masks();

  const Graph& graph_;
  int threshold_;
  Assignment& assignment_;
  bool is_dense_;
  int full_weight_;
  std::vector<Row> rows_;
  std::size_t count_ = 0;
  std::vector<NodeId> nodes_;
  std::vector<int> roles_;
  std::array<std::vector<int>, 2> listeners_;
  std::vector<std::uint32_t> links_;
  /// By node: one more than its slot, or 0.
  std::vector<std::uint32_t> place_;
  /// By node, where it is dense: what it adds to each of a row's counts, and whether it is undecided.
  std::vector<int> tallies_;
  std::vector<int> undecided_;
  std::vector<Term> terms_;
};

}  // namespace iabc::solver
