#include "simulate/rules/row_kernel.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "simulate/rules/fixed_vectors.hpp"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/rules/row_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simulate/rules/lines-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

template <class Real>
bool tame(std::span<const Real> row) {
  const Line<Real> tag;
  constexpr auto largest = largest_tame<Real>;
  auto is_within = hn::Eq(hn::Zero(tag), hn::Zero(tag));
  std::size_t column = 0;
  for (; column + hn::Lanes(tag) <= row.size(); column += hn::Lanes(tag))
    is_within = hn::And(is_within, hn::Le(hn::Abs(hn::LoadU(tag, &row[column])), hn::Set(tag, largest)));
  bool is_tame = hn::AllTrue(tag, is_within);
  for (; column < row.size(); ++column) is_tame &= std::abs(row[column]) <= largest;
  return is_tame;
}

/// So many lines of a row, in registers.
template <class Real, std::size_t lines>
struct Piece {
  static constexpr Line<Real> tag{};
  static constexpr std::size_t lanes = hn::MaxLanes(tag);
  static constexpr std::size_t parts = line_bytes / sizeof(Real) / lanes;
  static constexpr std::size_t size = lines * parts;

  hn::Vec<Line<Real>> vectors[size];

  HWY_INLINE explicit Piece(const Real* row) {
#pragma GCC unroll 16
    for (std::size_t at = 0; at < size; ++at) vectors[at] = hn::LoadU(tag, row + at * lanes);
  }
  HWY_INLINE void store(Real* row) const {
#pragma GCC unroll 16
    for (std::size_t at = 0; at < size; ++at) hn::StoreU(vectors[at], tag, row + at * lanes);
  }
  /// Visits the way from the row to this piece, and adds its squares to `squares` if they are wanted.
  template <bool has_squares, class Visit>
  HWY_INLINE void compare(const Real* row, Real* squares, Visit visit) const {
    Piece<Real, 1> sums(has_squares ? squares : row);
#pragma GCC unroll 16
    for (std::size_t at = 0; at < size; ++at) {
      const auto apart = hn::Sub(vectors[at], hn::LoadU(tag, row + at * lanes));
      if constexpr (has_squares)
        sums.vectors[at % parts] = hn::MulAdd(apart, apart, sums.vectors[at % parts]);
      visit(at, apart);
    }
    if constexpr (has_squares) sums.store(squares);
  }
};

/// Sweeps whole pieces from `column` on, and returns where they end. A piece is measured right after it is
/// blended, while its rows are in the nearest cache.
template <bool has_distances, bool has_lengths, std::size_t lines, class Real>
HWY_INLINE std::size_t sweep_pieces(const Sweep<Real>& sweep, std::size_t streams, std::size_t column) {
  using Part = Piece<Real, lines>;
  constexpr std::size_t columns = Part::size * Part::lanes;
  const auto [own, rows, count, next] = sweep.job;
  const auto of_pull = static_cast<Real>(sweep.blend.of_pull);
  const auto* const blended = sweep.room.streams.data();
  auto* const lengths = sweep.room.lengths.data();
  auto* const distances = sweep.room.distances.data();
  for (; column + columns <= count; column += columns) {
    Part centre(own + column);
    Part way((of_pull != 0 ? next : own) + column);
#pragma GCC unroll 16
    for (auto& vector : way.vectors) vector = hn::Mul(vector, hn::Set(Part::tag, of_pull));
    for (std::size_t stream = 0; stream < streams; ++stream) {
      const auto share = hn::Set(Part::tag, blended[stream].share);
      centre.template compare<has_lengths>(
          blended[stream].row + column, has_lengths ? lengths[stream].by_place : nullptr,
          [&](std::size_t at, auto apart)
              HWY_ATTR { way.vectors[at] = hn::MulAdd(apart, share, way.vectors[at]); });
    }
    if constexpr (has_lengths) way.store(next + column);
#pragma GCC unroll 16
    for (std::size_t at = 0; at < Part::size; ++at)
      centre.vectors[at] = hn::Sub(centre.vectors[at], way.vectors[at]);
    if constexpr (!has_lengths && !has_distances) centre.store(next + column);
    for (std::size_t link = 0; has_distances && link < rows.size(); ++link)
      centre.template compare<true>(rows[link] + column, distances[link].by_place,
                                    [](std::size_t, auto) HWY_ATTR {});
  }
  return column;
}

