#include "simulate/rules/row_kernel.hpp"

#include <algorithm>
#include <cmath>

// The vectors of SVE have no fixed size, and so cannot stand in an array.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/rules/row_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simulate/rules/lines-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

/// At most so many rows stream side by side while they are mixed.
constexpr std::size_t most_streams = 8;
/// Squares are added up by their place in half a line, so that eight rows' sums fit the registers of AVX2.
constexpr std::size_t sum_bytes = line_bytes / 2;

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

/// Adds to each row's sum the squares of its way to `centre`. With weights, it also writes the pull.
template <bool has_weights, std::size_t together, class Real>
HWY_INLINE void square_rows(const RowJob<Real>& job, std::size_t first, const Real* centre,
                            const double* weights, double* sums) {
  constexpr std::size_t places = sum_bytes / sizeof(Real);
  const hn::CappedTag<Real, places> tag;
  constexpr std::size_t lanes = hn::MaxLanes(tag);
  constexpr std::size_t parts = places / lanes;
  const auto [own, all_rows, count, pull] = job;
  const Real* rows[together];
  decltype(hn::Zero(tag)) by[together];
  decltype(hn::Zero(tag)) totals[together][parts];
#pragma GCC unroll 8
  for (std::size_t stream = 0; stream < together; ++stream) {
    const bool exists = first + stream < all_rows.size();
    rows[stream] = exists ? all_rows[first + stream] : centre;
    by[stream] = hn::Set(tag, has_weights && exists ? static_cast<Real>(weights[first + stream]) : 0);
#pragma GCC unroll 8
    for (std::size_t part = 0; part < parts; ++part) totals[stream][part] = hn::Zero(tag);
  }
  for (std::size_t column = 0; column < count; column += places) {
#pragma GCC unroll 8
    for (std::size_t part = 0; part < parts; ++part) {
      const std::size_t place = column + part * lanes;
      const auto from = hn::LoadU(tag, centre + place);
      auto way = has_weights && first > 0 ? hn::LoadU(tag, pull + place) : hn::Zero(tag);
#pragma GCC unroll 8
      for (std::size_t stream = 0; stream < together; ++stream) {
        const auto apart = hn::Sub(from, hn::LoadU(tag, rows[stream] + place));
        totals[stream][part] = hn::MulAdd(apart, apart, totals[stream][part]);
        way = hn::MulAdd(apart, by[stream], way);
      }
      if (has_weights) hn::StoreU(way, tag, pull + place);
    }
  }
  Real by_place[together][places];
#pragma GCC unroll 8
  for (std::size_t stream = 0; stream < together; ++stream) {
#pragma GCC unroll 8
    for (std::size_t part = 0; part < parts; ++part)
      hn::StoreU(totals[stream][part], tag, by_place[stream] + part * lanes);
  }
  for (std::size_t stream = 0; stream < together && first + stream < all_rows.size(); ++stream) {
#pragma GCC unroll 4
    for (std::size_t half = places / 2; half > 0; half /= 2) {
#pragma GCC unroll 4
      for (std::size_t place = 0; place < half; ++place)
        by_place[stream][place] += by_place[stream][place + half];
    }
    sums[first + stream] += by_place[stream][0];
  }
}

template <bool has_weights, class Real>
HWY_INLINE void square_all(const RowJob<Real>& job, const Real* centre, const double* weights, double* sums) {
  std::size_t first = 0;
  for (; first + 4 < job.rows.size(); first += 8)
    square_rows<has_weights, 8>(job, first, centre, weights, sums);
  if (first == 0 || first < job.rows.size()) square_rows<has_weights, 4>(job, first, centre, weights, sums);
}

template <class Real>
struct Streams {
  const Real* rows[most_streams];
  Real shares[most_streams];
  std::size_t count = 0;
};

