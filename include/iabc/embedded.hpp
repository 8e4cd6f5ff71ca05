/// @file
/// The protocol for microcontrollers: no heap, exceptions, threads, operating system or C++ library.
/// It needs C++17, GCC 11 or Clang 9, and the headers in iabc/protocol/.
#pragma once

#include "iabc/protocol/period.hpp"

namespace iabc::protocol {

namespace detail {

template <class Real, size_t size>
struct Storage {
  Real values[size];
};

}  // namespace detail

/// A node that holds its own memory. The number of senders is checked when compiling.
template <class Real, size_t max_degree>
class FixedNode : private detail::Storage<Real, max_degree * Node<Real>::storage_per_sender>,
                  public Node<Real> {
  static_assert(sizeof(Real) > 4 || max_degree <= 2048,
                "with more senders, rounding in float could leave the range");

 public:
  /// `senders` lists ids in rising order, and must outlive the node. It replaces the list in `setup`.
  template <size_t degree>
  FixedNode(const NodeSetup& setup, const uint32_t (&senders)[degree], Real input, uint32_t first_round = 1)
      : Node<Real>({setup.run, setup.id, setup.faults, setup.rule, senders, degree}, input, this->values,
                   first_round) {
    static_assert(degree <= max_degree, "more senders than the node has room for");
  }

  /// For a list that is known only at run time. Senders beyond `max_degree` are treated as strangers.
  FixedNode(const NodeSetup& setup, Real input, uint32_t first_round = 1)
      : Node<Real>({setup.run, setup.id, setup.faults, setup.rule, setup.senders,
                    setup.sender_count < max_degree ? setup.sender_count : max_degree},
                   input, this->values, first_round) {}
};

/// The same for a value of `length` coordinates.
template <class Real, size_t max_degree, size_t length>
class FixedVectorNode
    : private detail::Storage<Real, length + VectorNode<Real>::storage_for(max_degree, length)>,
      public VectorNode<Real, length> {
  static_assert(sizeof(Real) > 4 || max_degree <= 2048,
                "with more senders, rounding in float could leave the range");
  static_assert(length >= 1 && length <= max_dimensions, "such a vector does not fit a packet");

 public:
  /// Senders beyond `max_degree` are treated as strangers.
  FixedVectorNode(const NodeSetup& setup, const Real (&input)[length], uint32_t first_round = 1)
      : VectorNode<Real, length>({setup.run, setup.id, setup.faults, setup.rule, setup.senders,
                                  setup.sender_count < max_degree ? setup.sender_count : max_degree},
                                 this->values, length, this->values + length, first_round) {
    for (size_t column = 0; column < length; ++column) this->values[column] = input[column];
  }
};

/// A whole period on links that lose, with its own memory.
template <class Real, size_t max_degree, size_t length = 1>
class FixedPeriodNode
    : private detail::Storage<Real, length + VectorNode<Real>::storage_for(max_degree, length)>,
      private detail::Storage<LinkMemory, max_degree>,
      public PeriodNode<Real, length> {
  static_assert(sizeof(Real) > 4 || max_degree <= 2048,
                "with more senders, rounding in float could leave the range");
  static_assert(length >= 1 && length <= max_dimensions, "such a vector does not fit a packet");
  using Values = detail::Storage<Real, length + VectorNode<Real>::storage_for(max_degree, length)>;
  using Links = detail::Storage<LinkMemory, max_degree>;

 public:
  /// Senders beyond `max_degree` are treated as strangers, and the node is then never confirmed.
  FixedPeriodNode(const NodeSetup& setup, Schedule schedule, Real epsilon, const Real (&input)[length],
                  uint32_t first_round = 1)
      : PeriodNode<Real, length>({setup.run, setup.id, setup.faults, setup.rule, setup.senders,
                                  setup.sender_count < max_degree ? setup.sender_count : max_degree},
                                 fitted(schedule, setup), epsilon, Values::values, length,
                                 Values::values + length, Links::values, first_round) {
    for (size_t column = 0; column < length; ++column) Values::values[column] = input[column];
  }

 private:
  static Schedule fitted(Schedule schedule, const NodeSetup& setup) {
    if (setup.sender_count > max_degree) schedule.levels = 0;
    return schedule;
  }
};

}  // namespace iabc::protocol
