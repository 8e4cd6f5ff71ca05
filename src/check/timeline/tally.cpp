#include "check/timeline/tally.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace iabc::moving {
namespace {

constexpr double chart_spans = timeline_chart_spans;

}  // namespace

Tally::Tally(Timeline& timeline, const Snapshots& snapshots) : timeline_(timeline) {
  timeline.first = timeline.last = snapshots.first();
  const double length = snapshots.last().value - snapshots.first().value;
  // The last snapshot is drawn as long as the others are on average.
  timeline.chart_end = snapshots.last().value +
                       (snapshots.size() > 1 ? length / static_cast<double>(snapshots.size() - 1) : 1);
}

// The latest snapshot touches every span from the one that it began in.
void Tally::paint_until(double time) {
  const auto spans_before = [&](double at) {
    const double share = (at - timeline_.first.value) / (timeline_.chart_end - timeline_.first.value);
    return share > 0 ? std::min(share, 1.0) * chart_spans : 0;
  };
  const auto first =
      static_cast<std::size_t>(std::min(spans_before(timeline_.last.value) + 1e-6, chart_spans - 1));
  const auto end = std::max(static_cast<std::size_t>(std::ceil(spans_before(time) - 1e-6)), first + 1);
  std::vector<Level>& chart = timeline_.chart;
  if (first < chart.size())
    chart[first] = {std::min(chart[first].proved, latest_.proved),
                    std::min(chart[first].at_most, latest_.at_most)};
  if (chart.size() < end) chart.resize(end, latest_);
}

bool Tally::add(const Moment& time, Level level) {
  const bool is_first = timeline_.snapshots++ == 0;
  if (!is_first) paint_until(time.value);
  timeline_.last = time;
  latest_ = level;
  ++timeline_.levels[level.proved];
  const bool is_record = is_first || level.at_most < timeline_.least.at_most;
  timeline_.least.proved = timeline_.levels.begin()->first;
  if (is_record) {
    timeline_.least.at_most = level.at_most;
    timeline_.outages.clear();
    timeline_.outage_count = timeline_.snapshots_in_outages = 0;
    open_.reset();
  }
  if (level.at_most == (timeline_.inquiry.asks_verdict() ? 0 : timeline_.least.at_most)) {
    if (!open_) open_ = Outage{time, time, std::nullopt};
    open_->last = time;
    ++open_->snapshots;
  } else if (open_) {
    open_->over = time;
    close_outage();
  }
  return is_record;
}

void Tally::close_outage() {
  if (!open_) return;
  ++timeline_.outage_count;
  timeline_.snapshots_in_outages += open_->snapshots;
  timeline_.outages.push_back(*std::exchange(open_, std::nullopt));
  if (timeline_.outages.size() == 2 * max_listed_outages) keep_longest(timeline_.outages, max_listed_outages);
}

void keep_longest(std::vector<Outage>& outages, std::size_t count) {
  std::ranges::stable_sort(outages, std::greater<>(), &Outage::duration);
  outages.resize(std::min(outages.size(), count));
  std::ranges::sort(outages, {}, [](const Outage& outage) { return outage.first.value; });
}

void Tally::finish() {
  close_outage();
  keep_longest(timeline_.outages, max_listed_outages);
  if (timeline_.snapshots > 0)
    paint_until(timeline_.interrupted ? timeline_.last.value : timeline_.chart_end);
}

}  // namespace iabc::moving
