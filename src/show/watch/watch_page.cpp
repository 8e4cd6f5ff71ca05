// One page with no script: what needs attention, the map, and the value and the spread over time.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/support/markup.hpp"
#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "show/report/labels.hpp"
#include "show/watch/concerns.hpp"

namespace iabc {
namespace {

using report::Point;
using report::Sketch;

constexpr const char* page_style =
    R"(body{font:16px/1.45 system-ui,sans-serif;color:#1c2430;background:#fff;margin:0 auto;max-width:1200px;padding:16px;overflow-wrap:anywhere}
h1{font-size:1.6em;margin:.2em 0}h2{font-size:1.05em;margin:1em 0 .3em}p{margin:.3em 0}.note{color:#566070;font-size:.9em}
.fine{color:#00734f}.trouble{color:#b3261e}ol{margin:.4em 0;padding-left:1.6em}
main{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(100%,420px),1fr));gap:0 28px}
svg{width:100%;height:auto;border:1px solid #d5dae1;border-radius:6px;box-sizing:border-box}svg text{font-size:13px;fill:#1c2430}
.key span{white-space:nowrap;margin-right:1em;display:inline-block})";

struct Look {
  const char* colour;
  const char* meaning;
};
constexpr std::array link_looks{Look{"#d5dae1", "not reported"}, Look{"#7fb8dd", "90% or more"},
                                Look{"#e69f00", "50 to 90%"}, Look{"#b3261e", "under 50%"},
                                Look{"#555", "nothing"}};
enum Standing : std::uint8_t { unknown, settled, unconfirmed, unsettled, missing, suspect };
constexpr std::array node_looks{
    Look{"#aab2bd", "nothing known yet"}, Look{"#0072b2", "settled"}, Look{"#cc79a7", "not confirmed"},
    Look{"#e69f00", "not settled"},       Look{"#555", "missing"},    Look{"#b3261e", "suspect"}};

Standing standing_of(const FleetView& view, NodeId node) {
  if (!view.latest) return unknown;
  const auto is_among = [&](const std::vector<NodeId>& nodes) {
    return std::ranges::binary_search(nodes, node);
  };
  if (is_among(view.latest->suspects)) return suspect;
  if (is_among(view.latest->missing)) return missing;
  if (is_among(view.latest->unsettled)) return unsettled;
  return is_among(view.latest->unconfirmed) ? unconfirmed : settled;
}

std::string legend(const char* title, const char* symbol, std::span<const Look> looks) {
  std::string html = fmt::format("<p class='key note'>{}: ", title);
  for (const Look& look : looks)
    html += fmt::format("<span><b style='color:{}'>{}</b> {}</span>", look.colour, symbol, look.meaning);
  return html + "</p>\n";
}

/// By pair of nodes, the lower first: the worst of the links between them.
std::map<Link, double> worst_deliveries(const FleetView& view) {
  std::map<Link, double> worst;
  auto delivery = view.delivery.begin();
  const std::vector<NodeId> dead = view.latest ? view.latest->dead : std::vector<NodeId>();
  for (NodeId node = 0; node < view.network.node_count(); ++node) {
    for (const NodeId sender : view.network.senders(node)) {
      const double share = *delivery++;
      if (std::isnan(share) || std::ranges::binary_search(dead, node)) continue;
      double& known =
          worst.try_emplace({std::min(sender, node), std::max(sender, node)}, share).first->second;
      known = std::min(known, share);
    }
  }
  return worst;
}

std::string links_svg(const FleetView& view, const Sketch& sketch) {
  const std::map<Link, double> worst = worst_deliveries(view);
  std::array<std::string, link_looks.size()> paths;
  for (const Link link : sketch.links) {
    const auto [low, high] = std::minmax(sketch.nodes[link.from], sketch.nodes[link.to]);
    const auto found = worst.find({low, high});
    const double share = found == worst.end() ? -1 : found->second;
    const std::size_t look = share < 0 ? 0 : (share >= 0.9 ? 1 : (share >= 0.5 ? 2 : (share > 0 ? 3 : 4)));
    const Point from = sketch.points[link.from];
    const Point to = sketch.points[link.to];
    paths[look] += fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", from.x, from.y, to.x, to.y);
  }
  std::string svg;
  for (std::size_t look = 0; look < paths.size(); ++look) {
    if (!paths[look].empty())
      svg += fmt::format("<path class='links' data-delivery='{}' d='{}' stroke='{}' stroke-width='{}'{}/>\n",
                         link_looks[look].meaning, paths[look], link_looks[look].colour, look == 3 ? 2 : 1,
                         look == 4 ? " stroke-dasharray='3 4'" : "");
  }
  return svg;
}

std::string map_html(const FleetView& view, const Sketch& sketch) {
  std::string nodes;
  std::string labels;
  report::LabelPlacer placer(sketch, 13);
  for (std::size_t look = node_looks.size(); look-- > 0;) {
    for (NodeId place = 0; place < sketch.nodes.size(); ++place) {
      if (standing_of(view, sketch.nodes[place]) != look) continue;
      const std::string name = shortened(printable(view.network.name(sketch.nodes[place])), 24);
      const Point point = sketch.points[place];
      const double radius = std::max(sketch.node_radius(), look >= missing ? 5.0 : 0.0);
      nodes.insert(0, fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='{:.1f}' fill='{}' "
                                  "stroke='#fff'><title>{}: {}</title></circle>\n",
                                  point.x, point.y, radius, node_looks[look].colour, escape_markup(name),
                                  node_looks[look].meaning));
      if (const auto spot = look >= missing || sketch.nodes.size() <= 100
                                ? placer.place(name, point, radius, look == suspect)
                                : std::nullopt)
        labels += fmt::format(
            "<text x='{:.1f}' y='{:.1f}' text-anchor='middle' dy='.35em' stroke='#fff' stroke-width='3' "
            "paint-order='stroke'>{}</text>\n",
            spot->x, spot->y, escape_markup(name));
    }
  }
  return fmt::format(
      "<h2>The network</h2>\n<svg id='map' role='img' aria-label='The network' viewBox='0 0 {} "
      "{:.0f}'>\n{}{}{}</svg>\n{}{}<p class='note'>{}</p>\n",
      report::drawing_width, sketch.height, links_svg(view, sketch), nodes, labels,
      legend("Nodes", "&#9679;",
             view.latest ? std::span(node_looks).subspan(settled) : std::span(node_looks).first(1)),
      legend("Packets that came, in the worse direction", "&#9473;", link_looks),
      escape_markup(sketch.caption));
}

/// A bar from `low` to `high` for each period, and perhaps a dashed line across. NaN draws nothing.
std::string chart_html(const char* id, const char* title, const FleetView& view,
                       const std::function<std::pair<double, double>(const WatchedPeriod&)>& ends_of,
                       const std::function<std::string(double)>& label_of, std::optional<double> line = {}) {
  double low = line.value_or(HUGE_VAL);
  double high = line.value_or(-HUGE_VAL);
  for (const WatchedPeriod& period : view.history) {
    low = std::min(low, ends_of(period).first);
    high = std::max(high, ends_of(period).second);
  }
  if (!(low <= high) || view.history.empty()) return "";
  const WatchedPeriod& first = view.history.front();
  const WatchedPeriod& last = view.history.back();
  const auto x_of = [&](std::uint64_t period) {
    return last.period == first.period ? 350
                                       : 90 + 530 * static_cast<double>(period - first.period) /
                                                  static_cast<double>(last.period - first.period);
  };
  const auto y_of = [&](double value) {
    return high > low ? 170 - 150 * (value / 2 - low / 2) / (high / 2 - low / 2) : 95;
  };
  std::array<std::string, 2> bars;
  for (const WatchedPeriod& period : view.history) {
    if (const auto [bottom, top] = ends_of(period); bottom <= top)
      bars[period.agreed == false ? 1 : 0] +=
          fmt::format("M{:.1f} {:.1f}V{:.1f}", x_of(period.period), y_of(bottom), y_of(top));
  }
  std::string svg = fmt::format(
      "<path d='M80 12V178H630' fill='none' stroke='#d5dae1'/><g text-anchor='end'><text x='74' "
      "y='{:.0f}'>{}</text><text x='74' y='{:.0f}'>{}</text>"
      "<text x='630' y='197'>{}</text></g><text x='80' y='197'>{}</text>\n",
      y_of(high) + 4, label_of(high), y_of(low) + 4, high > low ? label_of(low) : "",
      iso_time(last.start_us).substr(0, 19), iso_time(first.start_us).substr(0, 19));
  if (line)
    svg += fmt::format("<path d='M80 {0:.1f}H630' stroke='#555' stroke-dasharray='4 4'/>\n", y_of(*line));
  for (const std::size_t kind : {0, 1})
    svg += fmt::format("<path d='{}' stroke='{}' stroke-width='{}' stroke-linecap='round'/>\n", bars[kind],
                       kind == 1 ? "#b3261e" : "#0072b2", view.history.size() > 200 ? 2 : 4);
  return fmt::format(
      "<h2>{1}</h2>\n<svg id='{0}' role='img' aria-label='{1}' viewBox='0 0 640 208'>\n{2}</svg>\n", id,
      title, svg);
}

std::string charts_html(const FleetView& view) {
  const double none = std::nan("");
  // A spread of 0 sits at the foot of the chart.
  const double floor = view.epsilon.value_or(1) * 1e-6;
  const auto spread_of = [&](const WatchedPeriod& period) {
    const double level = period.spread ? std::log10(std::max(*period.spread, floor)) : none;
    return std::pair(level, level);
  };
  return chart_html(
             "values", "The values, from the lowest to the highest", view,
             [&](const WatchedPeriod& period) {
               return std::pair(period.low.value_or(none), period.high.value_or(none));
             },
             [](double value) { return fmt::format("{:.5g}", value); }) +
         chart_html(
             "spread", "The spread, on a logarithmic scale", view, spread_of,
             [&](double level) {
               return fmt::format("{}{:.2g}", level <= std::log10(floor) ? "&le; " : "", std::pow(10, level));
             },
             view.epsilon ? std::optional(std::log10(*view.epsilon)) : std::nullopt) +
         (view.history.empty() ? ""
                               : "<p class='note'>Times are UTC. Periods without agreement are red, and the "
                                 "dashed line is epsilon. Of vectors, the first coordinate is shown.</p>\n");
}

std::string opening_html(const FleetView& view) {
  if (!view.latest)
    return fmt::format(
        "<h1>Waiting for results</h1>\n<p>No period has been reported by more than {} yet.</p>\n",
        counted(view.faults, "node"));
  const std::vector<std::string> concerns = watching::concerns_in(view, *view.latest);
  std::string html = concerns.empty() ? "<h1 class='fine'>Nothing needs attention</h1>\n"
                                      : "<h1 class='trouble'>Needs attention</h1>\n<ol id='concerns'>\n";
  for (const std::string& concern : concerns) html += "<li>" + escape_markup(concern) + "</li>\n";
  const std::string summary = present::text(view, *view.latest);
  return html + (concerns.empty() ? "" : "</ol>\n") + "<p>" +
         escape_markup(summary.substr(0, summary.find('\n'))) + "</p>\n";
}

}  // namespace

struct WatchPage::Layout {
  Sketch sketch;
};

WatchPage::WatchPage(const Network& network)
    : layout_(std::make_shared<Layout>(Layout{report::sketch_network(network, {}, Deadline(5))})) {}

std::string WatchPage::html(const FleetView& view) const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang='en'>\n<head><meta charset='utf-8'><meta name='viewport' "
      "content='width=device-width'>"
      "<meta http-equiv='refresh' content='{:.0f}'><link rel='icon' href='data:,'><title>Fleet "
      "{:016x}</title>\n<style>{}</style></head>\n"
      "<body>\n{}<p class='note'>Written at {}. If that is long ago, no results are coming in.</p>\n"
      "<main><section>\n{}</section><section>\n{}</section></main>\n</body>\n</html>\n",
      std::clamp(to_seconds(view.every_us), 5.0, 30.0), view.deployment, page_style, opening_html(view),
      iso_time(now_us()), map_html(view, layout_->sketch), charts_html(view));
}

}  // namespace iabc
