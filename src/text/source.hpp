#pragma once

#include <cstddef>
#include <string>

struct gzFile_s;

namespace iabc {

inline constexpr std::size_t max_unpacked_bytes = std::size_t{16} << 30U;

/// The bytes of a file or of standard input, unpacked if gzipped.
class Source {
 public:
  explicit Source(const std::string& path);
  ~Source();
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  const std::string& name() const { return name_; }
  /// Appends the next stretch. False at the end.
  bool read_more(std::string& bytes);
  void read_rest(std::string& bytes);

 private:
  std::string name_;
  std::size_t size_on_disk_ = 0;
  gzFile_s* file_ = nullptr;
};

}  // namespace iabc
