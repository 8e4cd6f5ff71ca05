#include "files/read/formats/gexf_periods.hpp"

#include <algorithm>

#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc::reading {

GexfPeriods::GexfPeriods(pugi::xml_node graph, const Text& text, Clock& clock) : text_(text), clock_(clock) {
  read_attributes(graph);
  graph.find_node([&](pugi::xml_node element) {
    found_.clear();
    if (is_one_of(local_name(element), {"node", "edge", "attvalue", "spell", "slice"}))
      read_attributes(element);
    return false;
  });
}

void GexfPeriods::read_attributes(pugi::xml_node element) try {
  read_timestamps(element.attribute("timestamp").value());
  read_timestamps(element.attribute("timestamps").value());
  read_intervals(element.attribute("intervals").value());
  const auto open_start = attribute_of(element, "startopen");
  const auto open_end = attribute_of(element, "endopen");
  const auto start = open_start ? open_start : attribute_of(element, "start");
  const auto end = open_end ? open_end : attribute_of(element, "end");
  if (start || end)
    add_interval(start.value_or(""), open_start.has_value(), end.value_or(""), open_end.has_value());
} catch (const InputError& error) {
  text_.fail_at(offset_of(element), error.parts().cause);
}

void GexfPeriods::add_interval(std::string_view start, bool open_start, std::string_view end, bool open_end) {
  const auto bound = [&](std::string_view field, double unbounded) {
    field = trimmed(field);
    return field.empty() || parse_number(field) == unbounded ? unbounded : clock_.read(field);
  };
  Period period{bound(start, -HUGE_VAL), bound(end, HUGE_VAL)};
  if (period.end < period.start) throw InputError("this ends before it starts");
  says_time_ = true;
  const bool is_empty = (open_start || open_end) && period.start == period.end;
  period.start += open_start ? clock_.tick() : 0;
  period.end -= open_end ? clock_.tick() : 0;
  if (!is_empty && period.start <= period.end) found_.push_back(period);
}

// As in <[1, 2]>.
void GexfPeriods::read_timestamps(std::string_view list) {
  while (!list.empty()) {
    const std::string_view field = list.substr(0, list.find_first_of("<>[],;"));
    if (!trimmed(field).empty()) found_.push_back(Period::at(clock_.read(trimmed(field))));
    list.remove_prefix(std::min(field.size() + 1, list.size()));
    says_time_ = true;
  }
}

// As in <[1, 2]; [4, 5)>.
void GexfPeriods::read_intervals(std::string_view list) {
  for (std::size_t open = list.find_first_of("[("); open != std::string_view::npos;
       open = list.find_first_of("[(")) {
    const std::size_t comma = list.find(',', open);
    const std::size_t close = list.find_first_of("])", open);
    if (close == std::string_view::npos || comma > close)
      throw InputError("an interval needs a start, a comma and an end, in brackets");
    add_interval(list.substr(open + 1, comma - open - 1), list[open] == '(',
                 list.substr(comma + 1, close - comma - 1), list[close] == ')');
    list.remove_prefix(close);
  }
}

std::optional<Periods> GexfPeriods::of(pugi::xml_node element) {
  found_.clear();
  says_time_ = false;
  const auto read = [&](pugi::xml_node part) { read_attributes(part); };
  for_each_child(element, "spells", [&](pugi::xml_node list) { for_each_child(list, "spell", read); });
  for_each_child(element, "slices", [&](pugi::xml_node list) { for_each_child(list, "slice", read); });
  // Beside spells, an element's own start and end only say what they span.
  if (!says_time_) read(element);
  if (!says_time_) return std::nullopt;
  std::ranges::sort(found_, {}, &Period::start);
  Periods joined;
  for (const Period& period : found_) {
    if (joined.empty() || period.start > joined.back().end) {
      joined.push_back(period);
    } else if (period.end > joined.back().end) {
      joined.back() = {joined.back().start, period.end};
    }
  }
  return joined;
}

Periods GexfPeriods::gaps_between(Periods periods) const {
  std::ranges::sort(periods, {}, &Period::start);
  Periods gaps;
  double start = -HUGE_VAL;
  const auto add = [&](double end) {
    if (start < end || (start == end && clock_.tick() > 0 && std::isfinite(start)))
      gaps.push_back({start, end});
  };
  for (const Period& period : periods) {
    add(period.start - clock_.tick());
    start = std::max(start, period.end + clock_.tick());
  }
  add(HUGE_VAL);
  return gaps;
}

Periods GexfPeriods::shared(const Periods& first, const Periods& second) const {
  Periods both;
  for (const Period& one : first) {
    for (auto other = std::ranges::lower_bound(second, one.start, {}, &Period::end);
         other != second.end() && other->start <= one.end; ++other) {
      const Period period{std::max(one.start, other->start), std::min(one.end, other->end),
                          one.is_interval && other->is_interval};
      const bool only_touch = period.start == period.end && one.start < one.end && other->start < other->end;
      if (!only_touch || clock_.tick() > 0) both.push_back(period);
    }
  }
  return both;
}

}  // namespace iabc::reading
