#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace iabc {

inline constexpr std::size_t max_unpacked_bytes = std::size_t{16} << 30U;

/// Each call appends some more bytes, or returns false at the end. Its errors name no file.
using Stream = std::function<bool(std::string& bytes)>;
inline constexpr std::size_t stretch_bytes = 1U << 16U;

/// The bytes of a file or of standard input, unpacked if they are packed with gzip, bzip2, xz or zstd.
class Source {
 public:
  explicit Source(const std::string& path);
  Source(std::string name, std::string bytes);

  const std::string& name() const { return name_; }
  /// Appends the next stretch, which is short only at the end. False if nothing was left.
  bool read_more(std::string& bytes);
  void read_rest(std::string& bytes);

 private:
  void unpack();

  std::string name_;
  std::size_t size_on_disk_ = 0;
  bool started_ = false;
  bool ended_ = false;
  Stream stream_;
};

}  // namespace iabc
