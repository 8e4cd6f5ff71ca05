#pragma once

#include <memory>
#include <optional>

#include "check/methods/search.hpp"
#include "check/methods/transcript.hpp"
#include "core/support/workers.hpp"

namespace iabc::solver {

struct Slice {
  Question question;
  int least_size = 1;
  /// In link visits, for each worker.
  std::uint64_t effort = 0;
  /// Whether the symmetry is worth finding by now.
  bool symmetric = false;
  /// Unless it is null, it gets the steps of a certificate. `least_size` rests on the eigenvalues.
  Transcript* transcript = nullptr;
  Eigenvalues eigenvalues{};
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

  /// With the scribe that it uses if there is a transcript.
  struct Worker {
    Worker(const Graph& graph, const Slice& slice, const Symmetry& symmetry)
        : search(graph, slice.question, symmetry, slice.transcript != nullptr ? &scribe : nullptr) {}
    Scribe scribe;
    Search search;
  };

 private:
  const Graph& graph_;
  Workers& workers_;
  Symmetry symmetry_;
  bool knows_symmetry_ = false;
  /// For the few questions last asked, the latest last: a search for each worker.
  std::vector<std::pair<Question, std::vector<std::unique_ptr<Worker>>>> searches_;
};

/// Below this effort one thread does the work, so that easy questions get the same answer every time.
inline constexpr std::uint64_t least_shared_effort = 1'000'000;

}  // namespace iabc::solver
