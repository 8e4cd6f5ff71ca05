// A table's text, a few thousand whole rows at a time.
#pragma once

#include "files/bytes/source.hpp"
#include "files/text/text.hpp"

namespace iabc {

class Stretches {
 public:
  /// `head` is what has been read of the source so far. Keeps a reference to the source.
  Stretches(Source& source, std::string head) : source_(source), bytes_(std::move(head)) {}

  /// Empty at the end. UTF-16 and UTF-32 come in one piece.
  Text next();

 private:
  std::size_t find_cut();

  Source& source_;
  std::string bytes_;
  std::size_t lines_ = 0;
  bool has_utf8_ = false;
  bool has_other_encoding_ = false;
};

}  // namespace iabc
