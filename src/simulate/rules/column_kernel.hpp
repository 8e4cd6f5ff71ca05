// One fault-free round for many columns of states, be they coordinates or trials. A column is a vector lane,
// so a sender's values are one plain load. Like the other kernel, it agrees with protocol::update to the bit.
#pragma once

#include "iabc/network.hpp"
#include "iabc/protocol/rule.hpp"

namespace iabc::simulation {

/// No vector that the kernel uses is wider.
inline constexpr std::size_t line_bytes = 64;

/// Some columns of a table with a row for each node.
template <class Value>
struct Columns {
  Value* first;
  std::size_t stride;

  Value* row(std::size_t node) const { return first + node * stride; }
};

template <class Real>
struct ColumnJob {
  const Network& network;
  Trimming trimming;
  /// How many values to drop at each end; 0 for plain averaging.
  std::uint32_t trim;
  std::size_t count;
  /// Each row may be read up to the next multiple of `column_lanes`. A value must be finite, and small enough
  /// that no sum overflows, or the results that depend on it mean nothing.
  Columns<const Real> states;
  Columns<Real> next;
  /// Unless null, receives the most that one lie could move each result. Its rows are like those of `states`.
  Real* leverage = nullptr;
  /// Unless null, the row that each link reads in place of its sender's, for all nodes' links in turn.
  const NodeId* rows_heard = nullptr;
};

std::size_t vector_bytes();
template <class Real>
std::size_t column_lanes() {
  return std::max<std::size_t>(vector_bytes() / sizeof(Real), 1);
}

void update_columns(const ColumnJob<double>& job, NodeId first, NodeId end);
void update_columns(const ColumnJob<float>& job, NodeId first, NodeId end);

template <class Real>
struct CopyJob {
  Columns<const Real> from;
  Columns<Real> to;
  std::size_t count;
  Real largest;
  /// By node: receives whether its row has a NaN, or a value beyond `largest`.
  std::uint8_t* is_wild;
};

void copy_columns(const CopyJob<double>& job, NodeId first, NodeId end);
void copy_columns(const CopyJob<float>& job, NodeId first, NodeId end);

}  // namespace iabc::simulation
