#include "simulate/rules/row_kernel.hpp"

#include <algorithm>
#include <cmath>

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/rules/row_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simulate/rules/lines-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

/// So many rows stream side by side. More would evict each other where rows lie whole pages apart.
constexpr std::size_t streams = 4;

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

/// Writes a line for each row, with the squares of its way to `centre` added up by lane. With weights, it
/// also writes the pull.
template <bool has_weights, class Real>
HWY_INLINE void square_by_lanes(const RowJob<Real>& job, const Real* centre, const double* weights,
                                Real* lines) {
  const Line<Real> tag;
  constexpr std::size_t line = line_bytes / sizeof(Real);
  constexpr std::size_t lanes = hn::MaxLanes(tag);
  constexpr std::size_t parts = line / lanes;
  const auto [own, all_rows, count, pull] = job;
  if (has_weights) std::fill_n(pull, count, 0);
  for (std::size_t first = 0; first < all_rows.size(); first += streams, lines += streams * line) {
    const Real* rows[streams];
    hn::Vec<Line<Real>> by[streams];
    hn::Vec<Line<Real>> totals[parts][streams];
#pragma GCC unroll 4
    for (std::size_t stream = 0; stream < streams; ++stream) {
      const bool exists = first + stream < all_rows.size();
      rows[stream] = exists ? all_rows[first + stream] : centre;
      by[stream] = hn::Set(tag, has_weights && exists ? static_cast<Real>(weights[first + stream]) : 0);
#pragma GCC unroll 4
      for (std::size_t part = 0; part < parts; ++part) totals[part][stream] = hn::Zero(tag);
    }
    for (std::size_t column = 0; column < count; column += line) {
#pragma GCC unroll 4
      for (std::size_t part = 0; part < parts; ++part) {
        const std::size_t place = column + part * lanes;
        const auto from = hn::LoadU(tag, centre + place);
        auto way = has_weights ? hn::LoadU(tag, pull + place) : from;
#pragma GCC unroll 4
        for (std::size_t stream = 0; stream < streams; ++stream) {
          const auto apart = hn::Sub(from, hn::LoadU(tag, rows[stream] + place));
          totals[part][stream] = hn::MulAdd(apart, apart, totals[part][stream]);
          way = hn::MulAdd(apart, by[stream], way);
        }
        if (has_weights) hn::StoreU(way, tag, pull + place);
      }
    }
#pragma GCC unroll 16
    for (std::size_t index = 0; index < streams * parts; ++index)
      hn::StoreU(totals[index % parts][index / parts], tag, lines + index * lanes);
  }
}

template <class Real>
HWY_INLINE void add_up_lines(std::size_t count, Real* lines, double* sums) {
  constexpr std::size_t line = line_bytes / sizeof(Real);
  for (std::size_t link = 0; link < count; ++link, lines += line) {
#pragma GCC unroll 4
    for (std::size_t half = line / 2; half > 0; half /= 2) {
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < half; ++lane) lines[lane] += lines[lane + half];
    }
    sums[link] += lines[0];
  }
}

/// Until the last pass, `out` gets the way back to `own`.
template <bool is_last, class Real>
HWY_INLINE void add_ways(const RowJob<Real>& job, const Real* const (&rows)[streams],
                         const Real (&shares)[streams], const Real* so_far, Real factor, Real* out) {
  const Line<Real> tag;
  const auto [own_row, all_rows, count, next] = job;
  const Real* const from[streams]{rows[0], rows[1], rows[2], rows[3]};
  const hn::Vec<Line<Real>> by[streams]{hn::Set(tag, shares[0]), hn::Set(tag, shares[1]),
                                        hn::Set(tag, shares[2]), hn::Set(tag, shares[3])};
#pragma GCC unroll 2
  for (std::size_t column = 0; column < count; column += hn::Lanes(tag)) {
    const auto own = hn::LoadU(tag, own_row + column);
    auto way = hn::Mul(hn::LoadU(tag, so_far + column), hn::Set(tag, factor));
#pragma GCC unroll 4
    for (std::size_t stream = 0; stream < streams; ++stream)
      way = hn::MulAdd(hn::Sub(own, hn::LoadU(tag, from[stream] + column)), by[stream], way);
    hn::StoreU(is_last ? hn::Sub(own, way) : way, tag, out + column);
  }
}

