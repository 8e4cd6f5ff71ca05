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

/// Adds each row's squared distance from `own` to its sum, and writes the *pull* to `next`: the weighted sum
/// of the ways from the rows to `own`.
void survey_rows(const RowJob<double>& job, const double* weights, double* sums);
void survey_rows(const RowJob<float>& job, const double* weights, double* sums);

/// `own`, moved by each row's share of the way to it, and against so much of the pull that `next` holds.
struct Blend {
  const double* shares;
  double of_pull = 0;
};

void mix_rows(const RowJob<double>& job, Blend blend);
void mix_rows(const RowJob<float>& job, Blend blend);

/// Adds each row's squared distance from the blend to its sum.
void add_squares(const RowJob<double>& job, Blend blend, double* sums);
void add_squares(const RowJob<float>& job, Blend blend, double* sums);

}  // namespace iabc::simulation
