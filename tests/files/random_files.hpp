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
};

RandomFile random_file(std::uint64_t seed);

}  // namespace iabc::testing
