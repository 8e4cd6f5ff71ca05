// A rule that sees whole vectors, applied to a few nodes at a time.
#pragma once

#include "core/support/watch.hpp"
#include "simulate/rules/row_kernel.hpp"
#include "simulate/rules/rule_in_use.hpp"

namespace iabc::simulation {

template <class Real>
class WholeRule {
 public:
  /// Keeps a reference to the rule.
  WholeRule(const RuleInUse& rule, std::size_t width, const Deadline* stop)
      : rule_(rule), width_(width), watch_(stop) {}

  /// `rows` are what its links deliver. They and `own` must last until `run`, if they are all tame.
  void add(NodeId node, const Real* own, std::span<const Real* const> rows, bool is_tame, Real* next);
  /// By now or before, writes the next state of each node that was added. A batch rule needs all nodes.
  void run();

 private:
  struct Task {
    NodeId node;
    const Real* own;
    Real* next;
    std::size_t first_link;
    std::size_t degree;
    bool wants_a_look = false;
    /// A square underflowed, so it is done again without the kernels.
    bool is_faint = false;
    /// It has shares before its first look.
    bool starts_moved = false;
    /// After a look, `next` holds its pull, and this much of that is in its blend. See `Blend`.
    double of_pull = 0;
  };

  std::span<const Real* const> rows_of(const Task& task) const {
    return std::span(rows_).subspan(task.first_link, task.degree);
  }
  /// A last block that does not fill a line is a padded copy.
  RowJob<Real> block_of(const Task& task, std::size_t first, std::size_t count);
  template <class Work>
  void for_each_block(Work work);
  void write_next_states();
  void ask_for_shares(Task& task, std::size_t looks);
  void choose_shares();
  void survey();
  void measure();
  void take_roots(Task& task, std::vector<double>& squares);
  bool has_moved(const Task& task) const;
  void shorten_blend(Task& task);
  Blend blend_of(const Task& task, std::size_t count) const;

  /// Copies the rows into `room`, in double.
  Hearing hearing_of(NodeId node, const Real* own, std::span<const Real* const> rows,
                     std::vector<double>& room);
  void update_plainly(NodeId node, const Real* own, std::span<const Real* const> rows, Real* next);
  void run_batch();

  const RuleInUse& rule_;
  std::size_t width_;
  Watch watch_;
  std::vector<Task> tasks_;
  // By link, for the tasks in turn.
  std::vector<const Real*> rows_;
  std::vector<double> weights_, pulled_, lengths_, distances_, shares_, corrections_;
  std::vector<std::uint8_t> is_dropped_;
  // Room that is used again.
  std::vector<std::size_t> order_;
  std::vector<const Real*> block_rows_;
  std::vector<Real> padded_;
  SweepRoom<Real> sweep_room_;
  std::vector<double> plain_rows_, plain_next_;
  // For a batch rule.
  std::vector<Hearing> hearings_;
  std::vector<std::vector<double>> rooms_;
};

}  // namespace iabc::simulation
