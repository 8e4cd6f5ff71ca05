// What the page's script draws. Nodes go by their places in the sketch.
#pragma once

#include "show/present/json_parts.hpp"
#include "show/report/story.hpp"

namespace iabc::report {

using present::Json;

class MapData {
 public:
  /// Keeps references. `detail`, from 1 down, shortens names and films to keep a page small.
  MapData(const Findings& found, const Sketch& sketch, double detail)
      : found_(found), sketch_(sketch), detail_(detail) {}

  Json map() const;
  Json marks(const Marks& marks) const;
  Json replay(const RunOptions& options, const Recording& recording) const;
  /// The moving map.
  Json film() const;

 private:
  Json links(const Network& network, const std::vector<Link>& places) const;
  /// The links and positions of a snapshot.
  Json scene(const Network& snapshot) const;
  Json replay_frame(const Recording::Frame& frame, simulation::Range inputs) const;
  /// Evenly spaced indices, with the first and the last, of as many frames of this size as there is room for.
  std::vector<std::size_t> affordable(std::size_t frames, std::size_t numbers_in_each) const;
  std::size_t scene_size() const;

  const Findings& found_;
  const Sketch& sketch_;
  double detail_;
};

/// The lines of the charts, by round.
Json chart_data(const Network& network, const Recording& recording);

}  // namespace iabc::report
