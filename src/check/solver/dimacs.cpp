// The questions in DIMACS form.
#include <fmt/format.h>

#include "check/solver/split_formula.hpp"
#include "core/support/words.hpp"
#include "core/threat/phrases.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/check.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace solver {
namespace {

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

Cnf encode(const Network& network, const Question& question, Trust trust = {}) {
  SplitFormula formula(network.node_count(), question, std::move(trust));
  formula.add_round(network);
  return std::move(formula.cnf());
}

}  // namespace

std::string threat_comment(const Threat& threat) {
  return fmt::format("model {}, f = {}{}{}", to_string(threat.model()), threat.faults(),
                     threat.lose() > 0 ? ", losing up to " + counted(threat.lose(), "node") : "",
                     hardships_phrase(threat.losing(0)));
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

}  // namespace solver

std::string dimacs_under(const Network& network, const Threat& threat) {
  if (!threat.leaders().empty()) throw InputError("a formula about leaders is for `leader_dimacs`");
  threat.require_fit(network);
  return solver::dimacs_of(
      network,
      solver::encode(links_that_count(network, threat.model()), solver::fault_question(threat),
                     Trust(threat.trusted())),
      solver::threat_comment(threat) + ": unsatisfiable exactly when agreement is guaranteed");
}

std::string leader_dimacs(const Network& network, std::vector<NodeId> leaders, std::uint32_t r) {
  return solver::dimacs_of(
      network, solver::encode_leaders(network, checked_leaders(network, std::move(leaders)), r),
      fmt::format("unsatisfiable exactly when the network is strongly {}-robust for its leaders", r));
}

std::string robustness_dimacs(const Network& network, std::uint32_t r, std::uint32_t s) {
  return robustness_dimacs_with_losses(network, 0, r, s);
}

std::string robustness_dimacs_with_losses(const Network& network, std::uint32_t lose, std::uint32_t r,
                                          std::uint32_t s) {
  solver::require_robustness_level(s);
  Threat().losing(lose).require_fit(network);
  solver::Cnf cnf = solver::encode(network, solver::robustness_question(std::max(r, 1U), s, lose));
  if (r == 0) cnf.add({});  // No member hears fewer than no nodes.
  return solver::dimacs_of(
      network, cnf,
      fmt::format("unsatisfiable exactly when the network is ({}, {})-robust{}", r, s, losses_phrase(lose)));
}

}  // namespace iabc
