#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/markup.hpp"
#include "core/support/words.hpp"
#include "show/report/figures.hpp"

namespace iabc::report {
namespace {

using simulation::Range;

constexpr double chart_width = 400;
constexpr double chart_height = 300;

class Chart {
 public:
  struct Axis {
    std::string name;
    Range range;
    bool is_whole = false;
    /// The values are powers of ten.
    bool is_logarithmic = false;
  };
  static Axis rounds_of(const Recording& recording) {
    return {"round", {0, static_cast<double>(std::max<std::uint64_t>(recording.result.rounds, 1))}, true};
  }

  Chart(const std::string& title, const Axis& across, const Axis& up)
      : horizontal_(across.range),
        vertical_(up.range),
        svg_(open_svg(chart_width, chart_height, title + ", by " + across.name,
                      across.is_whole ? plot_area(left, right, top, bottom) : "")) {
    svg_ +=
        fmt::format(R"(<text x="12" y="20" font-size="15" font-weight="bold">{}</text><g font-size="13">)",
                    escape_markup(title));
    for (const double value : ticks(up.range, up.is_logarithmic ? 1 : 0)) {
      svg_ += fmt::format(
          R"(<path d="M{} {:.1f}H{}" stroke="#e3e7ec"/><text x="{}" y="{:.1f}" text-anchor="end">{}</text>)",
          left, y(value), right, left - 6, y(value) + 4,
          up.is_logarithmic ? fmt::format(R"(10<tspan dy="-5" font-size="10">{:.0f}</tspan>)", value)
                            : fmt::format("{:.6g}", value));
    }
    for (const double value : ticks(across.range, across.is_whole ? 1 : 0))
      svg_ += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{:.7g}</text>)", x(value),
                          bottom + 18, value);
    svg_ +=
        fmt::format(R"svg(<text transform="translate(14 {}) rotate(-90)" text-anchor="middle">{}</text>)svg",
                    (top + bottom) / 2, escape_markup(up.name));
    svg_ += fmt::format(
        R"(<text x="{}" y="{}" text-anchor="middle">{}</text></g><path d="M{} {}V{}H{}" fill="none" stroke="{}"/>)",
        (left + right) / 2, bottom + 37, escape_markup(across.name), left, top, bottom, right, colour::ink);
  }

  template <class PointOf>
  void path(const Recording& recording, PointOf point_of, const std::string& style) {
    svg_ += R"(<path fill="none" d=")";
    for (const Recording::Frame& frame : recording.frames) {
      const Point point = point_of(frame);
      svg_ += fmt::format("{}{:.1f} {:.1f}", frame.round == 0 ? 'M' : ' ', x(point.x), y(point.y));
    }
    svg_ += "\" " + style + "/>";
  }

  void dot(Point at, double radius, const char* fill) {
    svg_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}" stroke="{}"/>)", x(at.x), y(at.y),
                        radius, fill, colour::ink);
  }

  template <class Value>
  void line(const Recording& recording, Value value, const std::string& style) {
    path(
        recording,
        [&](const Recording::Frame& frame) {
          return Point{static_cast<double>(frame.round), value(frame)};
        },
        style);
  }

  /// A dotted level, named just above it.
  void level(double value, const char* name) {
    svg_ += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="{}" stroke-dasharray="1 3"/>)", left, y(value),
                        right, colour::ink);
    if (*name != 0) label(right - 4, y(value) - 4, "end", name, colour::ink);
  }

  void label(double at_x, double at_y, const char* anchor, std::string_view words, const char* colour) {
    svg_ += fmt::format(
        R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" font-size="13" fill="{}" stroke="#fff" stroke-width="3" paint-order="stroke">{}</text>)",
        at_x, at_y, anchor, colour, words);
  }

  double x(double value) const { return left + (right - left) * share_of(value, horizontal_); }
  double y(double value) const { return bottom - (bottom - top) * share_of(value, vertical_); }
  std::string finish() && { return svg_ + "</svg>\n"; }

 private:
  static constexpr double left = 60;
  static constexpr double right = chart_width - 16;
  static constexpr double top = 36;
  static constexpr double bottom = chart_height - 46;
  Range horizontal_;
  Range vertical_;
  std::string svg_;
};

template <class RangeOf>
Range padded_extent(std::initializer_list<const Recording*> recordings, RangeOf range_of) {
  Range all = range_of((*recordings.begin())->frames[0]);
  for (const Recording* recording : recordings) {
    for (const Recording::Frame& frame : recording->frames)
      all = {std::min(all.low, range_of(frame).low), std::max(all.high, range_of(frame).high)};
  }
  const double pad =
      all.high > all.low ? all.high / 12 - all.low / 12 : std::max(1.0, std::abs(all.low) / 12);
  return {std::max(all.low - pad, -1.79e308), std::min(all.high + pad, 1.79e308)};
}

std::string thin_line(const char* colour, std::size_t lines) {
  return fmt::format(R"(stroke="{}" stroke-width="1.3" opacity="{:.2f}")", colour,
                     std::clamp(4 / std::sqrt(static_cast<double>(lines)), 0.2, 0.9));
}

std::string axis_name(const std::string& column) {
  return (parse_count(column) ? "coordinate " : "") + shortened(printable(column), 24);
}

