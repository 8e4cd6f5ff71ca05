#pragma once

#include "show/report/map_data.hpp"

namespace iabc::report {

/// All that goes into the page and its JSON.
struct Contents {
  std::string title;
  Findings found;
  Marks first_map{};
  std::vector<Section> sections{};
  Sketch sketch{};
  RunOptions run{};
  Comparison comparison{};
  Opening opening{};
};

/// What the script draws.
Json drawing_data(const Contents& contents, double detail);
/// One HTML file that needs nothing else. `detail` is as for `MapData`.
std::string page_html(const Contents& contents, double detail);
std::string page_json(const Contents& contents);

}  // namespace iabc::report
