/// @file
/// Writing a network to a file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "iabc/names.hpp"
#include "iabc/network.hpp"
#include "iabc/option.hpp"

namespace iabc {

struct WriteOptions {
  /// One of `writable_formats`. Empty goes by the path's extension.
  std::string format;
  /// Links to mark as added, where the format allows.
  std::vector<Link> added;
  /// How the notes name options.
  Spelling spelling = Spelling::flags;
};

/// The format that was chosen, or else the one that the path's extension stands for.
std::string output_format(const std::string& path, const std::string& chosen);
/// Writes the file whole or not at all; "-" is standard output. Returns notes on what the format cannot hold.
std::vector<std::string> write_network(const Network& network, const std::string& path,
                                       const WriteOptions& options = {});

}  // namespace iabc
