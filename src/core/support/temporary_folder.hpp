#pragma once

#include <sys/types.h>

#include <string>

namespace iabc {

/// A new folder for plain files, which only its owner can enter. Unless it was renamed, it is removed with
/// them, even if this process is killed.
class TemporaryFolder {
 public:
  /// Throws InputError.
  explicit TemporaryFolder(const std::string& prefix);
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
  /// A process that waits for the end of this one, which closes the lifeline.
  pid_t janitor_ = -1;
  int lifeline_ = -1;
};

}  // namespace iabc