/// The sum of `count` values, by halves.
template <std::size_t count, class Real>
HWY_INLINE Real sum_of(Real* values) {
  if constexpr (count == 1) {
    return *values;
  } else {
    const hn::CappedTag<Real, count / 2> tag;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < count / 2; at += hn::MaxLanes(tag))
      hn::Store(hn::Add(hn::Load(tag, values + at), hn::Load(tag, values + count / 2 + at)), tag,
                values + at);
    return sum_of<count / 2>(values);
  }
}

/// Leaves the squares at 0 for the next sweep.
template <class Squares>
HWY_INLINE void add_up(std::span<Squares> by_row, double* sums) {
  for (Squares& squares : by_row) {
    *sums++ += sum_of<std::extent_v<decltype(squares.by_place)>>(squares.by_place);
    squares = {};
  }
}

template <bool has_distances, bool has_lengths, class Real>
HWY_NOINLINE void sweep_for(const Sweep<Real>& sweep) {
  // Two pieces of this many lines fit the registers.
  constexpr std::size_t lines = std::clamp<std::size_t>(6 / Piece<Real, 1>::parts, 1, 4);
  const std::size_t degree = sweep.job.rows.size();
  SweepRoom<Real>& room = sweep.room;
  std::size_t streams = 0;
  for (std::size_t link = 0; link < degree; ++link) {
    // A row with no share is written over, since a branch on that could not be foreseen.
    room.streams[streams] = {sweep.job.rows[link], static_cast<Real>(sweep.blend.shares[link])};
    streams += static_cast<std::size_t>(has_lengths || std::abs(sweep.blend.shares[link]) > 0);
  }
  const std::size_t rest = sweep_pieces<has_distances, has_lengths, lines>(sweep, streams, 0);
  sweep_pieces<has_distances, has_lengths, 1>(sweep, streams, rest);
  if constexpr (has_lengths) add_up(std::span(room.lengths).first(degree), sweep.lengths);
  if constexpr (has_distances) add_up(std::span(room.distances).first(degree), sweep.distances);
}

template <class Real>
void sweep_any(const Sweep<Real>& sweep) {
  if (const std::size_t degree = sweep.job.rows.size(); sweep.room.streams.size() < degree) {
    sweep.room.streams.resize(degree);
    sweep.room.lengths.resize(degree);
    sweep.room.distances.resize(degree);
  }
  if (sweep.lengths != nullptr)
    return sweep.distances != nullptr ? sweep_for<true, true>(sweep) : sweep_for<false, true>(sweep);
  return sweep.distances != nullptr ? sweep_for<true, false>(sweep) : sweep_for<false, false>(sweep);
}

bool tame_doubles(std::span<const double> row) { return tame(row); }
bool tame_floats(std::span<const float> row) { return tame(row); }
void sweep_doubles(const Sweep<double>& sweep) { sweep_any(sweep); }
void sweep_floats(const Sweep<float>& sweep) { sweep_any(sweep); }

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "simulate/rules/dispatch.hpp"

namespace iabc::simulation {

bool is_tame(std::span<const double> row) { return IABC_DISPATCH(tame_doubles)(row); }
bool is_tame(std::span<const float> row) { return IABC_DISPATCH(tame_floats)(row); }
void sweep_rows(const Sweep<double>& sweep) { IABC_DISPATCH(sweep_doubles)(sweep); }
void sweep_rows(const Sweep<float>& sweep) { IABC_DISPATCH(sweep_floats)(sweep); }

}  // namespace iabc::simulation
#endif