template <class Real>
void mix(const RowJob<Real>& job, Blend blend, Real* out) {
  std::size_t link = 0;
  const auto pass_over_zeros = [&] {
    while (link < job.rows.size() && blend.shares[link] == 0) ++link;
    return link < job.rows.size();
  };
  const Real* so_far = blend.of_pull != 0 ? job.next : job.own;
  for (auto factor = static_cast<Real>(blend.of_pull);; factor = 1, so_far = out) {
    const Real* rows[streams];
    Real shares[streams];
    for (std::size_t stream = 0; stream < streams; ++stream) {
      const bool has_more = pass_over_zeros();
      rows[stream] = has_more ? job.rows[link] : job.own;
      shares[stream] = has_more ? static_cast<Real>(blend.shares[link++]) : 0;
    }
    if (!pass_over_zeros()) return add_ways<true>(job, rows, shares, so_far, factor, out);
    add_ways<false>(job, rows, shares, so_far, factor, out);
  }
}

template <class Real>
void survey(const RowJob<Real>& job, const double* weights, Real* lines, double* sums) {
  square_by_lanes<true>(job, job.own, weights, lines);
  add_up_lines(job.rows.size(), lines, sums);
}

template <class Real>
void squares(const RowJob<Real>& job, Blend blend, Real* lines, double* sums) {
  alignas(line_bytes) Real centre[block_columns];
  mix(job, blend, centre);
  square_by_lanes<false>(job, centre, nullptr, lines);
  add_up_lines(job.rows.size(), lines, sums);
}

bool tame_doubles(std::span<const double> row) { return tame(row); }
bool tame_floats(std::span<const float> row) { return tame(row); }
void survey_doubles(const RowJob<double>& job, const double* weights, double* lines, double* sums) {
  survey(job, weights, lines, sums);
}
void survey_floats(const RowJob<float>& job, const double* weights, float* lines, double* sums) {
  survey(job, weights, lines, sums);
}
void square_doubles(const RowJob<double>& job, Blend blend, double* lines, double* sums) {
  squares(job, blend, lines, sums);
}
void square_floats(const RowJob<float>& job, Blend blend, float* lines, double* sums) {
  squares(job, blend, lines, sums);
}
void mix_doubles(const RowJob<double>& job, Blend blend) { mix(job, blend, job.next); }
void mix_floats(const RowJob<float>& job, Blend blend) { mix(job, blend, job.next); }

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "simulate/rules/dispatch.hpp"

namespace iabc::simulation {

bool is_tame(std::span<const double> row) { return IABC_DISPATCH(tame_doubles)(row); }
bool is_tame(std::span<const float> row) { return IABC_DISPATCH(tame_floats)(row); }
void survey_rows(const RowJob<double>& job, const double* weights, double* lines, double* sums) {
  IABC_DISPATCH(survey_doubles)(job, weights, lines, sums);
}
void survey_rows(const RowJob<float>& job, const double* weights, float* lines, double* sums) {
  IABC_DISPATCH(survey_floats)(job, weights, lines, sums);
}
void add_squares(const RowJob<double>& job, Blend blend, double* lines, double* sums) {
  IABC_DISPATCH(square_doubles)(job, blend, lines, sums);
}
void add_squares(const RowJob<float>& job, Blend blend, float* lines, double* sums) {
  IABC_DISPATCH(square_floats)(job, blend, lines, sums);
}
void mix_rows(const RowJob<double>& job, Blend blend) { IABC_DISPATCH(mix_doubles)(job, blend); }
void mix_rows(const RowJob<float>& job, Blend blend) { IABC_DISPATCH(mix_floats)(job, blend); }

}  // namespace iabc::simulation
#endif
