#include "simulate/rules/whole_round.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <memory>

#include "simulate/rules/row_kernel.hpp"
#include "simulate/rules/whole_rule.hpp"

namespace iabc::simulation {

/// The states' rows, and whether the kernels can take each. Where memory allows, they are copied to start on
/// a line, an odd number of lines apart: a load then splits no line, and rows do not evict each other.
template <class Real>
class CheckedRows {
 public:
  CheckedRows(std::span<const Real> states, std::size_t size)
      : width_(states.size() / size), given_{states.data(), width_}, is_wild_(size) {
    constexpr std::size_t most_copied_bytes = std::size_t{30} << 20U;
    constexpr std::size_t huge_page = std::size_t{2} << 20U;
    const std::size_t lines = (width_ * sizeof(Real) + line_bytes - 1) / line_bytes | 1U;
    const std::size_t bytes = size * lines * line_bytes;
    if (lines < 8 || bytes > most_copied_bytes) return;
    const std::size_t alignment = bytes >= huge_page ? huge_page : line_bytes;
    std::size_t room = bytes + alignment;
    room_ = std::make_unique_for_overwrite<std::byte[]>(room);
    void* start = room_.get();
    std::align(alignment, bytes, start, room);
    if (alignment == huge_page) ::madvise(start, bytes, MADV_HUGEPAGE);
    copy_ = {static_cast<Real*>(start), lines * line_bytes / sizeof(Real)};
  }

  void check(NodeId first, NodeId end) {
    if (room_)
      return copy_columns(CopyJob<Real>{given_, copy_, width_, largest_tame<Real>, is_wild_.data()}, first,
                          end);
    for (NodeId node = first; node < end; ++node)
      is_wild_[node] = simulation::is_tame(std::span(row(node), width_)) ? 0 : 1;
  }
  const Real* row(NodeId node) const { return room_ ? copy_.row(node) : given_.row(node); }
  bool is_tame(NodeId node) const { return is_wild_[node] == 0; }

 private:
  std::size_t width_;
  Columns<const Real> given_;
  std::unique_ptr<std::byte[]> room_;
  Columns<Real> copy_{};
  std::vector<std::uint8_t> is_wild_;
};

namespace {

std::size_t shares_for(const RuleInUse& rule, std::size_t width, Workers& workers) {
  // Less than this is over before another thread has woken up.
  constexpr std::size_t steps_per_share = 200'000;
  const std::size_t size = rule.network().node_count();
  const std::size_t steps_per_link = std::max(width, rule.entry().steps_per_link);
  const std::size_t most = (rule.network().link_count() + size) * steps_per_link / steps_per_share;
  return most < 2 || rule.options().has_function() ? 1 : std::min<std::size_t>({workers.count(), most, size});
}

}  // namespace

template <class Real>
void advance_whole(const RuleInUse& rule, std::span<const Real> states, std::span<Real> next,
                   Workers& workers, const Deadline* stop) {
  // A node whose rows fit this is finished before the next, so that it reads them from memory once.
  constexpr std::size_t cache_bytes = std::size_t{1} << 19U;
  const std::size_t size = rule.network().node_count();
  const std::size_t width = states.size() / size;
  const std::size_t shares = shares_for(rule, width, workers);
  const auto border = [&](std::size_t share) { return static_cast<NodeId>(size * share / shares); };
  CheckedRows<Real> table(states, size);
  workers.for_each(shares, [&](std::size_t share) { table.check(border(share), border(share + 1)); });
  workers.for_each(shares, [&](std::size_t share) {
    WholeRule<Real> whole(rule, width, stop);
    std::vector<const Real*> rows;
    for (NodeId node = border(share); node < border(share + 1); ++node) {
      // The rows have pushed the network out of the cache.
      if (node + 2 < size) __builtin_prefetch(rule.network().senders(node + 2).data());
      rows.clear();
      bool are_tame = table.is_tame(node);
      for (const NodeId sender : rule.network().senders(node)) {
        rows.push_back(table.row(sender));
        are_tame &= table.is_tame(sender);
      }
      whole.add(node, table.row(node), rows, are_tame, &next[node * width]);
      const bool fits = width <= block_columns || rows.size() * width * sizeof(Real) <= cache_bytes;
      if (fits && !rule.options().batch) whole.run();
    }
    whole.run();
  });
}

template void advance_whole(const RuleInUse&, std::span<const float>, std::span<float>, Workers&,
                            const Deadline*);
template void advance_whole(const RuleInUse&, std::span<const double>, std::span<double>, Workers&,
                            const Deadline*);

}  // namespace iabc::simulation
