#include "check/solver/split_formula.hpp"

namespace iabc::solver {

SplitFormula::SplitFormula(std::size_t nodes, const Question& question, Trust trust)
    : question_(question), trust_(std::move(trust)), roles_(cnf_, nodes, question.relief) {
  if (question.lost > 0) add_losses();
  std::vector<std::vector<NodeId>> each_alone;
  each_alone.reserve(nodes);
  for (NodeId node = 0; node < nodes; ++node) each_alone.push_back({node});
  put_first_member_left(cnf_, roles_, each_alone);
  spare_trusted(cnf_, roles_, trust_);
  if (question.relief != Relief::local_removal) limit_spending(roles_.paid);
}

void SplitFormula::add_losses() {
  lost_ = cnf_.new_variables(roles_.member[0].size());
  for (std::size_t node = 0; node < lost_.size(); ++node) {
    if (!roles_.paid.empty()) cnf_.add({-lost_[node], -roles_.paid[node]});
    for (const int side : sides) {
      const int harmless = cnf_.new_variable();
      cnf_.add({-lost_[node], -roles_.member[side][node]});
      cnf_.add({-harmless, lost_[node], roles_.helper[side][node]});
      roles_.helper[side][node] = harmless;
    }
  }
  cnf_.at_most(lost_, static_cast<std::size_t>(question_.lost));
}

void SplitFormula::limit_faulty_senders(NodeId node, std::span<const NodeId> senders) {
  const auto most = static_cast<std::size_t>(question_.budget);
  if (senders.size() <= most) return;
  std::vector<int> faulty;
  for (const NodeId sender : senders) faulty.push_back(roles_.paid[sender]);
  std::vector<int> clause{roles_.paid[node], -cnf_.count(faulty, most + 1)[most]};
  if (!lost_.empty()) clause.push_back(lost_[node]);
  cnf_.add(clause);
}

std::vector<int> SplitFormula::add_node(NodeId node, std::span<const NodeId> senders, bool is_held) {
  heed_trusted(cnf_, roles_, trust_, node, senders);
  if (question_.relief == Relief::local_removal) limit_faulty_senders(node, senders);
  const auto threshold = static_cast<std::size_t>(question_.threshold);
  if (is_held || senders.size() <= threshold) return {};
  const auto limit =
      question_.relief == Relief::links ? static_cast<std::size_t>(question_.most_outside()) : threshold;
  std::vector<int> units = cnf_.new_variables(std::min(limit, senders.size()) - threshold);
  for (const int side : sides) {
    const int member = roles_.member[side][node];
    std::vector<int> outside;
    for (const NodeId sender : senders) outside.push_back(-roles_.helper[side][sender]);
    const std::vector<int> more_than = cnf_.count(outside, limit + 1);
    if (more_than.size() > limit) cnf_.add({-member, -more_than[limit]});
    for (std::size_t unit = 0; unit < units.size(); ++unit)
      cnf_.add({-member, -more_than[threshold + unit], units[unit]});
  }
  return units;
}

void SplitFormula::limit_spending(std::span<const int> units) {
  cnf_.at_most(units, static_cast<std::size_t>(question_.budget));
}

void SplitFormula::let_exempt_nodes_change_sides() {
  for (std::size_t node = 0; node < roles_.paid.size(); ++node) {
    const int goes_left = cnf_.new_variable();
    for (const int side : sides) {
      const int helper = roles_.helper[side][node] = cnf_.new_variable();
      for (const int needed : {roles_.paid[node], side == 0 ? goes_left : -goes_left}) {
        std::vector<int> clause{-helper, roles_.member[side][node], needed};
        if (!lost_.empty()) clause.push_back(lost_[node]);
        cnf_.add(clause);
      }
    }
  }
}

void SplitFormula::add_round(const Network& network, std::uint64_t least_to_move) {
  const bool is_later = rounds_++ > 0;
  if (is_later && question_.relief == Relief::exemption) let_exempt_nodes_change_sides();
  const bool shares_rows = is_later && (question_.removes() || question_.budget == 0);
  std::vector<int> spending;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const auto senders = network.senders(node);
    if (shares_rows) {
      std::vector<NodeId> row{node};
      row.insert(row.end(), senders.begin(), senders.end());
      if (!rows_.insert(std::move(row)).second) continue;
    }
    std::ranges::copy(add_node(node, senders, senders.size() < least_to_move), std::back_inserter(spending));
  }
  limit_spending(spending);
}

Solution SplitFormula::solution(const std::function<bool(int)>& is_true) const {
  Solution solution(roles_.member[0].size(), role::centre);
  for (NodeId node = 0; node < solution.size(); ++node) {
    const bool is_paid = !roles_.paid.empty() && is_true(roles_.paid[node]);
    if (is_paid) solution[node] = role::removed;
    for (const int side : sides) {
      if (is_true(roles_.member[side][node])) solution[node] = role::member(side);
    }
    if (!lost_.empty() && is_true(lost_[node])) solution[node] = role::lost;
  }
  return solution;
}

}  // namespace iabc::solver
