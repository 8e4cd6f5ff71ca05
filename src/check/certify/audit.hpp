// Hands the steps of one proof to the checker, and keeps them for a file if one is wanted.
#pragma once

#include <cstdio>
#include <memory>

#include "check/certificate/checker.hpp"
#include "core/support/deadline.hpp"
#include "iabc/repeating.hpp"

namespace iabc::solver {

/// What a certificate is about.
struct Subject {
  /// They must outlive it.
  std::span<const Network> windows;
  /// One that asks for a verdict.
  Inquiry inquiry;
  /// With both parts filled in, where the windows repeat.
  std::optional<Repetition> repetition{};
  /// Steps that come before all others.
  std::string preface{};
};

class Audit {
 public:
  /// Keeps a reference to the deadline. Once that is overdue, it checks no more. With no path it saves
  /// nothing.
  Audit(Subject subject, std::string path, const Deadline& deadline);

  /// Whole steps. Up to a megabyte waits unchecked, since most proofs that are begun are never needed.
  void take(std::string_view steps);
  /// False if time ran out. Throws std::logic_error if the checker rejects the proof.
  bool finish();
  /// After that. Throws InputError.
  void save();
  bool finish_and_save();

 private:
  void check_waiting_steps(bool are_last);

  Subject subject_;
  std::string path_;
  const Deadline& deadline_;
  std::string waiting_;
  std::optional<certificate::Checker> checker_;
  bool is_abandoned_ = false;
  /// The blocks so far: the last in memory, and the others in a file with no name.
  std::string last_block_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> earlier_blocks_{nullptr, nullptr};
};

/// Throws InputError for options that cannot be certified, or a file that cannot be written.
void require_certifiable(const SearchOptions& options);

}  // namespace iabc::solver
