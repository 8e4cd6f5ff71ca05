#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace iabc {

/// A temporary file with no name, so that nothing is left however the program ends. Throws InputError.
class ScratchFile {
 public:
  ScratchFile();
  ~ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  void append(std::span<const std::byte> bytes) const;
  /// Safe from several threads at once.
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;

 private:
  int descriptor_;
};

}  // namespace iabc
