// Random networks, written in every shape that a text can have.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace iabc::testing {

using NamedLinks = std::set<std::pair<std::string, std::string>>;

struct RandomFile {
  std::string shape;
  std::string text;
  std::set<std::string> nodes;
  NamedLinks links;
  /// As most people would write it, so that refusing it is a fault.
  bool ordinary = true;
  /// For a file with links that are switched off: the condition that keeps the others.
  std::string where;
  /// A row lacks one of its ends, so no reading is right.
  bool has_missing_value = false;
};

RandomFile random_file(std::uint64_t seed);

}  // namespace iabc::testing
