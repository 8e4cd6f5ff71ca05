#include "simulate/rules/tiles.hpp"

#include <algorithm>
#include <limits>
#include <memory>

#include "core/network/degrees.hpp"
#include "simulate/rules/column_kernel.hpp"
#include "simulate/rules/plain_rule.hpp"
#include "simulate/rules/whole_round.hpp"

namespace iabc::simulation {
namespace {

/// Longer rows copy faster, and shorter ones stay closer in the cache; the speed hardly depends on it.
constexpr std::size_t tile_bytes = std::size_t{1} << 20U;
/// Less than this is over before another thread has woken up.
constexpr std::size_t values_per_share = 400'000;
/// With a greater trim a tile takes long, so it is done in stretches with a look at the clock between them.
constexpr std::uint32_t most_quick_trim = 8;
constexpr std::size_t links_in_stretch = 2000;
/// Beyond it, the plain rule's heaps are quicker.
constexpr std::uint32_t most_trim_in_tiles = 1000;

template <class Real>
class Tiles {
 public:
  Tiles(const Network& network, const RuleInUse& rule, std::span<const Real> states, std::span<Real> next,
        const Deadline* stop)
      : stop_(stop),
        network_(network),
        rule_(rule),
        states_(states.data()),
        next_(next.data()),
        size_(static_cast<NodeId>(network.node_count())),
        width_(states.size() / size_),
        largest_(std::numeric_limits<Real>::max() / 4 /
                 static_cast<Real>(in_degree_extremes(network).greatest + 1)) {
    // Rows of an odd number of lines spread evenly over the cache.
    const std::size_t bytes = std::min(tile_bytes, states.size_bytes() / 8);
    const std::size_t lines = std::clamp<std::size_t>(bytes / line_bytes / size_, 3, 33) | 1U;
    const std::size_t lanes = column_lanes<Real>();
    stride_ = std::min(lines * line_bytes / sizeof(Real), (width_ + lanes - 1) / lanes * lanes);
  }

  void advance(Workers& workers) const {
    const std::size_t tiles = (width_ + stride_ - 1) / stride_;
    const std::size_t work = (network_.link_count() + size_) * std::max(width_, stride_);
    const std::size_t threads =
        work < 2 * values_per_share ? 1 : std::min<std::size_t>(workers.count(), work / values_per_share);
    // A thread has a tile of its own only if that is small beside the states, which bounds the memory.
    if (tiles < 3 * threads) return advance(0, tiles, workers, threads == 1 ? 1 : 4 * threads);
    workers.for_each(threads, [&](std::size_t thread) {
      Workers alone(1);
      advance(tiles * thread / threads, tiles * (thread + 1) / threads, alone, 1);
    });
  }

 private:
  void advance(std::size_t first_tile, std::size_t end_tile, Workers& workers, std::size_t shares) const {
    std::vector<Real> room(size_ * stride_ + line_bytes / sizeof(Real));
    void* start = room.data();
    std::size_t bytes = room.size() * sizeof(Real);
    auto* const tile =
        static_cast<Real*>(std::align(line_bytes, size_ * stride_ * sizeof(Real), start, bytes));
    std::vector<std::uint8_t> is_wild(size_);
    const auto border = [&](std::size_t share) { return static_cast<NodeId>(size_ * share / shares); };
    for (std::size_t first = first_tile * stride_; first < std::min(end_tile * stride_, width_);
         first += stride_) {
      const std::size_t count = std::min(stride_, width_ - first);
      const CopyJob<Real> copy{{states_ + first, width_}, {tile, stride_}, count, largest_, is_wild.data()};
      workers.for_each(shares,
                       [&](std::size_t share) { copy_columns(copy, border(share), border(share + 1)); });
      const bool any_wild = std::ranges::count(is_wild, 1) > 0;
      const ColumnJob<Real> job{network_, rule_.entry().trimming, rule_.entry().trim(rule_.faults_of(0)),
                                count,    {tile, stride_},        {next_ + first, width_}};
      workers.for_each(shares, [&](std::size_t share) {
        update_in_stretches(job, border(share), border(share + 1));
        if (any_wild) redo_wild(is_wild, border(share), border(share + 1), first, first + count);
      });
    }
  }

  void update_in_stretches(const ColumnJob<Real>& job, NodeId first, NodeId end) const {
    if (job.trim <= most_quick_trim) return update_columns(job, first, end);
    Watch watch(stop_);
    for (NodeId last = first; last < end; first = last) {
      std::size_t links = 0;
      while (last < end && links < links_in_stretch) links += network_.in_degree(last++);
      update_columns(job, first, last);
      watch.spend(links * job.trim * job.count / 8);
    }
  }

  void redo_wild(const std::vector<std::uint8_t>& is_wild, NodeId first, NodeId end, std::size_t first_column,
                 std::size_t end_column) const {
    PlainRule<Real> plain(rule_, width_, stop_);
    const auto wild = [&](NodeId node) { return is_wild[node] != 0; };
    for (NodeId node = first; node < end; ++node) {
      if (wild(node) || std::ranges::any_of(network_.senders(node), wild))
        plain.update(node, first_column, end_column, states_, {}, next_);
    }
  }

  const Deadline* stop_;
  const Network& network_;
  const RuleInUse& rule_;
  const Real* states_;
  Real* next_;
  NodeId size_;
  std::size_t width_;
  Real largest_;
  /// The columns of a tile.
  std::size_t stride_ = 0;
};

}  // namespace

template <class Real>
void advance_vectors(const RuleInUse& rule, std::span<const Real> states, std::span<Real> next,
                     Workers& workers, const Deadline* stop) {
  if (states.empty()) return;
  if (rule.is_whole()) return advance_whole(rule, states, next, workers, stop);
  const Network& network = rule.network();
  if (rule.has_kernel() && rule.entry().trim(rule.faults_of(0)) <= most_trim_in_tiles)
    return Tiles<Real>(network, rule, states, next, stop).advance(workers);
  const std::size_t width = states.size() / network.node_count();
  PlainRule<Real> plain(rule, width, stop);
  for (NodeId node = 0; node < network.node_count(); ++node)
    plain.update(node, 0, width, states.data(), {}, next.data());
}

template void advance_vectors(const RuleInUse&, std::span<const float>, std::span<float>, Workers&,
                              const Deadline*);
template void advance_vectors(const RuleInUse&, std::span<const double>, std::span<double>, Workers&,
                              const Deadline*);

}  // namespace iabc::simulation
