#pragma once

#include <memory>
#include <optional>

#include "check/methods/search.hpp"
#include "core/support/workers.hpp"

namespace iabc::solver {

struct Slice {
  Question question;
  int least_size = 1;
  /// In link visits, for each worker.
  std::uint64_t effort = 0;
  /// Whether the symmetry is worth finding by now.
  bool symmetric = false;
};

/// Spends a slice of effort on open subproblems. Whatever it has not closed stays in `open`, so an empty
/// list and no solution is a proof.
class Explorer {
 public:
  virtual ~Explorer() = default;
  virtual std::optional<Solution> explore(const Slice& slice, std::vector<Subproblem>& open,
                                          const Deadline& deadline) = 0;
};

class ThreadExplorer : public Explorer {
 public:
  ThreadExplorer(const Graph& graph, Workers& workers) : graph_(graph), workers_(workers) {}
  /// Found at the first call.
  const Symmetry& symmetry(const Deadline& deadline);
  std::optional<Solution> explore(const Slice& slice, std::vector<Subproblem>& open,
                                  const Deadline& deadline) override;

 private:
  const Graph& graph_;
  Workers& workers_;
  Symmetry symmetry_;
  bool knows_symmetry_ = false;
  /// For the few questions last asked, the latest last: a search for each worker.
  std::vector<std::pair<Question, std::vector<std::unique_ptr<Search>>>> searches_;
};

/// Below this effort one thread does the work, so that easy questions get the same answer every time.
inline constexpr std::uint64_t least_shared_effort = 1'000'000;

}  // namespace iabc::solver
