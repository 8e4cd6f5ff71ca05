#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/figures.hpp"
#include "support/markup.hpp"
#include "support/words.hpp"

namespace iabc::report {
namespace {

using simulation::Range;

constexpr double chart_width = 400;
constexpr double chart_height = 300;

class Chart {
 public:
  Chart(const std::string& title, std::uint64_t rounds, Range vertical, bool logarithmic)
      : rounds_(static_cast<double>(std::max<std::uint64_t>(rounds, 1))),
        vertical_(vertical),
        svg_(open_svg(chart_width, chart_height, title + ", by round")) {
    svg_ +=
        fmt::format(R"(<text x="{}" y="22" font-size="15" font-weight="bold">{}</text><g font-size="13">)",
                    left, escape_markup(title));
    for (const double value : ticks(vertical, logarithmic ? 1 : 0)) {
      svg_ += fmt::format(
          R"(<path d="M{} {:.1f}H{}" stroke="#e3e7ec"/><text x="{}" y="{:.1f}" text-anchor="end">{}</text>)",
          left, y(value), right, left - 6, y(value) + 4,
          logarithmic ? fmt::format(R"(10<tspan dy="-5" font-size="10">{:.0f}</tspan>)", value)
                      : fmt::format("{:.6g}", value));
    }
    for (const double round : ticks({0, rounds_}, 1))
      svg_ += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{:.0f}</text>)", x(round),
                          bottom + 18, round);
    svg_ += fmt::format(
        R"(<text x="{}" y="{}" text-anchor="middle">round</text></g><path d="M{} {}V{}H{}" fill="none" stroke="{}"/>)",
        (left + right) / 2, bottom + 37, left, top, bottom, right, colour::ink);
  }

  template <class Value>
  void line(const Recording& recording, Value value, const std::string& style) {
    svg_ += R"(<path fill="none" d=")";
    for (const Recording::Frame& frame : recording.frames)
      svg_ += fmt::format("{}{:.1f} {:.1f}", frame.round == 0 ? 'M' : ' ',
                          x(static_cast<double>(frame.round)), y(value(frame)));
    svg_ += "\" " + style + "/>";
  }

  /// A dotted level, named just above it.
  void level(double value, const char* name) {
    svg_ += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="{}" stroke-dasharray="1 3"/>)", left, y(value),
                        right, colour::ink);
    label(right - 4, y(value) - 4, "end", name, colour::ink);
  }

  void label(double at_x, double at_y, const char* anchor, std::string_view words, const char* colour) {
    svg_ += fmt::format(
        R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" font-size="13" fill="{}" stroke="#fff" stroke-width="3" paint-order="stroke">{}</text>)",
        at_x, at_y, anchor, colour, words);
  }

  double x(double round) const { return left + (right - left) * round / rounds_; }
  // Halves keep the differences finite for values near the largest double.
  double y(double value) const {
    return bottom -
           (bottom - top) * ((value / 2 - vertical_.low / 2) / (vertical_.high / 2 - vertical_.low / 2));
  }
  std::string finish() && { return svg_ + "</svg>\n"; }

 private:
  static constexpr double left = 60;
  static constexpr double right = chart_width - 16;
  static constexpr double top = 36;
  static constexpr double bottom = chart_height - 46;
  double rounds_;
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

std::string values_chart(const Recording& recording, const std::string& title, const char* colour) {
  const RunResult& result = recording.result;
  Chart chart(title, result.rounds,
              padded_extent({&recording}, [](const Recording::Frame& frame) { return frame.range; }), false);
  const std::size_t lines = std::min<std::size_t>(recording.nodes.size(), 800);
  const std::string style = fmt::format(R"(stroke="{}" opacity="{:.2f}")", colour,
                                        std::clamp(4 / std::sqrt(static_cast<double>(lines)), 0.2, 0.9));
  for (std::size_t line = 0; line < lines; ++line) {
    const std::size_t index = line * recording.nodes.size() / lines;
    if (std::ranges::binary_search(result.faulty_nodes, recording.nodes[index]) ||
        std::ranges::binary_search(result.dead_nodes, recording.nodes[index]))
      continue;
    chart.line(
        recording, [&](const Recording::Frame& frame) { return frame.values[index]; }, style);
  }
  const Range inputs = recording.frames[0].range;
  const bool apart = chart.y(inputs.low) - chart.y(inputs.high) > 16;
  chart.level(inputs.low, apart ? "lowest input" : "");
  chart.level(inputs.high, apart ? "highest input" : "range of the inputs");
  return std::move(chart).finish();
}

std::string spread_chart(const Comparison& comparison, double epsilon) {
  const double goal = std::log10(epsilon);
  // A spread of 0 has no logarithm, and is drawn well below the goal.
  const auto level = [&](const Recording::Frame& frame) {
    return std::clamp(std::log10(frame.spread), goal - 3, 308.3);
  };
  const Range extent =
      padded_extent({&comparison.run, &comparison.average}, [&](const Recording::Frame& frame) {
        return Range{std::min(level(frame), goal), std::max(level(frame), goal)};
      });
  Chart chart("Spread: highest value minus lowest", comparison.run.result.rounds, extent, true);
  chart.level(goal, "");
  chart.label(chart.x(0) + 6, chart.y(goal) - 4, "start", "agreement", colour::ink);
  chart.line(comparison.average, level,
             fmt::format(R"(stroke="{}" stroke-width="2" stroke-dasharray="6 4")", colour::red));
  chart.line(comparison.run, level, fmt::format(R"(stroke="{}" stroke-width="2.5")", colour::blue));
  const Recording::Frame& last = comparison.average.frames.back();
  const Recording::Frame& middle = comparison.run.frames[comparison.run.frames.size() / 2];
  chart.label(chart.x(static_cast<double>(last.round)), chart.y(level(last)) - 6, "end", "plain averaging",
              colour::red);
  chart.label(chart.x(static_cast<double>(middle.round)) - 6, chart.y(level(middle)) + 16, "end",
              to_string(comparison.run.result.rule), colour::blue);
  return std::move(chart).finish();
}

}  // namespace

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

std::array<std::string, 3> run_figures(const Comparison& comparison, double epsilon) {
  const std::string& coordinate = comparison.run.coordinate;
  const std::string values =
      coordinate.empty() ? "Values" : "Coordinate " + shortened(printable(coordinate), 14);
  return {
      values_chart(comparison.run, fmt::format("{}, {} rule", values, to_string(comparison.run.result.rule)),
                   colour::blue),
      values_chart(comparison.average, values + ", plain averaging", colour::red),
      spread_chart(comparison, epsilon)};
}

std::string run_figure(const Comparison& comparison, double epsilon) {
  std::string svg = open_svg(3 * chart_width, chart_height,
                             "The nodes' values and their spread by round, beside plain averaging");
  double offset = 0;
  for (const std::string& chart : run_figures(comparison, epsilon)) {
    svg += fmt::format(R"svg(<g transform="translate({})">{}</g>)svg", offset, chart);
    offset += chart_width;
  }
  return svg + "</svg>\n";
}

}  // namespace iabc::report
