#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace iabc {

/// A file or argument that cannot be used. The message reads "file:line: cause" where those are known.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause) : std::runtime_error(cause) {}
  /// Line 0 blames the file as a whole.
  InputError(const std::string& file, std::size_t line, const std::string& cause)
      : std::runtime_error(file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause) {}
};

}  // namespace iabc
