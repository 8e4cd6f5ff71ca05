#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/markup.hpp"
#include "core/support/words.hpp"
#include "show/report/figures.hpp"
#include "show/report/labels.hpp"

namespace iabc::report {
namespace {

constexpr std::size_t most_named_nodes = 150;
constexpr double rare_radius = 8;

/// A line that stops short of its target, with an open arrowhead if `head` is not 0.
std::string line_path(Point from, Point to, double gap, double head) {
  const double length = std::max(std::hypot(to.x - from.x, to.y - from.y), 1e-9);
  const Point along{(to.x - from.x) / length, (to.y - from.y) / length};
  const double back = head > 0 ? std::min(gap, length / 2) : 0;
  const Point tip{to.x - back * along.x, to.y - back * along.y};
  std::string path = fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", from.x, from.y, tip.x, tip.y);
  for (const double side : {-0.45, 0.45}) {
    if (head <= 0) break;
    path += fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}", tip.x, tip.y, head * (side * along.y - along.x),
                        head * (-side * along.x - along.y));
  }
  return path;
}

std::string stroked(const std::string& path, const char* colour, double width, const char* extra = "") {
  return fmt::format(
      R"(<path d="{}" fill="none" stroke="{}" stroke-width="{:.1f}" stroke-linecap="round" {}/>)", path,
      colour, width, extra);
}

std::string node_shape(const NodeMark& mark, Point at, double radius, const std::string& title = "") {
  if (mark.shape == Shape::ring)
    return fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="none" stroke="{}" stroke-width="{:.1f}"/>)", at.x,
        at.y, 1.55 * radius, mark.colour, std::clamp(radius / 4, 0.5, 1.8));
  if (mark.shape == Shape::circle)
    return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}">{}</circle>)", at.x, at.y,
                       radius, mark.colour, title);
  std::string path;
  for (const Point corner : outline_of(mark.shape))
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : ' ', at.x + radius * corner.x,
                        at.y + radius * corner.y);
  return fmt::format(R"(<path d="{}z" fill="{}">{}</path>)", path, mark.colour, title);
}

std::string marked_line(const LinkMark& mark, const std::string& path, double width) {
  return stroked(path, mark.colour, width, mark.stroke == Stroke::dashed ? R"(stroke-dasharray="5 5")" : "");
}

std::string doubled_line(const std::string& path, double width) {
  return stroked(path, colour::faint, 3 * width) + stroked(path, "#fff", width);
}

class NetworkPainter {
 public:
  NetworkPainter(const Network& network, const Sketch& sketch, const Marks& marks)
      : network_(network),
        sketch_(sketch),
        marks_(marks),
        radius_(sketch.node_radius()),
        shapes_(sketch.nodes.size(), &plain_) {
    for (const NodeMark& mark : marks.nodes) {
      for (const NodeId node : mark.nodes) {
        if (const auto place = sketch.place_of(node); place && mark.shape != Shape::ring)
          shapes_[*place] = &mark;
      }
    }
  }

  std::string paint() const {
    return plain_links() + marked_links() +
           fmt::format(R"(<g stroke="{}" stroke-width="{:.1f}">{}{}{}</g>)", colour::ink,
                       std::clamp(radius_ / 7, 0.3, 1.1), rings(), nodes(false), nodes(true)) +
           labels();
  }

 private:
  bool is_rare(std::size_t place) const {
    return shapes_[place] != &plain_ && shapes_[place]->is_rare_in(network_);
  }
  double radius_of(std::size_t place) const {
    return is_rare(place) ? std::max(radius_, rare_radius) : radius_;
  }

  std::string plain_links() const {
    std::string path;
    std::string parallel;
    for (const Link link : sketch_.links) {
      const Link real{sketch_.nodes[link.from], sketch_.nodes[link.to]};
      const std::uint32_t back = network_.multiplicity({real.to, real.from});
      (std::max(network_.multiplicity(real), back) > 1 ? parallel : path) +=
          line_path(sketch_.points[link.from], sketch_.points[link.to], 1.4 * radius_,
                    back == 0 && sketch_.links.size() < 3000 ? radius_ : 0);
    }
    const bool dense = sketch_.links.size() > 4 * sketch_.nodes.size();
    const double width = std::max(0.7, radius_ / 7);
    return stroked(path, colour::faint, dense ? 0.6 : width, dense ? R"(opacity="0.65")" : "") +
           (parallel.empty() ? "" : doubled_line(parallel, width));
  }

