// Saves all that is known about each question, open subproblems included, and takes it up again.
#pragma once

#include "check/solver/schedule.hpp"

namespace iabc::solver {

class Checkpoint {
 public:
  /// `task` names what the user asked. Loads the file if it exists, and throws InputError if it is damaged
  /// or belongs to another network or task.
  Checkpoint(std::string path, std::string task, Schedule& schedule);
  void save() const;

 private:
  void load();

  std::string path_;
  std::string task_;
  Schedule& schedule_;
  std::string fingerprint_;
};

}  // namespace iabc::solver
