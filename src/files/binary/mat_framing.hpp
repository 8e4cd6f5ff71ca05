// The framing of a .mat file, which matio trusts.
#pragma once

#include <string_view>

#include "files/binary/array.hpp"

namespace iabc {

[[noreturn]] void fail_mat();
bool is_mat(std::string_view head);

inline constexpr std::string_view object_obstacle =
    "it is an object, which only MATLAB can read; for a graph G, save adjacency(G)";

struct MatCopy {
  std::string bytes;
  /// The variables that were left out, because matio would take the whole file for damaged.
  std::vector<Array> objects;
};

/// The file as matio can read it. Fails unless every variable is whole, and as long as its dimensions say.
MatCopy mended_for_matio(std::string_view bytes);

}  // namespace iabc