  std::string marked_links() const {
    std::string svg;
    for (const LinkMark& mark : marks_.links) {
      const bool few = mark.links.size() <= 60;
      std::string path;
      for (const Link link : sketch_.places_of(mark.links))
        path += line_path(sketch_.points[link.from], sketch_.points[link.to], 1.6 * radius_of(link.to),
                          mark.has_arrows ? std::max(radius_, few ? 7.0 : 3.0) : 0);
      svg += marked_line(mark, path, few ? 2.4 : 0.9);
    }
    return svg;
  }

  std::string rings() const {
    std::string svg;
    for (const NodeMark& mark : marks_.nodes) {
      for (const NodeId node : mark.nodes) {
        if (const auto place = sketch_.place_of(node); place && mark.shape == Shape::ring)
          svg += node_shape(mark, sketch_.points[*place], radius_of(*place));
      }
    }
    return svg;
  }

  std::string nodes(bool rare) const {
    std::string svg;
    for (std::size_t place = 0; place < sketch_.nodes.size(); ++place) {
      if (is_rare(place) != rare) continue;
      const Point at = sketch_.points[place];
      if (rare)
        svg += fmt::format(
            R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}" opacity="0.18" stroke="none"/>)", at.x,
            at.y, 2.6 * radius_of(place), shapes_[place]->colour);
      svg += node_shape(*shapes_[place], at, radius_of(place),
                        "<title>" +
                            escape_markup(printable(shortened(network_.name(sketch_.nodes[place]), 60))) +
                            "</title>");
    }
    return svg;
  }

  std::string labels() const {
    const double font_size = sketch_.nodes.size() < 16 ? 17 : 12;
    LabelPlacer placer(sketch_, font_size);
    std::string svg = fmt::format(
        R"(<g font-size="{}" text-anchor="middle" stroke="#fff" stroke-width="3" paint-order="stroke">)",
        font_size);
    for (const bool rare : {true, false}) {
      for (std::size_t place = 0; place < sketch_.nodes.size(); ++place) {
        if (is_rare(place) != rare || (!rare && sketch_.nodes.size() > most_named_nodes)) continue;
        const std::string name = printable(shortened(network_.name(sketch_.nodes[place]), 18));
        if (const auto at = placer.place(name, sketch_.points[place], 1.5 * radius_of(place), rare))
          svg += fmt::format(R"(<text x="{:.1f}" y="{:.1f}"{}>{}</text>)", at->x, at->y + 0.35 * font_size,
                             rare ? R"( font-weight="bold")" : "", escape_markup(name));
      }
    }
    return svg + "</g>";
  }

  const Network& network_;
  const Sketch& sketch_;
  const Marks& marks_;
  double radius_;
  const NodeMark plain_;
  /// By place.
  std::vector<const NodeMark*> shapes_;
};

}  // namespace

std::string open_svg(double width, double height, std::string_view description, std::string_view attributes) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" role="img" aria-label="{2}" )"
      R"(font-family="Helvetica, Arial, sans-serif" fill="{3}"{4}><rect width="{0:.0f}" height="{1:.0f}" fill="#fff"/>)",
      width, height, escape_markup(description), colour::ink, attributes);
}

std::vector<LegendEntry> legend_of(const Network& network, const Marks& marks) {
  std::vector<LegendEntry> legend;
  legend.reserve(marks.nodes.size() + marks.links.size() + 1);
  for (const NodeMark& mark : marks.nodes)
    legend.emplace_back(mark.counted_label(),
                        fmt::format(R"(<g stroke="{}">{}</g>)", colour::ink,
                                    node_shape(mark, {}, mark.shape == Shape::ring ? 5 : 6)));
  for (const LinkMark& mark : marks.links)
    legend.emplace_back(mark.counted_label(),
                        marked_line(mark, line_path({-11, 0}, {11, 0}, 0, mark.has_arrows ? 7 : 0), 2.4));
  if (network.has_parallel_links()) legend.emplace_back("Parallel links", doubled_line("M-10 0h20", 1.6));
  return legend;
}

std::string network_figure(const Network& network, const Sketch& sketch, const Marks& marks, Legend legend) {
  std::string body = NetworkPainter(network, sketch, marks).paint();
  std::string description = "The network. ";
  double height = sketch.height;
  std::size_t column = 0;
  for (const auto& [meaning, symbol] : legend_of(network, marks)) {
    description += meaning + ". ";
    if (legend == Legend::left_out) continue;
    height += column % 3 == 0 ? 28 : 0;
    body += fmt::format(
        R"svg(<g transform="translate({} {:.0f})">{}<text x="20" y="5" font-size="15">{}</text></g>)svg",
        40 + column++ % 3 * 200, height - 16, symbol, meaning);
  }
  return open_svg(drawing_width, height, description + sketch.caption) + body + "</svg>\n";
}

}  // namespace iabc::report
