// Self-contained SVG.
#pragma once

#include "iabc/timeline.hpp"
#include "show/report/marks.hpp"
#include "show/report/recording.hpp"

namespace iabc::report {

/// Opens an SVG element with a white background; `description` is for screen readers.
std::string open_svg(double width, double height, std::string_view description,
                     std::string_view attributes = "");

/// Attributes that tell the page's script where to draw a cursor.
std::string plot_area(double left, double right, double top, double bottom);

/// Round numbers in the range, about five of them.
std::vector<double> ticks(simulation::Range range, double least_step);

/// A meaning, and SVG for its symbol round the origin.
using LegendEntry = std::pair<std::string, std::string>;
std::vector<LegendEntry> legend_of(const Network& network, const Marks& marks);

enum class Legend { inside, left_out };
std::string network_figure(const Network& network, const Sketch& sketch, const Marks& marks,
                           Legend legend = Legend::inside);

/// The values under the run's rule, and their paths if they have two coordinates. If plain averaging was
/// recorded too, its values and the spread of both follow.
std::vector<std::string> run_figures(const Comparison& comparison, double epsilon);
/// The same, side by side.
std::string run_figure(const Comparison& comparison, double epsilon);

/// The level by time, with the weakest moment marked.
std::string timeline_figure(const Timeline& timeline, double width);

}  // namespace iabc::report
