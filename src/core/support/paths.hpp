#pragma once

#include <string>

#include "iabc/error.hpp"

namespace iabc {

/// The system would cut a name at a zero byte, and so reach another file.
inline const std::string& whole_path(const std::string& path) {
  if (const std::size_t zero = path.find('\0'); zero != std::string::npos)
    throw InputError(path.substr(0, zero), 0, "a zero byte follows, and no file's name can hold one");
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): for use within the expression
  return path;
}

}  // namespace iabc
