#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/figures.hpp"
#include "support/markup.hpp"
#include "support/words.hpp"

namespace iabc::report {
namespace {

enum class Mark { plain, left, right, faulty, lost };

/// A line that stops short of its target, with an open arrowhead if `head` is not 0.
std::string line_path(Point from, Point to, double gap, double head) {
  const double length = std::max(std::hypot(to.x - from.x, to.y - from.y), 1e-9);
  const Point along{(to.x - from.x) / length, (to.y - from.y) / length};
  const double back = head > 0 ? std::min(gap, length / 2) : 0;
  const Point tip{to.x - back * along.x, to.y - back * along.y};
  std::string path = fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", from.x, from.y, tip.x, tip.y);
  for (double side = -0.45; head > 0 && side < 1; side += 0.9) {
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

std::string node_shape(Mark mark, Point at, double radius, const std::string& title) {
  const auto shape = [&](const std::string& path, const char* fill) {
    return fmt::format(R"(<path d="M{:.1f} {:.1f}{}z" fill="{}">{}</path>)", at.x, at.y, path, fill, title);
  };
  if (mark == Mark::left)
    return shape(fmt::format("m0 {:.1f}l{:.1f} {:.1f}h{:.1f}", -1.4 * radius, 1.3 * radius, 2.3 * radius,
                             -2.6 * radius),
                 colour::blue);
  if (mark == Mark::right)
    return shape(fmt::format("m{0:.1f} {0:.1f}h{1:.1f}v{1:.1f}h-{1:.1f}", -0.9 * radius, 1.8 * radius),
                 colour::orange);
  if (mark == Mark::lost)
    return shape(fmt::format("m0 -{0:.1f}l{1:.1f} -{1:.1f}l{0:.1f} {0:.1f}l-{1:.1f} {1:.1f}l{1:.1f} "
                             "{1:.1f}l-{0:.1f} {0:.1f}l-{1:.1f} -{1:.1f}l-{1:.1f} {1:.1f}l-{0:.1f} "
                             "-{0:.1f}l{1:.1f} -{1:.1f}l-{1:.1f} -{1:.1f}l{0:.1f} -{0:.1f}",
                             0.45 * radius, 0.85 * radius),
                 colour::ink);
  if (mark == Mark::faulty)
    return shape(fmt::format("m0 -{0:.1f}l{0:.1f} {0:.1f}l-{0:.1f} {0:.1f}l-{0:.1f} -{0:.1f}", 1.5 * radius),
                 colour::red);
  return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="#fff">{}</circle>)", at.x, at.y,
                     radius, title);
}

class NetworkPainter {
 public:
  NetworkPainter(const Network& network, const Sketch& sketch)
      : network_(network),
        sketch_(sketch),
        radius_(std::clamp(52 / std::sqrt(static_cast<double>(sketch.nodes.size())), 2.2, 11.0)),
        marks_(sketch.nodes.size(), Mark::plain) {}

  void paint_links() {
    std::string path;
    std::string parallel;
    for (const Link link : sketch_.links) {
      const Link real{sketch_.nodes[link.from], sketch_.nodes[link.to]};
      const std::uint32_t back = network_.multiplicity({real.to, real.from});
      const bool one_way = back == 0;
      (std::max(network_.multiplicity(real), back) > 1 ? parallel : path) +=
          line_path(sketch_.points[link.from], sketch_.points[link.to], 1.4 * radius_,
                    one_way && sketch_.links.size() < 3000 ? radius_ : 0);
    }
    const bool dense = sketch_.links.size() > 4 * sketch_.nodes.size();
    body_ += stroked(path, colour::faint, dense ? 0.6 : std::max(0.9, radius_ / 7),
                     dense ? R"(opacity="0.65")" : "");
    if (parallel.empty()) return;
    const auto doubled = [](const std::string& line, double width) {
      return stroked(line, colour::faint, 3 * width) + stroked(line, "#fff", width);
    };
    body_ += doubled(parallel, std::max(0.9, radius_ / 7));
    legend_.emplace_back("Parallel links", doubled("M-11 0h24", 1.6));
  }

  void paint_marks(const Marks& marks) {
    const double weight = std::clamp(radius_ / 2.6, 0.7, 3.0);
    // More than this would hide the network.
    std::vector<Link> added(std::min<std::size_t>(marks.added.size(), 60));
    for (std::size_t index = 0; index < added.size(); ++index)
      added[index] = marks.added[index * marks.added.size() / added.size()];
    if (paint_special(added, network_.direction() == Direction::directed, colour::green, weight,
                      R"(stroke-dasharray="6 6")")) {
      legend_.emplace_back(added.size() < marks.added.size() ? "Some links to add" : "Link to add",
                           stroked("M-11 0h24", colour::green, 2.5, R"(stroke-dasharray="5 5")"));
    }
    if (!marks.witness) return mark_nodes(marks.leaders, Mark::right, "Leader");
    if (paint_special(marks.witness->faulty_links, true, colour::red, std::max(weight, 2.2), "")) {
      legend_.emplace_back("Faulty link", stroked(line_path({-11, 0}, {12, 0}, 0, 8), colour::red, 2.5));
    }
    mark_nodes(marks.witness->left, Mark::left, marks.leaders.empty() ? "Left group" : "Not reached");
    mark_nodes(marks.witness->right, Mark::right, marks.leaders.empty() ? "Right group" : "Leader");
    mark_nodes(marks.witness->lost_nodes, Mark::lost, "Lost node");
    mark_nodes(marks.witness->faulty_nodes, Mark::faulty, "Faulty node");
    if (std::ranges::count(marks_, Mark::plain) > 0)
      legend_.emplace_back(marks.leaders.empty() ? "In neither group" : "Reached",
                           node_shape(Mark::plain, {}, 7, ""));
  }

