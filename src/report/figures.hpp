// Self-contained SVG. Shapes and dashes carry every meaning, so that colour is only a help.
#pragma once

#include <array>

#include "iabc/timeline.hpp"
#include "report/recording.hpp"
#include "report/sketch.hpp"

namespace iabc::report {

namespace colour {
inline constexpr const char* ink = "#1c2430";
inline constexpr const char* faint = "#9aa5b1";
inline constexpr const char* blue = "#0072b2";
inline constexpr const char* orange = "#e69f00";
inline constexpr const char* red = "#c4320a";
inline constexpr const char* green = "#007a58";
}  // namespace colour

/// Opens an SVG element with a white background; `description` is for screen readers.
std::string open_svg(double width, double height, std::string_view description);

/// Round numbers in the range, about five of them.
std::vector<double> ticks(simulation::Range range, double least_step);

struct Marks {
  std::optional<Witness> witness;
  std::vector<Link> added;
  /// If there are any, the witness is a set of followers that they do not reach.
  std::vector<NodeId> leaders{};
};

std::string network_figure(const Network& network, const Sketch& sketch, const Marks& marks);
/// With plain nodes, in the order of the sketch, for the page's script to colour.
std::string replay_figure(const Network& network, const Sketch& sketch);

/// The values under the run's rule, the values under plain averaging, and the spread of both.
std::array<std::string, 3> run_figures(const Comparison& comparison, double epsilon);
/// The same three, side by side.
std::string run_figure(const Comparison& comparison, double epsilon);

/// The level by time, with the weakest moment marked.
std::string timeline_figure(const Timeline& timeline);

}  // namespace iabc::report