/// Until the last pass, `out` gets the way back to `own`.
template <bool is_last, std::size_t streams, class Real>
HWY_INLINE void add_ways(const RowJob<Real>& job, const Streams<Real>& given, const Real* so_far, Real factor,
                         Real* out) {
  if constexpr (is_last && streams > 1) {
    if (given.count < streams) return add_ways<true, streams - 1>(job, given, so_far, factor, out);
  }
  const Line<Real> tag;
  const auto [own_row, all_rows, count, next] = job;
  const Real* from[streams];
  hn::Vec<Line<Real>> by[streams];
#pragma GCC unroll 8
  for (std::size_t stream = 0; stream < streams; ++stream) {
    from[stream] = given.rows[stream];
    by[stream] = hn::Set(tag, given.shares[stream]);
  }
  for (std::size_t column = 0; column < count; column += hn::Lanes(tag)) {
    const auto own = hn::LoadU(tag, own_row + column);
    auto way = hn::Mul(hn::LoadU(tag, so_far + column), hn::Set(tag, factor));
#pragma GCC unroll 8
    for (std::size_t stream = 0; stream < streams; ++stream)
      way = hn::MulAdd(hn::Sub(own, hn::LoadU(tag, from[stream] + column)), by[stream], way);
    hn::StoreU(is_last ? hn::Sub(own, way) : way, tag, out + column);
  }
}

template <class Real>
void mix(const RowJob<Real>& job, Blend blend, Real* out) {
  const Real* so_far = blend.of_pull != 0 ? job.next : job.own;
  auto factor = static_cast<Real>(blend.of_pull);
  Streams<Real> streams{{job.own}, {}};
  for (std::size_t link = 0; link < job.rows.size(); ++link) {
    if (blend.shares[link] == 0) continue;
    if (streams.count == most_streams) {
      add_ways<false, most_streams>(job, streams, so_far, factor, out);
      so_far = out;
      factor = 1;
      streams.count = 0;
    }
    streams.rows[streams.count] = job.rows[link];
    streams.shares[streams.count++] = static_cast<Real>(blend.shares[link]);
  }
  add_ways<true, most_streams>(job, streams, so_far, factor, out);
}

template <class Real>
void squares(const RowJob<Real>& job, Blend blend, double* sums) {
  alignas(line_bytes) Real centre[block_columns];
  mix(job, blend, centre);
  square_all<false>(job, centre, nullptr, sums);
}

bool tame_doubles(std::span<const double> row) { return tame(row); }
bool tame_floats(std::span<const float> row) { return tame(row); }
void survey_doubles(const RowJob<double>& job, const double* weights, double* sums) {
  square_all<true>(job, job.own, weights, sums);
}
void survey_floats(const RowJob<float>& job, const double* weights, double* sums) {
  square_all<true>(job, job.own, weights, sums);
}
void square_doubles(const RowJob<double>& job, Blend blend, double* sums) { squares(job, blend, sums); }
void square_floats(const RowJob<float>& job, Blend blend, double* sums) { squares(job, blend, sums); }
void mix_doubles(const RowJob<double>& job, Blend blend) { mix(job, blend, job.next); }
void mix_floats(const RowJob<float>& job, Blend blend) { mix(job, blend, job.next); }

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "simulate/rules/dispatch.hpp"

namespace iabc::simulation {

bool is_tame(std::span<const double> row) { return IABC_DISPATCH(tame_doubles)(row); }
bool is_tame(std::span<const float> row) { return IABC_DISPATCH(tame_floats)(row); }
void survey_rows(const RowJob<double>& job, const double* weights, double* sums) {
  IABC_DISPATCH(survey_doubles)(job, weights, sums);
}
void survey_rows(const RowJob<float>& job, const double* weights, double* sums) {
  IABC_DISPATCH(survey_floats)(job, weights, sums);
}
void add_squares(const RowJob<double>& job, Blend blend, double* sums) {
  IABC_DISPATCH(square_doubles)(job, blend, sums);
}
void add_squares(const RowJob<float>& job, Blend blend, double* sums) {
  IABC_DISPATCH(square_floats)(job, blend, sums);
}
void mix_rows(const RowJob<double>& job, Blend blend) { IABC_DISPATCH(mix_doubles)(job, blend); }
void mix_rows(const RowJob<float>& job, Blend blend) { IABC_DISPATCH(mix_floats)(job, blend); }

}  // namespace iabc::simulation
#endif
