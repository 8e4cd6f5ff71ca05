#include "simulate/rules/trial_table.hpp"

#include <algorithm>

namespace iabc::simulation {

TrialTable::TrialTable(const Network& network, const RuleEntry& rule, std::uint32_t faults,
                       bool with_leverage)
    : network_(network),
      rule_(rule),
      trim_(rule.trim(faults)),
      states_(network.node_count()),
      next_(states_.size()),
      leverage_(with_leverage ? states_.size() : 0) {
  for (NodeId node = 0; node < network.node_count(); ++node)
    rows_heard_.insert(rows_heard_.end(), network.senders(node).begin(), network.senders(node).end());
}

void TrialTable::put_states(std::size_t column, std::span<const double> states) {
  for (std::size_t node = 0; node < states.size(); ++node) states_[node].values[column] = states[node];
}

void TrialTable::put_lie(std::size_t column, const Fault& fault) {
  const auto senders = network_.senders(fault.link.to);
  // Counting has no branch to mispredict, as a search has.
  const auto earlier =
      std::ranges::count_if(senders, [&](NodeId sender) { return sender < fault.link.from; });
  const double own = states_[fault.link.to].values[column];
  const double value = fault.value.value_or(own);
  lies_.push_back(
      {static_cast<std::size_t>(senders.data() - network_.senders(0).data() + earlier) + fault.number - 1,
       fault.link.from, column, protocol::is_finite(value) ? value : own});
}

void TrialTable::advance(std::size_t count) {
  const auto size = static_cast<NodeId>(network_.node_count());
  for (const Lie& lie : lies_) {
    NodeId& row = rows_heard_[lie.place];
    if (row < size) {
      row = static_cast<NodeId>(states_.size());
      states_.push_back(states_[lie.sender]);
    }
    states_[row].values[lie.column] = lie.value;
  }
  update_columns(ColumnJob<double>{network_,
                                   rule_.trimming,
                                   trim_,
                                   count,
                                   {states_[0].values.data(), columns},
                                   {next_[0].values.data(), columns},
                                   leverage_.empty() ? nullptr : leverage_[0].values.data(),
                                   rows_heard_.data()},
                 0, size);
  for (const Lie& lie : lies_) rows_heard_[lie.place] = lie.sender;
  lies_.clear();
  states_.resize(size);
}

void TrialTable::get_results(std::size_t column, std::span<double> next, std::span<double> leverage) const {
  for (std::size_t node = 0; node < next.size(); ++node) next[node] = next_[node].values[column];
  for (std::size_t node = 0; node < leverage.size(); ++node) leverage[node] = leverage_[node].values[column];
}

}  // namespace iabc::simulation
