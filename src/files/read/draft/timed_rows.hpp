// What a reader finds in a file of snapshots, in the order of time.
#pragma once

#include <array>
#include <functional>

#include "core/support/spool.hpp"
#include "files/read/draft/clock.hpp"
#include "files/read/draft/weights.hpp"

namespace iabc::reading {

/// When something is there. Both ends count, and may be infinite.
struct Period {
  double start = -HUGE_VAL;
  double end = HUGE_VAL;
  /// A point in time says nothing of what comes after it, and an interval says that it is over.
  bool is_interval = true;

  static Period at(double time) { return {time, time, false}; }
};

struct TimedRow {
  /// A `mark` only says that there is a snapshot.
  enum class Kind : std::uint8_t { mark, one_way, two_way, position };
  double time;
  /// A position's coordinates, or else the period's end and a link's weight.
  std::array<double, 3> values;
  /// A position's node is `from`.
  Link link;
  std::uint32_t line;
  Kind kind;
  bool is_interval;

  double end() const { return is_interval ? values[0] : time; }
  double weight() const { return values[1]; }
  bool operator<(const TimedRow& other) const { return time < other.time; }
};

class TimedRows {
 public:
  /// Applies to what is added from now on.
  void set_period(Period period, std::size_t line) {
    period_ = period;
    line_ = static_cast<std::uint32_t>(std::min<std::size_t>(line, ~std::uint32_t{0}));
    has_intervals |= period.is_interval;
  }
  void add_mark() { add(TimedRow::Kind::mark, {}, {period_.end}); }
  void add_link(Link link, bool two_way, double weight) {
    add(two_way ? TimedRow::Kind::two_way : TimedRow::Kind::one_way, link, {period_.end, weight});
  }
  void add_position(NodeId node, Position at) {
    add(TimedRow::Kind::position, {node, 0}, {at.x, at.y, at.z});
  }

  Clock clock;
  Spool<TimedRow> spool;
  bool has_intervals = false;
  /// Some link runs one way only because nothing says otherwise.
  bool direction_is_assumed = false;
  /// What each snapshot asks of the weights in it.
  WeightBounds bounds;
  /// Gives the rest of a table whose text is only its start; see Table::continue_with.
  std::function<std::string_view()> more;

 private:
  void add(TimedRow::Kind kind, Link link, std::array<double, 3> values) {
    spool.add({period_.start, values, link, line_, kind, period_.is_interval});
  }

  Period period_;
  std::uint32_t line_ = 0;
};

}  // namespace iabc::reading
