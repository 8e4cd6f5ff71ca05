// One pair's problem: a transport from what the upper node hears, the rows, to what the lower one hears, the
// columns, with the table's entries as costs. docs/proofs.md shows what a plan proves.
#pragma once

#include "simulate/rounds/pairs/setting.hpp"
#include "simulate/rounds/pairs/table.hpp"
#include "simulate/rounds/pairs/transport.hpp"

namespace iabc::pairs {

/// The rows or the columns. Line 0 is the node's own state.
struct Side {
  const Listener* listener = nullptr;
  std::uint32_t own_mass = 0;
  std::uint32_t sender_mass = 0;
  /// A row's ceiling and a column's add up to at least their cost.
  std::vector<float> ceilings;
  /// What each line adds to the bound by ceilings.
  std::vector<double> worths;
  /// The senders' lowest worths in rising order, and their highest in falling order.
  std::vector<double> lowest;
  std::vector<double> highest;
  double total_worth = 0;

  std::uint32_t lines() const { return listener->lines(); }
  std::uint32_t mass(std::uint32_t line) const { return line == 0 ? own_mass : sender_mass; }
  void rank();
  /// The adversary strikes out the lowest, and the bound leaves out the highest.
  double worth_after(std::uint32_t struck) const;
};

struct Move {
  float cost;
  std::uint32_t row;
  std::uint32_t column;
  std::uint32_t mass;
};

class Coupling {
 public:
  /// A spare row and a spare column take up what is not kept.
  static std::size_t plan_size(const Listener& upper, const Listener& lower) {
    return upper.lines() + lower.lines() + 2;
  }

  /// These keep references to the listeners.
  void set_upper(const Table& table, const Listener& upper);
  void set_lower(const Listener& lower);

  /// Begins with the greedy plan, unless `exact` and there is a plan to improve.
  void make_plan(Plan plan, bool exact);
  /// Before any of the estimates.
  void read_plan(Plan plan);
  double by_ceilings(Strikes strikes) const {
    return with_worth(upper_.worth_after(strikes.upper) + lower_.worth_after(strikes.lower));
  }
  double with_worth(double of_kept_lines) const { return (of_kept_lines + all_gain_) / all_mass_; }

  const Side& upper() const { return upper_; }
  const Side& lower() const { return lower_; }
  /// By row.
  const float* costs(std::uint32_t column) const {
    return &columns_[lower_.listener->heard[column] * stride_];
  }
  std::span<const Move> moves() const { return moves_; }
  float top() const { return top_; }
  float bottom() const { return bottom_; }
  double all_mass() const { return all_mass_; }
  /// Covers the rounding of an estimate.
  double slack() const { return slack_; }

 private:
  void find_ceilings();

  Side upper_;
  Side lower_;
  /// For each node, the bounds from all that the upper node hears down to it; and their extremes.
  std::vector<float> columns_;
  std::vector<float> column_tops_;
  std::vector<float> column_bottoms_;
  std::size_t stride_ = 0;
  float top_ = 0;
  float bottom_ = 0;
  double all_mass_ = 0;
  double all_gain_ = 0;
  double slack_ = 0;
  std::vector<Move> moves_;
  Transport transport_;
  std::vector<std::uint32_t> masses_;
};

}  // namespace iabc::pairs
