// When the parts of a dynamic GEXF graph exist, in the forms of versions 1.1 to 1.3.
#pragma once

#include "files/read/draft/timed_rows.hpp"
#include "files/text/xml.hpp"

namespace iabc::reading {

/// In order, and none overlaps another.
using Periods = std::vector<Period>;

class GexfPeriods {
 public:
  /// Shows the clock every time in the graph, since what an end means depends on whether time goes in ticks.
  GexfPeriods(pugi::xml_node graph, const Text& text, Clock& clock);

  /// Nothing if the element says no time, and so exists always.
  std::optional<Periods> of(pugi::xml_node element);
  Periods shared(const Periods& first, const Periods& second) const;
  /// All the other times. The periods may be in any order, and overlap.
  Periods gaps_between(Periods periods) const;

 private:
  void read_attributes(pugi::xml_node element);
  void read_timestamps(std::string_view list);
  void read_intervals(std::string_view list);
  void add_interval(std::string_view start, bool open_start, std::string_view end, bool open_end);

  const Text& text_;
  Clock& clock_;
  Periods found_;
  bool says_time_ = false;
};

}  // namespace iabc::reading
