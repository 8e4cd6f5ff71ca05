#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>

#include "iabc/error.hpp"

namespace iabc {

/// A new folder that only its owner can enter, removed with its contents unless it was renamed.
class TemporaryFolder {
 public:
  explicit TemporaryFolder(const std::string& prefix) : path_(prefix + "XXXXXX") {
    if (::mkdtemp(path_.data()) == nullptr)
      throw InputError(prefix, 0, "cannot write: " + std::generic_category().message(errno));
  }
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace iabc
