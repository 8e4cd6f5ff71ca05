// Carries a whole table through rounds.
#pragma once

#include "core/support/deadline.hpp"
#include "core/support/workers.hpp"
#include "simulate/rounds/pairs/step.hpp"

namespace iabc::pairs {

/// A symmetric table needs half of the work, but stays symmetric only if the strikes are.
enum class Shape { symmetric, any };

class Sweep {
 public:
  /// Keeps references.
  Sweep(const Setting& setting, Effort effort, Shape shape, Workers& workers);

  /// All rows together.
  static RowSize size_of(const Setting& setting, const Effort& effort, Shape shape);

  /// Empty if the deadline passed. `shrinkage` says that no entry of `before` exceeds so many times its value
  /// in the last call; it matters where every strike is tried.
  std::optional<Table> advance(const Table& before, bool replan, double shrinkage, const Deadline& deadline);

 private:
  /// Both throw OutOfTime.
  void for_each_row(const Deadline& deadline,
                    const std::function<void(std::size_t job, NodeId upper, Watch& watch)>& visit);
  Table closed(const Table& table, const Deadline& deadline);

  const Setting& setting_;
  Effort effort_;
  Shape shape_;
  Workers& workers_;
  std::vector<RowMemory> rows_;
  /// One for each job.
  std::vector<Step> steps_;
};

}  // namespace iabc::pairs
