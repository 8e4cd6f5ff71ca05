// A question that only the whole file raises, and that an option answers.
#pragma once

#include <functional>
#include <memory>

#include "files/text/text.hpp"
#include "iabc/read.hpp"

namespace iabc::reading {

/// Where something stands. Finding the line of an offset takes a pass through the text, so that waits.
struct Spot {
  std::shared_ptr<const Text> text;
  std::size_t offset = 0;
  /// 0 if only the offset is known.
  std::size_t line = 0;

  std::size_t file_line() const { return text->file_line(line > 0 ? line : text->line_at(offset)); }
};

struct Doubt {
  struct Answer {
    std::string description;
    std::string mentions;
    std::function<void(ReadOptions&)> apply;
  };

  Spot spot;
  std::string cause;
  std::vector<Answer> answers;
  /// What is said instead, if the options rule out questions.
  std::string warning;
};

}  // namespace iabc::reading
