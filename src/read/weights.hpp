// --min-weight
#pragma once

#include <vector>

#include "iabc/network.hpp"

namespace iabc::reading {

struct WeightedLink {
  Link link;
  bool two_way;
  double weight;
};

/// Leaves one entry for each link whose mean weight is at least `least`, and returns how many links fell
/// short. Where the weights are delivery `ratios`, a mean of 0 always does.
std::size_t keep_heavy_links(std::vector<WeightedLink>& links, double least, bool ratios);

}  // namespace iabc::reading
