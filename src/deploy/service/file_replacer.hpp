// Replaces a file on a thread of its own, so that a slow disk never delays a round.
#pragma once

#include <future>
#include <optional>
#include <string>

#include "iabc/error.hpp"
#include "iabc/output.hpp"

namespace iabc::service {

class FileReplacer {
 public:
  /// Throws InputError if the file cannot be made.
  explicit FileReplacer(std::string path) : path_(std::move(path)) { OutputFile::probe(path_); }

  /// The text is dropped if the last one is still being written. Returns why that one failed, if it did.
  std::optional<std::string> replace(std::string text) {
    if (!is_idle()) return std::nullopt;
    std::optional<std::string> failure;
    try {
      if (writing_.valid()) writing_.get();
    } catch (const InputError& error) {
      failure = error.what();
    }
    writing_ =
        std::async(std::launch::async, [path = path_, whole = std::move(text)] { write_file(path, whole); });
    return failure;
  }

  bool is_idle() const {
    return !writing_.valid() || writing_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  }

 private:
  std::string path_;
  std::future<void> writing_;
};

}  // namespace iabc::service
