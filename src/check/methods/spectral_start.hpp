// Finds groups that hide in a network whose other links look random, where local search has nothing to go by.
// A leading eigenvector hints at a group, belief propagation refines it at a fixed size, and peeling makes it
// exact.
#pragma once

#include <optional>

#include "check/methods/beliefs.hpp"

namespace iabc::solver {

class SpectralStart {
 public:
  /// Skips the first `attempts`.
  SpectralStart(const Graph& graph, const Question& question, std::size_t attempts = 0)
      : graph_(graph), question_(question), attempts_(attempts) {}

  /// Makes the attempts that this and the earlier efforts pay for. `hints` are eigenvectors.
  std::optional<Solution> run(const std::vector<std::vector<float>>& hints, std::uint64_t effort,
                              const Deadline& deadline);
  std::size_t attempts() const { return attempts_; }

 private:
  struct Group {
    std::vector<bool> members;
    std::size_t size = 0;
    int cost = 0;
  };

  std::uint64_t attempt_cost() const;
  std::optional<Solution> attempt(const std::vector<float>& hint, double share, const Deadline& deadline);
  Group find_group(const std::vector<float>& hint, const std::vector<bool>& barred, double share, int budget,
                   const Deadline& deadline);
  Group peel(std::vector<bool> members, const std::vector<float>& belief, int budget);
  Solution solution_of(const Group& left, const Group& right) const;

  const Graph& graph_;
  Question question_;
  std::size_t attempts_;
  std::uint64_t work_ = 0;
  std::uint64_t allowed_work_ = 0;
};

}  // namespace iabc::solver
