// Writes the steps of a certificate, as the search draws its inferences. The checker's sets are then never
// larger than the search's, and a step that is valid for some sets is valid for smaller ones.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <utility>

#include "check/certificate/checker.hpp"
#include "check/methods/question.hpp"

namespace iabc::solver {

/// Proved bounds, by `Matrix`. Each is a multiple of `eigenvalue_step`.
using Eigenvalues = std::array<std::optional<double>, 2>;
inline constexpr double eigenvalue_step = 0x1p-16;

/// For a unit of the budget, and for a death.
struct Prices {
  int relief = 0;
  int loss = 0;
};

void append_number(std::string& bytes, std::uint64_t number);

class Scribe {
 public:
  using Step = certificate::Step;

  /// What has been written since the last call.
  std::string take() { return std::exchange(bytes_, {}); }
  void append(std::string_view steps) { bytes_ += steps; }
  /// For when other steps may come between the last and the next.
  void start_afresh();
  /// The search's removed nodes are then the checker's exempt ones.
  void call_removed_exempt(bool does) { removed_are_exempt_ = does; }

  void write(Step step, std::initializer_list<std::uint64_t> numbers = {});
  void write_list(std::span<const NodeId> numbers);

  void assume(NodeId node, Roles roles) { write(Step::assume, {node, spelled(roles)}); }
  void conclude();
  void turn_to_window(std::size_t window);
  /// What is ruled out for the left of a node is so for the right, while the assumptions name no side.
  void mirror(NodeId node);

  struct Row {
    NodeId node;
    int outside;
    int removals = 0;
  };
  /// For the next `weigh`, which empties it.
  std::vector<Row>& rows() { return rows_; }
  /// `purpose` lets a sum be used again, unless it is 0.
  void weigh(Prices prices, std::uint64_t purpose = 0);
  bool has_sum_for(std::uint64_t purpose) const { return purpose_ == purpose; }
  void reprice(Prices prices);
  void set_own_weights(int outside, int removals = 0);
  void cut(NodeId node, Roles roles);
  void cut_all(Roles roles) { write(Step::cut_all, {spelled(roles)}); }

  /// Slot 0 is for a map that is used at once, and the others are written only the first time.
  void define_map(std::size_t slot, std::span<const NodeId> map);
  void define_exchange(NodeId one, NodeId other);
  /// True the first time.
  bool lacks_orbits() { return defined_.insert(0).second; }

  void rely_on(const Eigenvalues& eigenvalues) { eigenvalues_ = eigenvalues; }
  /// 0 says that both sides do not fit.
  void bound_sizes(int least);

 private:
  std::uint64_t spelled(Roles roles) const {
    return removed_are_exempt_ && (roles & role::removed) != 0
               ? roles | role::paid
               : (removed_are_exempt_ ? roles & ~role::paid : roles);
  }

  std::string bytes_;
  std::vector<Row> rows_;
  std::uint64_t purpose_ = 0;
  std::optional<std::pair<int, int>> own_weights_;
  std::set<std::size_t> defined_;
  Eigenvalues eigenvalues_;
  int least_size_ = 1;
  bool removed_are_exempt_ = false;
};

}  // namespace iabc::solver
