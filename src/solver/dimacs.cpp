// The question as clauses, with no inference from the solver, so that it is an independent check.
#include <fmt/format.h>

#include "iabc/check.hpp"
#include "solver/cnf.hpp"
#include "solver/question.hpp"
#include "support/words.hpp"

namespace iabc {
namespace solver {
namespace {

Cnf encode(const Network& network, const Question& question) {
  const std::size_t size = network.node_count();
  Cnf cnf;
  const auto variables = [&] {
    std::vector<int> fresh(size);
    for (int& variable : fresh) variable = cnf.new_variable();
    return fresh;
  };
  const std::array<std::vector<int>, 2> member{variables(), variables()};
  const bool links = question.relief == Relief::links;
  const std::array<std::vector<int>, 2> helper = links ? member : std::array{variables(), variables()};
  std::vector<int> spending = links ? std::vector<int>() : variables();

  for (const int side : sides) cnf.add(member[side]);
  // The sides are interchangeable, so the first member of either may as well be on the left.
  const std::vector<int> left_before = variables();
  for (NodeId node = 0; node < size; ++node) {
    cnf.add({-member[1][node], left_before[node]});
    if (node == 0) cnf.add({-left_before[node]});
    if (node > 0) cnf.add({-left_before[node], left_before[node - 1], member[0][node - 1]});
  }
  for (NodeId node = 0; node < size; ++node) {
    cnf.add({-member[0][node], -member[1][node]});
    if (question.relief == Relief::exemption) cnf.add({-helper[0][node], -helper[1][node]});
    for (int side = 0; side < 2 && !links; ++side) {
      cnf.add({-member[side][node], helper[side][node]});
      cnf.add({-helper[side][node], member[side][node], spending[node]});
      cnf.add({-member[side][node], -spending[node]});
    }
  }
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

}  // namespace
}  // namespace solver

std::string to_dimacs(const Network& network, std::uint32_t faults, Model model) {
  const solver::Cnf cnf = solver::encode(network, solver::fault_question(model, faults));
  std::string text = fmt::format(
      "c iabc, model {}, f = {}: unsatisfiable exactly when agreement is guaranteed.\n"
      "c Each node has one variable for the left group and one for the right:\n",
      to_string(model), faults);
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

}  // namespace iabc
