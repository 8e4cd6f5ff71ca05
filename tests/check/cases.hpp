// Questions in every model, each with its verdict by brute force.
#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "check/methods/dead_nodes.hpp"
#include "check/methods/search.hpp"
#include "check/methods/transcript.hpp"
#include "check/verifier/claims.hpp"
#include "core/threat/requirements.hpp"
#include "tests/check/certified.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {

inline bool is_witness(const Network& network, const solver::Solution& solution, const Threat& threat) {
  return !find_flaw_under(network, refitted(network, solver::groups_of(solution), threat), threat);
}

struct Case {
  const Network& network;
  const solver::Graph& graph;
  solver::Question question;
  bool holds;
  std::function<bool(const solver::Solution&)> is_real;
};

/// On each side of the highest level that holds, where a wrong inference shows.
inline void for_each_case(const Network& network, Random& random,
                          const std::function<void(const Case&)>& visit) {
  const solver::Graph graph(network);
  const Oracle oracle(network);
  SCOPED_TRACE(describe(network));
  for (const Model model : all_models) {
    if (&links_that_count(network, model) != &network) continue;
    int failing = 0;
    while (oracle.holds(model, failing)) ++failing;
    if (failing > 0) certified::expect_yes(network, under(Threat(model, failing - 1), Inquiry()));
    for (int faults = std::max(failing - 1, 0); faults <= failing; ++faults) {
      SCOPED_TRACE(std::string(to_string(model)) + " f=" + std::to_string(faults));
      visit({network, graph, solver::fault_question(Threat(model, faults)), faults < failing,
             [&](const solver::Solution& solution) {
               return is_witness(network, solution, Threat(model, faults));
             }});
    }
  }
  const int s = 1 + static_cast<int>(random.below(random.chance(0.7) ? 4 : network.node_count()));
  int failing = 1;
  while (oracle.robust(failing, s)) ++failing;
  certified::expect_robust(network, failing - 1, s);
  for (int r = std::max(failing - 1, 1); r <= failing; ++r) {
    SCOPED_TRACE("r=" + std::to_string(r) + " s=" + std::to_string(s));
    visit({network, graph, solver::robustness_question(r, s), r < failing,
           [&](const solver::Solution& solution) {
             return !find_robustness_flaw(network, solver::groups_of(solution), r, s);
           }});
  }
}

inline int more_cases() {
  const char* const factor = std::getenv("IABC_MORE_CASES");
  return factor == nullptr ? 1 : std::stoi(factor);
}

using NetworkMaker = Network (*)(Random&, std::size_t least, std::size_t most);

inline void for_each_case(std::uint64_t seed, int count, std::size_t least, std::size_t most,
                          const std::function<void(const Case&)>& visit, NetworkMaker make = varied_network) {
  Random random(seed);
  for (int index = 0; index < count * more_cases(); ++index)
    for_each_case(make(random, least, most), random, visit);
}

inline void expect_exact(const Case& test, const std::optional<solver::Solution>& solution) {
  ASSERT_EQ(!solution, test.holds);
  EXPECT_TRUE(!solution || test.is_real(*solution));
}

/// A checker for a claim that comes to this question.
inline std::unique_ptr<certificate::Checker> checker_for(const solver::Graph& graph,
                                                         const solver::Question& question) {
  using certificate::Claim;
  const int faults = std::min(question.threshold, question.budget);
  Claim claim{std::array{Claim::link, Claim::node, Claim::malicious, Claim::node_local}.at(
                  static_cast<std::size_t>(question.relief)),
              faults,
              0,
              1,
              question.lost + question.budget - faults,
              question.threshold - faults};
  for (NodeId node = 0; node < graph.size(); ++node) {
    if (graph.trust().has(node)) claim.trusted.push_back(static_cast<int>(node));
  }
  if (question.relief == solver::Relief::exemption && claim.trusted.empty())
    claim = {Claim::robustness, 0, question.threshold + 1, question.budget + 1, question.lost};
  // Only robustness keeps parallel links while nodes are paid for, and its dead nodes become removed ones.
  if (question.relief == solver::Relief::removal && graph.network().has_parallel_links())
    claim = {Claim::robustness, 0, question.threshold + 1, 1, question.budget};
  return std::make_unique<certificate::Checker>(graph.size(), links_of_windows({&graph.network(), 1}), claim);
}

/// The checker takes dead nodes for removed ones wherever it can.
inline bool is_checkable(const solver::Graph& graph, const solver::Question& question) {
  return solver::with_dead_as_removed(question, graph.trust()) == question;
}

/// Throws if the checker rejects its proof. One that it cannot follow is made again in a way that it can.
inline std::optional<solver::Solution> search_alone(const solver::Graph& graph,
                                                    const solver::Question& question, int least_size = 1,
                                                    const solver::Symmetry& symmetry = {}) {
  solver::Scribe scribe;
  // A least size may rest on eigenvalues, which the scribe is not told here.
  const bool is_checked = least_size == 1 && is_checkable(graph, question);
  solver::Search search(graph, question, symmetry, is_checked ? &scribe : nullptr);
  solver::Subproblem path;
  const auto outcome = search.run(path, least_size, std::uint64_t{1} << 60U, Deadline());
  if (is_checked && outcome == solver::Search::Outcome::closed) {
    const auto checker = checker_for(graph, question);
    checker->follow(scribe.take());
    checker->finish();
  } else if (outcome == solver::Search::Outcome::closed) {
    EXPECT_FALSE(search_alone(graph, solver::with_dead_as_removed(question, graph.trust()), 1, symmetry));
  }
  return outcome == solver::Search::Outcome::solved ? std::optional(search.solution()) : std::nullopt;
}

/// Pauses after every step, and takes the pieces in an order that no single search would. `between` may
/// change a path.
inline std::optional<solver::Solution> search_in_pieces(
    const Case& test, const solver::Symmetry& symmetry,
    const std::function<void(solver::Subproblem&)>& between) {
  std::vector<solver::Subproblem> open{{}};
  solver::Search search(test.graph, test.question, symmetry);
  while (!open.empty()) {
    std::vector<solver::Subproblem> parts{open.back()};
    open.pop_back();
    const auto outcome = search.run(parts[0], 1, 1, Deadline());
    if (outcome == solver::Search::Outcome::solved) return search.solution();
    if (outcome != solver::Search::Outcome::paused) continue;
    between(parts[0]);
    solver::split_into(parts, 3);
    open.insert(open.begin(), parts.begin(), parts.end());
  }
  return std::nullopt;
}

}  // namespace iabc::testing
