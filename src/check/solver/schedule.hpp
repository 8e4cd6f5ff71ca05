// Nobody can tell beforehand which method will settle a question. So after the linear checks they take turns,
// with doubling effort.
#pragma once

#include <map>
#include <memory>

#include "check/methods/standing.hpp"

namespace iabc::solver {

class Explorer;
class Losses;
struct Workshop;

class Schedule {
 public:
  /// `explorer` replaces this process's threads for the branch and bound, if it is not null.
  Schedule(const Network& network, const SearchOptions& options, Explorer* explorer, Trust trust = {});
  ~Schedule();

  const Network& network() const { return network_; }
  const Deadline& deadline() const { return deadline_; }
  std::map<Question, Standing>& standings() { return standings_; }

  /// Made when it is first needed.
  Workshop& workshop();
  /// The function is asked once for each new question, and may return null.
  void transcribe_with(std::function<Transcript*(const Question&)> open) {
    open_transcript_ = std::move(open);
  }

  /// Spent by the methods in this process.
  std::uint64_t effort() const;

  /// Gives the question one more turn. The linear checks run even after the deadline.
  const Standing& advance(const Question& question);
  /// Frees the methods' memory for a question that is no longer asked.
  void set_aside(const Question& question);

 private:
  /// Built when a question first survives the linear checks.
  struct Methods;

  void check_directly(const Question& question, Standing& standing);
  void try_methods(const Question& question, Standing& standing);
  bool is_turn_of_choices(const Question& question, const Standing& standing) const;
  void try_choices(const Question& question, Standing& standing);

  const Network& network_;
  Trust trust_;
  const SearchOptions& options_;
  Deadline deadline_;
  Explorer* explorer_;
  std::function<Transcript*(const Question&)> open_transcript_;
  std::map<Question, Standing> standings_;
  std::unique_ptr<Methods> methods_;
  std::map<Question, std::unique_ptr<Losses>> losses_;
};

}  // namespace iabc::solver
