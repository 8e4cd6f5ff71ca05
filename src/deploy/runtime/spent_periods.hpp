// The periods that a node must not play, whatever its clock says, since their packets may be replays.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace iabc::runtime {

class SpentPeriods {
 public:
  /// The node has played it.
  void add(std::uint64_t period) {
    spans_.insert(std::ranges::upper_bound(spans_, period, {}, &Span::first), {period, period});
    for (std::size_t index = spans_.size() - 1; index > 0; --index) {
      if (spans_[index].first > spans_[index - 1].last + 1 && (index > 1 || spans_.size() <= most_spans))
        continue;
      spans_[index - 1].last = std::max(spans_[index - 1].last, spans_[index].last);
      spans_.erase(spans_.begin() + static_cast<std::ptrdiff_t>(index));
    }
  }

  /// A sender was heard in it, so the clock was right and all before it are past. A node that heard nobody
  /// may have had a clock that was ahead, and may go back to periods that it has not played.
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
