// The question as clauses, with no inference from the solver, so that it is an independent check.
#include <fmt/format.h>

#include "check/methods/role_clauses.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/check.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace solver {
namespace {

/// Returns who is lost, and lets `roles.helper` say who does not count against a side, dead or alive.
std::vector<int> add_losses(Cnf& cnf, RoleVariables& roles, int most) {
  std::vector<int> lost = cnf.new_variables(most > 0 ? roles.member[0].size() : 0);
  for (std::size_t node = 0; node < lost.size(); ++node) {
    if (!roles.paid.empty()) cnf.add({-lost[node], -roles.paid[node]});
    for (const int side : sides) {
      const int harmless = cnf.new_variable();
      cnf.add({-lost[node], -roles.member[side][node]});
      cnf.add({-harmless, lost[node], roles.helper[side][node]});
      roles.helper[side][node] = harmless;
    }
  }
  cnf.at_most(lost, static_cast<std::size_t>(most));
  return lost;
}

void limit_faulty_senders(Cnf& cnf, const Network& network, const std::vector<int>& paid,
                          const std::vector<int>& lost, std::size_t most) {
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (network.in_degree(node) <= most) continue;
    std::vector<int> faulty;
    for (const NodeId sender : network.senders(node)) faulty.push_back(paid[sender]);
    std::vector<int> clause{paid[node], -cnf.count(faulty, most + 1)[most]};
    if (!lost.empty()) clause.push_back(lost[node]);
    cnf.add(clause);
  }
}

/// The left group is a set of followers, and the right one the leaders.
Cnf encode_leaders(const Network& network, const std::vector<NodeId>& leaders, std::uint32_t r) {
  Cnf cnf;
  const RoleVariables roles(cnf, network.node_count(), Relief::links);
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const bool leads = std::ranges::binary_search(leaders, node);
    cnf.add({leads ? roles.member[1][node] : -roles.member[1][node]});
    if (r == 0) cnf.add({-roles.member[0][node]});
    if (leads || r == 0 || network.in_degree(node) < r) continue;
    std::vector<int> outside;
    for (const NodeId sender : network.senders(node)) outside.push_back(-roles.member[0][sender]);
    cnf.add({-roles.member[0][node], -cnf.count(outside, r)[r - 1]});
  }
  return cnf;
}

Cnf encode(const Network& network, const Question& question) {
  const std::size_t size = network.node_count();
  Cnf cnf;
  RoleVariables roles(cnf, size, question.relief);
  const std::vector<int> lost = add_losses(cnf, roles, question.lost);
  std::vector<std::vector<NodeId>> each_alone;
  for (NodeId node = 0; node < size; ++node) each_alone.push_back({node});
  put_first_member_left(cnf, roles, each_alone);
  const auto& [member, helper, paid] = roles;
  std::vector<int> spending = paid;
  const bool links = question.relief == Relief::links;
  const auto threshold = static_cast<std::size_t>(question.threshold);
  const auto limit = static_cast<std::size_t>(links ? question.most_outside() : question.threshold);
  for (NodeId node = 0; node < size; ++node) {
    const std::size_t first_unit = spending.size();
    for (std::size_t level = threshold; level < std::min(limit, network.in_degree(node)); ++level)
      spending.push_back(cnf.new_variable());
    for (int side = 0; side < 2 && network.in_degree(node) > threshold; ++side) {
      std::vector<int> outside;
      for (const NodeId sender : network.senders(node)) outside.push_back(-helper[side][sender]);
      const std::vector<int> more_than = cnf.count(outside, limit + 1);
      if (more_than.size() > limit) cnf.add({-member[side][node], -more_than[limit]});
      for (std::size_t unit = first_unit; unit < spending.size(); ++unit) {
        cnf.add({-member[side][node], -more_than[threshold + unit - first_unit], spending[unit]});
      }
    }
  }
  const auto budget = static_cast<std::size_t>(question.budget);
  question.relief == Relief::local_removal ? limit_faulty_senders(cnf, network, paid, lost, budget)
                                           : cnf.at_most(spending, budget);
  return cnf;
}

std::string dimacs_of(const Network& network, const Cnf& cnf, const std::string& meaning) {
  std::string text = fmt::format(
      "c iabc, {}.\nc Each node has one variable for the left group and one for the right:\n", meaning);
  const auto out = std::back_inserter(text);
  for (NodeId node = 0; node < network.node_count(); ++node) {
    fmt::format_to(out, "c {} {} {}\n", node + 1, network.node_count() + node + 1,
                   printable(network.name(node)));
  }
  fmt::format_to(out, "p cnf {} {}\n", cnf.variables(), cnf.clauses());
  for (const int literal : cnf.literals()) {
    if (literal == 0) {
      text += "0\n";
    } else {
      fmt::format_to(out, "{} ", literal);
    }
  }
  return text;
}

}  // namespace
}  // namespace solver

std::string dimacs_under(const Network& network, const Threat& threat) {
  if (!threat.leaders().empty()) throw InputError("a formula about leaders is for `leader_dimacs`");
  threat.require_fit(network);
  return solver::dimacs_of(
      network, solver::encode(links_that_count(network, threat.model()), solver::fault_question(threat)),
      fmt::format("model {}, f = {}{}: unsatisfiable exactly when agreement is guaranteed",
                  to_string(threat.model()), threat.faults(),
                  threat.lose() > 0 ? ", losing up to " + counted(threat.lose(), "node") : ""));
}

std::string leader_dimacs(const Network& network, std::vector<NodeId> leaders, std::uint32_t r) {
  return solver::dimacs_of(
      network, solver::encode_leaders(network, checked_leaders(network, std::move(leaders)), r),
      fmt::format("unsatisfiable exactly when the network is strongly {}-robust for its leaders", r));
}

std::string robustness_dimacs(const Network& network, std::uint32_t r, std::uint32_t s) {
  solver::require_robustness_level(s);
  solver::Cnf cnf = solver::encode(network, solver::robustness_question(std::max(r, 1U), s));
  if (r == 0) cnf.add({});  // No member hears fewer than no nodes.
  return solver::dimacs_of(network, cnf,
                           fmt::format("unsatisfiable exactly when the network is ({}, {})-robust", r, s));
}

}  // namespace iabc
