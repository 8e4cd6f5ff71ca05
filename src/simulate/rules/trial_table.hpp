// The states of several runs on one network, each in a column, and a round of them all.
#pragma once

#include <array>

#include "iabc/simulate.hpp"
#include "simulate/rules/column_kernel.hpp"
#include "simulate/rules/rule.hpp"

namespace iabc::simulation {

class TrialTable {
 public:
  static constexpr std::size_t columns = 2 * line_bytes / sizeof(double);

  /// Keeps a reference to the network. The rule has a kernel.
  TrialTable(const Network& network, const RuleEntry& rule, std::uint32_t faults, bool with_leverage);

  void put_states(std::size_t column, std::span<const double> states);
  /// For the coming round. The link must exist, and the column must have its states.
  void put_lie(std::size_t column, const Fault& fault);
  /// Of the first `count` columns. A result that is not finite needs the plain rule.
  void advance(std::size_t count);
  /// An empty `leverage` is skipped.
  void get_results(std::size_t column, std::span<double> next, std::span<double> leverage) const;

 private:
  struct alignas(line_bytes) Row {
    std::array<double, columns> values{};
  };
  struct Lie {
    std::size_t place;
    NodeId sender;
    std::size_t column;
    double value;
  };

  const Network& network_;
  const RuleEntry& rule_;
  std::uint32_t trim_;
  /// The nodes' rows, and then one for each link that lies in some column.
  std::vector<Row> states_;
  std::vector<Row> next_;
  std::vector<Row> leverage_;
  std::vector<NodeId> rows_heard_;
  std::vector<Lie> lies_;
};

}  // namespace iabc::simulation
