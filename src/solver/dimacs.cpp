// The question as clauses, with no inference from the solver, so that it is an independent check.
#include <fmt/format.h>

#include "iabc/check.hpp"
#include "solver/role_clauses.hpp"
#include "support/words.hpp"

namespace iabc {
namespace solver {
namespace {

Cnf encode(const Network& network, const Question& question) {
  const std::size_t size = network.node_count();
  Cnf cnf;
  const RoleVariables roles(cnf, size, question.relief);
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
  cnf.at_most(spending, static_cast<std::size_t>(question.budget));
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

std::string to_dimacs(const Network& network, std::uint32_t faults, Model model) {
  return solver::dimacs_of(network, solver::encode(network, solver::fault_question(model, faults)),
                           fmt::format("model {}, f = {}: unsatisfiable exactly when agreement is guaranteed",
                                       to_string(model), faults));
}

std::string robustness_dimacs(const Network& network, std::uint32_t r, std::uint32_t s) {
  solver::require_robustness_level(s);
  solver::Cnf cnf = solver::encode(network, solver::robustness_question(std::max(r, 1U), s));
  if (r == 0) cnf.add({});  // No member hears fewer than no nodes.
  return solver::dimacs_of(network, cnf,
                           fmt::format("unsatisfiable exactly when the network is ({}, {})-robust", r, s));
}

}  // namespace iabc
