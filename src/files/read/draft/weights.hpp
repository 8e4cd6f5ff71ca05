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
/// short. Where the weights are delivery `ratios`, a mean of 0 always does. Repeats that are kept are each
/// judged alone.
std::size_t keep_heavy_links(std::vector<WeightedLink>& links, double least, bool ratios,
                             Repeats repeats = Repeats::merge);

}  // namespace iabc::reading
