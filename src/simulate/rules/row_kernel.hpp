// Distances and mixes of one node's rows. The order of every sum is fixed, so the bits are the same on all
// processors that have a fused multiply-add.
#pragma once

#include "simulate/rules/column_kernel.hpp"
#include "simulate/rules/rule.hpp"

namespace iabc::simulation {

/// The most columns in a `RowJob`.
inline constexpr std::size_t block_columns = 1024;

/// The largest value that is fit for a `RowJob`, and whether a row is.
template <class Real>
inline constexpr auto largest_tame = static_cast<Real>(sizeof(Real) > 4 ? 1e140 : 1e16);
bool is_tame(std::span<const double> row);
bool is_tame(std::span<const float> row);

/// `own`, moved by each row's share of the way to it, and against so much of the *pull* that `next` holds.
struct Blend {
  const double* shares;
  double of_pull = 0;
};

/// What a sweep needs for each row, kept from one sweep to the next.
template <class Real>
struct SweepRoom {
  struct Stream {
    const Real* row;
    Real share;
  };
  /// Squares are added up by their place in a line, whatever the width of a vector.
  struct alignas(line_bytes) Squares {
    Real by_place[line_bytes / sizeof(Real)];
  };
  std::vector<Stream> streams;
  std::vector<Squares> lengths, distances;
};

/// One pass over the rows. If it measures nothing, `next` receives the blend.
template <class Real>
struct Sweep {
  RowJob<Real> job;
  Blend blend;
  SweepRoom<Real>& room;
  /// Unless null, gains each row's squared distance from the blend.
  double* distances = nullptr;
  /// Unless null, gains each row's squared distance from `own`, and `next` receives a pull: the way from the
  /// blend back to `own`.
  double* lengths = nullptr;
};

void sweep_rows(const Sweep<double>& sweep);
void sweep_rows(const Sweep<float>& sweep);

}  // namespace iabc::simulation
