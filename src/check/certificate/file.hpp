// A saved certificate: a line of text, and then blocks with checksums. The first block is the header, the
// others hold steps, and an empty one ends it. The header only helps to say what went wrong. No proof rests
// on it.
#pragma once

#include <istream>
#include <string>

#include "check/certificate/checker.hpp"

namespace iabc::certificate {

inline constexpr std::string_view file_mark = "iabc certificate ";
inline constexpr std::string_view file_version = "1";
inline constexpr std::size_t most_block_bytes = std::size_t{1} << 28U;

/// The file cannot be read, whatever the question.
struct Damage : Rejection {
  using Rejection::Rejection;
};

struct Header {
  /// The steps number the nodes in this order.
  std::vector<std::string> names;
  std::uint64_t fingerprint = 0;
  Claim claim;
  bool repeats = false;
  std::int64_t memory = 0;
};

std::uint64_t checksum(std::string_view bytes);
/// Of 62 bits. The order of a window's links does not change it, and nor do repeats.
std::uint64_t fingerprint(Windows windows);

class File {
 public:
  /// Reads the header, and keeps the reference. Throws Damage.
  explicit File(std::istream& input);

  const Header& header() const { return header_; }
  /// Returns only if the rest of the file proves the claim. The windows and the claim number the nodes as
  /// `names` does.
  void check(const std::vector<std::string>& names, Windows windows, Claim claim);

 private:
  std::string next_block();

  std::istream& input_;
  Header header_;
};

}  // namespace iabc::certificate
