// Gets certificates for the questions that a schedule proves.
#pragma once

#include "check/certify/audit.hpp"
#include "check/solver/schedule.hpp"
#include "check/turns/turn.hpp"

namespace iabc::solver {

class Certifier {
 public:
  /// Keeps references, and has the schedule's searches write their steps.
  Certifier(Schedule& schedule, const SearchOptions& options);

  /// Says what a question stands for, before the schedule is asked it. Only the first call for a question
  /// counts.
  void expect(const Question& question, const std::function<Subject()>& subject);
  /// For a question that holds: one more turn, unless there is nothing left to try. Whether that is so.
  bool work_on(const Question& question);
  /// All the turns that there is time for, and then saves the certificate if a file is wanted. Whether there
  /// is one.
  bool certify(const Question& question);

 private:
  struct Attempt {
    Subject subject;
    std::optional<Audit> audit{};
    std::optional<Transcript> transcript{};
    /// Where the checker cannot follow the method that won, those that it can follow run on.
    std::optional<Standing> rerun{};
    std::optional<Turns> turns{};
    std::optional<bool> is_certified{};
  };

  Audit& new_audit(Attempt& attempt) const;
  /// False if time ran out.
  bool write_steps(const Question& question, const Standing& standing, Attempt& attempt);

  Schedule& schedule_;
  const SearchOptions& options_;
  std::map<Question, Attempt> attempts_;
};

}  // namespace iabc::solver