std::string paths_chart(const Recording& recording) {
  const std::vector<std::size_t> places = recording.plotted();
  const auto axis = [&](std::size_t number, double Point::*coordinate) {
    return Chart::Axis{axis_name(recording.axes[number]),
                       padded_extent({&recording}, [&](const Recording::Frame& frame) {
                         const auto [low, high] = std::ranges::minmax(frame.points, {}, coordinate);
                         return Range{low.*coordinate, high.*coordinate};
                       })};
  };
  Chart chart("Paths, from hollow to solid", axis(0, &Point::x), axis(1, &Point::y));
  for (const std::size_t place : places)
    chart.path(
        recording, [&](const Recording::Frame& frame) { return frame.points[place]; },
        thin_line(colour::blue, places.size()));
  for (const std::size_t place : places)
    chart.dot(recording.frames[0].points[place], places.size() > 60 ? 1.8 : 3, "#fff");
  for (const std::size_t place : places) chart.dot(recording.frames.back().points[place], 3, colour::ink);
  return std::move(chart).finish();
}

std::string values_chart(const Recording& recording, const std::string& title, const char* colour) {
  Chart chart(title, Chart::rounds_of(recording),
              {axis_name(recording.coordinate),
               padded_extent({&recording}, [](const Recording::Frame& frame) { return frame.range; })});
  const std::vector<std::size_t> places = recording.plotted();
  for (const std::size_t place : places)
    chart.line(
        recording, [&](const Recording::Frame& frame) { return frame.values[place]; },
        thin_line(colour, places.size()));
  const Range inputs = recording.frames[0].range;
  const bool apart = chart.y(inputs.low) - chart.y(inputs.high) > 16;
  chart.level(inputs.low, apart ? "lowest input" : "");
  chart.level(inputs.high, apart ? "highest input" : "");
  if (!apart) chart.label(chart.x(0) + 6, 46, "start", "dotted: the range of the inputs", colour::ink);
  return std::move(chart).finish();
}

std::string spread_chart(const Recording& run, const Recording& average, double epsilon) {
  const double goal = std::log10(epsilon);
  // A spread of 0 has no logarithm, and is drawn well below the goal.
  const auto level = [&](const Recording::Frame& frame) {
    return std::clamp(std::log10(frame.spread), goal - 3, 308.3);
  };
  const Range extent = padded_extent({&run, &average}, [&](const Recording::Frame& frame) {
    return Range{std::min(level(frame), goal), std::max(level(frame), goal)};
  });
  Chart chart("Spread: highest value minus lowest", Chart::rounds_of(run), {"", extent, true, true});
  chart.level(goal, "");
  chart.label(chart.x(0) + 6, chart.y(goal) - 4, "start", "agreement", colour::ink);
  chart.line(average, level,
             fmt::format(R"(stroke="{}" stroke-width="2" stroke-dasharray="6 4")", colour::red));
  chart.line(run, level, fmt::format(R"(stroke="{}" stroke-width="2.5")", colour::blue));
  const Recording::Frame& last = average.frames.back();
  const Recording::Frame& middle = run.frames[run.frames.size() / 2];
  chart.label(chart.x(static_cast<double>(last.round)), chart.y(level(last)) - 6, "end", "plain averaging",
              colour::red);
  chart.label(chart.x(static_cast<double>(middle.round)) - 6, chart.y(level(middle)) + 16, "end",
              to_string(run.result.rule), colour::blue);
  return std::move(chart).finish();
}

}  // namespace

std::string plot_area(double left, double right, double top, double bottom) {
  return fmt::format(R"( data-left="{}" data-right="{}" data-top="{}" data-bottom="{}")", left, right, top,
                     bottom);
}

std::vector<double> ticks(Range range, double least_step) {
  const double rough = std::max(range.high / 5 - range.low / 5, least_step);
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double step = power * (rough > 5 * power ? 10 : (rough > 2 * power ? 5 : (rough > power ? 2 : 1)));
  std::vector<double> values;
  for (int index = 0; index < 8; ++index) {
    const double value = (std::ceil(range.low / step) + index) * step + 0.0;
    if (value <= range.high) values.push_back(value);
  }
  return values;
}

std::vector<std::string> run_figures(const Comparison& comparison, double epsilon) {
  const Recording& run = comparison.run;
  std::vector charts{
      values_chart(run, fmt::format("Values under the {} rule", to_string(run.result.rule)), colour::blue)};
  if (!run.axes.empty()) charts.push_back(paths_chart(run));
  if (!comparison.average) return charts;
  charts.push_back(values_chart(*comparison.average, "Values under plain averaging", colour::red));
  charts.push_back(spread_chart(run, *comparison.average, epsilon));
  return charts;
}

std::string run_figure(const Comparison& comparison, double epsilon) {
  const std::vector<std::string> charts = run_figures(comparison, epsilon);
  std::string svg =
      open_svg(static_cast<double>(charts.size()) * chart_width, chart_height, "The nodes' values by round");
  double offset = 0;
  for (const std::string& chart : charts) {
    svg += fmt::format(R"svg(<g transform="translate({})">{}</g>)svg", offset, chart);
    offset += chart_width;
  }
  return svg + "</svg>\n";
}

}  // namespace iabc::report
