// --parallel
#pragma once

#include <string>
#include <vector>

#include "iabc/network.hpp"

namespace iabc::reading {

/// What a file's repeats can mean.
enum class Listing {
  /// Each is a link. Only where the file does not declare links two-way may one be listed from both ends.
  as_declared,
  from_both_ends,
  /// The program that the file is for has no parallel links.
  without_repeats
};

inline constexpr int most_links_in_entry = 100;

/// For two-way links that may be listed from both ends: a link and its reverse count as one, which never
/// overstates the network. Returns how many were left out.
std::size_t pair_up_reverses(std::vector<Link>& links);
std::string merged_repeats_note(std::size_t count);

}  // namespace iabc::reading
