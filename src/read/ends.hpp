// Which two columns of a table are the ends of its links.
#pragma once

#include "read/survey.hpp"

namespace iabc::reading {

struct Ends {
  std::size_t source = 0;
  std::size_t target = 1;
  /// Roughly the logarithm of the odds for this pair.
  double score = 0;
  /// They hold what the ends of links hold, and no other column needs explaining.
  bool supported = false;
  /// They fit as hardly any two columns of coordinates would.
  bool unmistakable = false;
  /// They hold what ends hold, no row has the same name twice, and no two rows have the same pair.
  bool spotless = false;
  /// They share no name, yet number a network from 0 or 1 with none left out, as its two sides would.
  bool two_sided = false;
};

/// The best pair, and those that are too close to it to be ruled out. `pairs` are what the header suggests.
std::vector<Ends> likeliest_ends(const Survey& survey, const Heading& heading,
                                 const std::vector<HeaderPair>& pairs, char delimiter);

/// False if rows further down could change that answer. Otherwise it may rule out the best pair's rivals.
bool settles_without_the_rest(Table& table, const Survey& survey, std::vector<Ends>& ends);

}  // namespace iabc::reading
