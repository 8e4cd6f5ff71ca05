#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/times.hpp"
#include "show/present/timeline_answer.hpp"
#include "show/report/figures.hpp"

namespace iabc::report {
namespace {

class TimelineChart {
 public:
  TimelineChart(const Timeline& timeline, double width)
      : timeline_(timeline), width_(width), right_(width - 24) {
    for (const Level level : timeline.chart) {
      lowest_ = std::min(lowest_, level.proved);
      highest_ = std::max(highest_, level.at_most);
    }
  }

  std::string draw() && {
    const std::string title = present::level_title(timeline_.inquiry);
    svg_ = open_svg(width_, height, title + ", by time", plot_area(left, right_, top, bottom));
    svg_ += fmt::format(
        R"(<text x="12" y="20" font-size="{:.1f}" font-weight="bold">{}</text><g font-size="13">)",
        std::min(15.0, 1.55 * width_ / static_cast<double>(title.size())), title);
    shade_weakest();
    draw_axes();
    const bool has_doubt =
        std::ranges::any_of(timeline_.chart, [](Level level) { return level.proved != level.at_most; });
    if (has_doubt)
      draw_steps(&Level::at_most, fmt::format(R"(stroke="{}" stroke-dasharray="4 3")", colour::orange));
    draw_steps(&Level::proved, fmt::format(R"(stroke="{}")", colour::blue));
    if (has_doubt)
      svg_ += fmt::format(R"(<text x="{}" y="38" text-anchor="end">solid: proved; dashed: at most</text>)",
                          right_);
    mark_weakest();
    return svg_ + "</g></svg>\n";
  }

 private:
  static constexpr double height = 240;
  static constexpr double left = 84;
  static constexpr double top = 60;
  static constexpr double bottom = height - 46;

  double x_of_time(double time) const {
    const double share = (time - timeline_.first.value) / (timeline_.chart_end - timeline_.first.value);
    return left + (right_ - left) * (share > 0 ? std::min(share, 1.0) : 0);
  }
  double x_of_span(std::size_t span) const {
    return left + (right_ - left) * static_cast<double>(span) / timeline_chart_spans;
  }
  double y(std::int64_t level) const {
    return bottom - 14 -
           (bottom - top - 24) * static_cast<double>(level - lowest_) /
               static_cast<double>(highest_ - lowest_);
  }

  void shade_weakest() {
    const std::vector<Level>& chart = timeline_.chart;
    const auto is_weakest = [&](Level level) {
      return timeline_.weakest && level.at_most == timeline_.least.at_most;
    };
    const bool fails = timeline_.inquiry.asks_verdict() || timeline_.least.at_most < 0;
    for (auto first = std::ranges::find_if(chart, is_weakest); first != chart.end();
         first = std::find_if(first, chart.end(), is_weakest)) {
      const double from = x_of_span(first - chart.begin());
      first = std::find_if_not(first, chart.end(), is_weakest);
      svg_ +=
          fmt::format(R"(<path d="M{:.1f} {}H{:.1f}V{}H{:.1f}z" fill="{}" opacity="0.14"/>)", from, top,
                      x_of_span(first - chart.begin()), bottom, from, fails ? colour::red : colour::faint);
    }
  }

  /// Dates are too long for more than a few, and fall on whole minutes, hours or days.
  std::vector<std::pair<double, std::string>> time_ticks() const {
    const double first = timeline_.first.value;
    const double length = timeline_.chart_end - first;
    std::vector<std::pair<double, std::string>> named;
    if (!timeline_.first.is_date) {
      for (const double time : ticks({first, timeline_.chart_end}, 1e-300))
        named.emplace_back(time, fmt::format("{:.14g}", time));
      return named;
    }
    const double most = width_ < 600 ? 1.1 : 4;
    constexpr std::array units{0.001, 0.01, 0.1, 1.0, 10.0, 60.0, 600.0, 3600.0, 21'600.0, 86'400.0};
    const double unit = *std::ranges::find_if(units.rbegin(), units.rend() - 1,
                                              [&](double each) { return each <= length / most; });
    const double step = std::max(std::ceil(length / most / unit), 1.0) * unit;
    for (int tick = 0; tick < 5; ++tick) {
      const double time = std::ceil(first / unit) * unit + tick * step;
      if (time > timeline_.chart_end) break;
      named.emplace_back(time,
                         to_string(IsoTime{time, unit < units.back(), timeline_.first.text.ends_with('Z')}));
    }
    return named;
  }

  void draw_axes() {
    for (std::int64_t level = lowest_; level <= highest_; level += 1 + (highest_ - lowest_) / 9) {
      svg_ += fmt::format(
          R"(<path d="M{} {:.1f}H{}" stroke="#e3e7ec"/><text x="{}" y="{:.1f}" text-anchor="end">{}</text>)",
          left, y(level), right_, left - 6, y(level) + 4, present::level_name(timeline_, level));
    }
    for (const auto& [time, name] : time_ticks()) {
      const double x = x_of_time(time);
      svg_ += fmt::format(
          R"(<path d="M{0:.1f} {1}v4" stroke="{2}"/><text x="{0:.1f}" y="{3}" text-anchor="{4}">{5}</text>)",
          x, bottom, colour::ink, bottom + 18,
          x + 3.6 * static_cast<double>(name.size()) > width_ ? "end" : "middle", name);
    }
    svg_ += fmt::format(
        R"(<text x="{}" y="{}" text-anchor="middle">time</text><path d="M{} {}V{}H{}" fill="none" stroke="{}"/>)",
        (left + right_) / 2, bottom + 37, left, top, bottom, right_, colour::ink);
  }

  void draw_steps(std::int64_t Level::*bound, const std::string& style) {
    const std::vector<Level>& chart = timeline_.chart;
    if (chart.empty()) return;
    svg_ += fmt::format(R"(<path fill="none" stroke-width="2" {} d="M{} {:.1f})", style, left,
                        y(chart[0].*bound));
    for (std::size_t span = 1; span < chart.size(); ++span) {
      if (chart[span].*bound != chart[span - 1].*bound)
        svg_ += fmt::format("H{:.1f}V{:.1f}", x_of_span(span), y(chart[span].*bound));
    }
    svg_ += fmt::format(R"(H{:.1f}"/>)", x_of_span(chart.size()));
  }

  void mark_weakest() {
    if (!timeline_.weakest) return;
    const Moment time = timeline_.weakest->network.origin().time.value_or(Moment());
    const double x = x_of_time(time.value);
    const bool on_the_left = x < (left + right_) / 2;
    svg_ += fmt::format(
        R"(<path d="M{0:.1f} {1}l-5 -9h10z" fill="{2}"/><text x="{3:.1f}" y="{4}" text-anchor="{5}" fill="{2}">weakest, at time {6}</text>)",
        x, top - 2, colour::red, x + (on_the_left ? 9 : -9), top - 4, on_the_left ? "start" : "end",
        time.text);
  }

  const Timeline& timeline_;
  double width_;
  double right_;
  std::int64_t lowest_ = 0;
  std::int64_t highest_ = 1;
  std::string svg_;
};

}  // namespace

std::string timeline_figure(const Timeline& timeline, double width) {
  return TimelineChart(timeline, width).draw();
}

}  // namespace iabc::report
