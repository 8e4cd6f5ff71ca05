/// @file
/// Pictures, each a whole SVG file. A network without positions is laid out with Graphviz.
#pragma once

#include "iabc/harden.hpp"
#include "iabc/timeline.hpp"

namespace iabc {

std::string draw_network(const Network& network, const std::vector<Link>& added = {});
/// With the witness, or if there is none with the added links. If the search's time limit or flag ends the
/// layout of a large network, a part of it is drawn.
std::string draw_finding(const Network& network, const Finding& finding, const std::vector<Link>& added = {},
                         const SearchOptions& options = {});
/// With the links to add, or the split that none can mend.
std::string draw_repair(const Network& network, const HardenResult& result);
std::string draw_losses(const Network& network, const SingleLosses& losses);
std::string draw_timeline(const Timeline& timeline);

struct PlottedRun {
  RunResult result;
  std::string svg;
};

/// Simulates, and plots the values and the spread beside plain averaging against the same adversary.
PlottedRun plot_run(const Network& network, const RunOptions& options);
/// Of a run that is over. `states` has what `RunOptions::on_round` was given, round after round.
std::string draw_states(const RunOptions& options, const RunResult& result, std::span<const double> states);

}  // namespace iabc
