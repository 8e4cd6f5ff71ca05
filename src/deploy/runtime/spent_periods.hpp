// The periods that a node must not play, whatever its clock says, since their packets may be replays.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace iabc::runtime {

class SpentPeriods {
 public:
  /// The node has played it, and had not before.
  void add(std::uint64_t period) {
    spans_.insert(std::ranges::upper_bound(spans_, period, {}, &Span::first), {period, period});
    // Spans that touch are joined, and so are the nearest two of too many.
    while (spans_.size() > 1) {
      const auto gap_after = [](const Span& span) { return (&span + 1)->first - span.last; };
      const auto nearest = std::ranges::min_element(spans_.begin(), spans_.end() - 1, {}, gap_after);
      if (gap_after(*nearest) > 1 && spans_.size() <= most_spans) return;
      nearest->last = (nearest + 1)->last;
      spans_.erase(nearest + 1);
    }
  }

  /// More than f senders were heard in it, so the clock was right and all before it are past. A node that
  /// heard fewer may have had a clock that was ahead, and may go back to periods that it has not played.
  void add_all_up_to(std::uint64_t period) { floor_ = std::max(floor_, period); }

  std::uint64_t first_free_from(std::uint64_t period) const {
    period = std::max(period, floor_ + 1);
    for (const Span& span : spans_) {
      if (span.first <= period && period <= span.last) period = span.last + 1;
    }
    return period;
  }

 private:
  static constexpr std::size_t most_spans = 32;
  struct Span {
    std::uint64_t first;
    std::uint64_t last;
  };

  std::vector<Span> spans_;
  std::uint64_t floor_ = 0;
};

}  // namespace iabc::runtime
