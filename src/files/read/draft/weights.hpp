// --min-weight and --max-weight
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "iabc/network.hpp"

namespace iabc::reading {

struct WeightedLink {
  Link link;
  bool two_way;
  double weight;
};

struct WeightBounds {
  std::optional<double> least;
  std::optional<double> most;
  /// The weights are delivery ratios, so a mean of 0 is no link, whatever the bounds allow.
  bool are_ratios = false;

  bool admit(long double mean) const;
  /// Such as "below 0.5".
  std::string beyond() const;
};

/// Leaves one entry for each link whose mean weight is within the bounds, and returns how many links were
/// not. Repeats that are kept are each judged alone.
std::size_t keep_links_within(const WeightBounds& bounds, std::vector<WeightedLink>& links,
                              Repeats repeats = Repeats::merge);

}  // namespace iabc::reading
