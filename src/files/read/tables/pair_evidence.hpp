// How well two columns, taken by themselves, fit the ends of links.
#pragma once

#include "files/read/tables/survey.hpp"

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

/// A fraction or a time is a name only if the other column has it too.
bool may_be_ends(const Survey& survey, std::size_t first, std::size_t second);
Ends judge_pair(const Survey& survey, std::size_t first, std::size_t second);

}  // namespace iabc::reading