  void paint_nodes() {
    std::array<std::size_t, 5> counts{};
    for (const Mark mark : marks_) ++counts[static_cast<std::size_t>(mark)];
    std::string on_top;
    std::string labels;
    body_ += fmt::format(R"(<g class="nodes" stroke="{}" stroke-width="{:.1f}">)", colour::ink,
                         std::clamp(radius_ / 7, 0.4, 1.2));
    for (std::size_t place = 0; place < sketch_.nodes.size(); ++place) {
      // A few marked nodes in a crowd are drawn large and named, or nobody would find them.
      const bool rare = sketch_.nodes.size() > 60 && marks_[place] != Mark::plain &&
                        counts[static_cast<std::size_t>(marks_[place])] <= 4;
      const double radius = rare ? 7.5 : radius_;
      const std::string name = network_.name(sketch_.nodes[place]);
      const Point at = sketch_.points[place];
      (rare ? on_top : body_) += node_shape(
          marks_[place], at, radius, "<title>" + escape_markup(printable(shortened(name, 60))) + "</title>");
      if (sketch_.nodes.size() > 60 && !rare) continue;
      const char* const anchor = name.size() < 10
                                     ? "middle"
                                     : (at.x < 80 ? "start" : (at.x > drawing_width - 80 ? "end" : "middle"));
      labels += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", at.x,
                            at.y - 1.4 * radius - 3, anchor, escape_markup(printable(shortened(name, 18))));
    }
    body_ += fmt::format(
        R"(</g><g stroke="{}">{}</g><g font-size="{}" stroke="#fff" stroke-width="3" paint-order="stroke">{}</g>)",
        colour::ink, on_top, sketch_.nodes.size() < 16 ? 18 : 13, labels);
  }

  std::string finish(std::string_view description) {
    std::ranges::stable_sort(legend_, {}, [](const auto& entry) {
      return entry.second.find("fill=\"none\"") != std::string::npos;
    });
    for (std::size_t index = 0; index < legend_.size(); ++index) {
      body_ += fmt::format(
          R"svg(<g transform="translate({} {:.0f})"><g stroke="{}">{}</g><text x="20" y="6" font-size="17">{}</text></g>)svg",
          40 + index % 3 * 200, sketch_.height + 12 + 28 * std::floor(static_cast<double>(index) / 3),
          colour::ink, legend_[index].second, legend_[index].first);
    }
    return open_svg(drawing_width,
                    sketch_.height + 28 * std::ceil(static_cast<double>(legend_.size()) / 3) + 4,
                    description) +
           body_ + "</svg>\n";
  }

 private:
  bool paint_special(const std::vector<Link>& links, bool arrows, const char* colour, double width,
                     const char* extra) {
    std::string path;
    for (const Link link : std::span(links).first(std::min<std::size_t>(links.size(), 4000))) {
      const auto from = sketch_.place_of(link.from);
      const auto to = sketch_.place_of(link.to);
      if (from && to)
        path += line_path(sketch_.points[*from], sketch_.points[*to], 1.6 * radius_,
                          arrows ? std::max(radius_, 7.0) : 0);
    }
    if (!path.empty()) body_ += stroked(path, colour, width, extra);
    return !path.empty();
  }

  void mark_nodes(const std::vector<NodeId>& nodes, Mark mark, const char* meaning) {
    for (const NodeId node : nodes) {
      if (const auto place = sketch_.place_of(node)) marks_[*place] = mark;
    }
    if (!nodes.empty())
      legend_.emplace_back(fmt::format("{} ({})", meaning, grouped_digits(nodes.size())),
                           node_shape(mark, {}, 7, ""));
  }

  const Network& network_;
  const Sketch& sketch_;
  double radius_;
  std::vector<Mark> marks_;
  std::string body_;
  /// Pairs of a meaning and its symbol.
  std::vector<std::pair<std::string, std::string>> legend_;
};

}  // namespace

std::string open_svg(double width, double height, std::string_view description) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" role="img" aria-label="{2}" )"
      R"(font-family="Helvetica, Arial, sans-serif" fill="{3}"><rect width="{0:.0f}" height="{1:.0f}" fill="#fff"/>)",
      width, height, escape_markup(description), colour::ink);
}

std::string network_figure(const Network& network, const Sketch& sketch, const Marks& marks) {
  NetworkPainter painter(network, sketch);
  painter.paint_links();
  painter.paint_marks(marks);
  painter.paint_nodes();
  return painter.finish((!marks.witness ? "The network. "
                         : marks.leaders.empty()
                             ? "The network and two groups that the faults can keep apart. "
                             : "The network, its leaders and the followers that they do not reach. ") +
                        sketch.caption);
}

std::string replay_figure(const Network& network, const Sketch& sketch) {
  NetworkPainter painter(network, sketch);
  painter.paint_links();
  painter.paint_nodes();
  return painter.finish("The network, with each node shaded by its value in the chosen round.");
}

}  // namespace iabc::report
