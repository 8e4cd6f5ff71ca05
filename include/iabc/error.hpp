/// @file
/// The exception for a file or an argument that cannot be used.
#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>

#include "iabc/option.hpp"

namespace iabc {

/// One of the ways to read an ambiguous file.
struct ReadingChoice {
  /// What to add to the options, to read the file this way.
  std::vector<Mention> options;
  /// Such as "a matrix: 5 nodes, 12 links". It may hold mentions.
  std::string description;
};

/// A file or argument that cannot be used. `what()` is `message(Spelling::fields)`.
class InputError : public std::runtime_error {
 public:
  struct Parts {
    /// Empty if no file is to blame.
    std::string file;
    /// 0 blames the file as a whole.
    std::size_t line = 0;
    /// It may hold mentions, so show it through `spell`.
    std::string cause;
    std::vector<ReadingChoice> choices{};
    /// Those beyond the few that are listed.
    std::size_t more_choices = 0;
    /// Why other readings that the file suggests give no network. They may hold mentions.
    std::vector<std::string> dead_ends{};
  };

  explicit InputError(Parts parts);
  explicit InputError(const std::string& cause) : InputError(Parts{"", 0, cause}) {}
  InputError(const std::string& file, std::size_t line, const std::string& cause)
      : InputError(Parts{file, line, cause}) {}

  const Parts& parts() const { return *parts_; }
  const std::string& file() const { return parts_->file; }
  std::size_t line() const { return parts_->line; }
  std::string cause(Spelling spelling = Spelling::fields) const { return spell(parts_->cause, spelling); }
  /// The options that the cause names, as wrong or as a way out.
  std::vector<Mention> options() const { return mentions_in(parts_->cause); }
  /// Empty unless a file can be read in several ways.
  const std::vector<ReadingChoice>& choices() const { return parts_->choices; }
  /// "file:line: cause" as far as those are known, and then a line for each choice.
  std::string message(Spelling spelling) const;

  /// The same error at this place, unless it has a file already.
  InputError at(const std::string& file, std::size_t line) const;

 private:
  std::shared_ptr<const Parts> parts_;
};

}  // namespace iabc
