#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

std::string checks_text(const MatricesResult& result) {
  std::string lines;
  for (const auto& [passed, claim] :
       {std::pair(&TransitionStep::row_stochastic, "Row stochastic"),
        {&TransitionStep::reproduces_states, "Reproduces the states"},
        {&TransitionStep::at_least_beta, "At least beta on a link-reduced graph"}}) {
    const auto failed = std::ranges::find_if_not(result.steps, passed);
    lines += fmt::format("  {}: {}\n", claim,
                         failed == result.steps.end()
                             ? "yes, in every round"
                             : fmt::format("NO, first in round {}", failed - result.steps.begin() + 1));
  }
  return lines;
}

}  // namespace

std::string text(const Network& network, const RunOptions& options, const MatricesResult& result) {
  std::string lines = fmt::format(
      "Transition matrices for {}, with beta = 1/{:.0f}.\n{}\n  round    lambda     delta of the product\n",
      counted(result.steps.size(), "round"), 1 / result.beta, checks_text(result));
  for (std::size_t index = 0; index < result.steps.size(); ++index) {
    if (index == list_limit && index + 1 < result.steps.size()) lines += "    ...\n";
    if (index >= list_limit && index + 1 < result.steps.size()) continue;
    lines += fmt::format("  {:5}    {:<10.4g} {:.4g}\n", index + 1, result.steps[index].lambda,
                         result.steps[index].delta);
  }
  if (!result.steps.empty() && network.node_count() <= list_limit) {
    lines += "\nThe matrix of round 1:\n";
    for (NodeId node = 0; node < network.node_count(); ++node) {
      lines += fmt::format("  {:.4f}   {}\n", fmt::join(result.steps[0].matrix[node], " "),
                           printable(network.name(node)));
    }
  }
  return lines + "\n" + text(network, options, result.run);
}

std::string json(const Network& network, const RunOptions& options, const MatricesResult& result) {
  std::vector<NodeId> nodes(network.node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  Json answer = run_json(network, options, result.run);
  answer["names"] = names_json(network, nodes);
  answer["beta"] = result.beta;
  Json& steps = answer["steps"] = Json::array();
  for (const TransitionStep& step : result.steps) {
    steps.push_back({{"lambda", step.lambda},
                     {"delta", step.delta},
                     {"row_stochastic", step.row_stochastic},
                     {"reproduces_states", step.reproduces_states},
                     {"at_least_beta", step.at_least_beta},
                     {"matrix", step.matrix}});
  }
  return one_line(answer);
}

}  // namespace iabc::present
