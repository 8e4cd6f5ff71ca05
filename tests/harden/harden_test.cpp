#include "iabc/harden.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/network/geometry.hpp"
#include "harden/repair/core_search.hpp"
#include "harden/repair/lower_bound.hpp"
#include "harden/repair/pairing.hpp"
#include "harden/repair/prover.hpp"
#include "iabc/error.hpp"
#include "iabc/generate.hpp"
#include "tests/support/every_attack.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

HardenOptions to_the_end() {
  HardenOptions options;
  options.search.time_limit_seconds = 0;
  options.refine = false;
  return options;
}

/// Infinite if no choice works.
double cheapest_cure(const Network& network, const std::vector<Candidate>& candidates, Model model,
                     int faults, int lose = 0) {
  double cheapest = HUGE_VAL;
  for (unsigned chosen = 0; chosen < 1U << candidates.size(); ++chosen) {
    std::vector<Link> links;
    double cost = 0;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      if ((chosen >> index & 1U) == 0) continue;
      links.push_back(candidates[index].link);
      cost += candidates[index].cost;
    }
    if (cost < cheapest && Oracle(with_added_links(network, links)).holds(model, faults, lose))
      cheapest = cost;
  }
  return cheapest;
}

TEST(Harden, FindsAndProvesTheOptimumOnSmallNetworks) {
  Random random(81);
  std::array<int, 2> curable{};
  for (int index = 0; index < 100; ++index) {
    const Network network =
        random_network(random, 6, 0.55, index % 2 == 0 ? Direction::directed : Direction::undirected);
    HardenOptions options = to_the_end();
    options.model = all_models[random.below(4)];
    std::vector<Link> links = clique(6).links();
    std::erase_if(links, [&](Link link) { return network.has_link(link); });
    random.shuffle(links);
    std::vector<Candidate>& candidates = options.candidates.emplace();
    for (const Link link : std::span(links).first(std::min<std::size_t>(links.size(), 9))) {
      candidates.push_back(
          {link, std::array{1.0, static_cast<double>(random.below(5)), 3 * random.unit()}[index % 3]});
    }
    const int faults = index % 7 == 0 ? 0 : 1;
    const double cheapest = cheapest_cure(network, candidates, options.model, faults);
    const HardenResult result = harden(network, faults, options);
    SCOPED_TRACE(index);
    ++curable[result.witness ? 0 : 1];
    if (result.witness) {
      EXPECT_EQ(cheapest, HUGE_VAL);
      links.resize(candidates.size());
      EXPECT_FALSE(find_flaw(with_added_links(network, links), *result.witness, options.model, faults));
      continue;
    }
    EXPECT_NEAR(result.cost, cheapest, 1e-8);
    EXPECT_TRUE(result.optimal &&
                Oracle(with_added_links(network, result.added)).holds(options.model, faults));
  }
  EXPECT_GT(std::min(curable[0], curable[1]), 10);
}

TEST(Harden, FindsTheOptimumWithLossesParallelLinksAndLocalFaults) {
  Random random(172);
  std::array<int, 3> cured{};
  int incurable = 0;
  for (int index = 0; index < 150; ++index) {
    const int kind = index % 3;
    const Direction direction = index % 2 == 0 ? Direction::directed : Direction::undirected;
    const Network network = kind == 0 ? parallel_network(random, 2, 5)
                                      : random_network(random, 6 + random.below(2), 0.65, direction);
    HardenOptions options = to_the_end();
    options.model = kind == 2 ? Model::node_local : all_models[random.below(5)];
    options.lose = kind == 1 || (network.node_count() > 3 && random.chance(0.2)) ? 1 : 0;
    std::vector<Link> links = clique(network.node_count()).links();
    std::erase_if(links, [&](Link link) {
      return (kind > 0 && network.has_link(link)) ||
             (network.direction() == Direction::undirected && link.from > link.to);
    });
    for (int copy = 0; kind == 0 && copy < 2; ++copy)
      std::ranges::copy(std::vector(links), std::back_inserter(links));
    random.shuffle(links);
    links.resize(std::min<std::size_t>(links.size(), 8));
    std::vector<Candidate>& candidates = options.candidates.emplace();
    for (const Link link : links)
      candidates.push_back({link, index % 4 < 2 ? 1 : static_cast<double>(random.below(5))});
    const int faults = index % 7 == 0 ? 0 : 1;
    const int lose = static_cast<int>(options.lose);
    SCOPED_TRACE(index);
    const double cheapest = cheapest_cure(network, candidates, options.model, faults, lose);
    const HardenResult result = harden(network, faults, options);
    ASSERT_EQ(result.verdict, cheapest == HUGE_VAL ? Verdict::fails : Verdict::holds);
    incurable += result.witness ? 1 : 0;
    if (result.witness) continue;
    cured[kind] += result.added.empty() ? 0 : 1;
    EXPECT_EQ(result.cost, cheapest);
    EXPECT_TRUE(result.optimal &&
                Oracle(with_added_links(network, result.added)).holds(options.model, faults, lose));
  }
  EXPECT_GT(std::min(std::ranges::min(cured), incurable), 10);
}

TEST(Harden, DoublesLinksOnlyWhereRepeatsAreKept) {
  HardenOptions options = to_the_end();
  const Network pair(2, {{0, 1}}, Direction::undirected, {}, Repeats::keep);
  EXPECT_EQ(harden(pair, 1, options).added, std::vector<Link>(1, {0, 1}));
  EXPECT_EQ(harden(Network(2, {{0, 1}}, Direction::undirected), 1, options).verdict, Verdict::fails);
  options.model = Model::node;
  EXPECT_EQ(harden(pair, 1, options).verdict, Verdict::fails);
}

TEST(Harden, BuildsTheSparsestNetworksFromNothing) {
  HardenOptions options = to_the_end();
  EXPECT_EQ(harden(Network(5, {}, Direction::undirected), 1, options).added.size(), 8U);
  EXPECT_EQ(harden(Network(6, {}), 1, options).added.size(), 18U);
  EXPECT_EQ(harden(Network(40, {}, Direction::undirected), 0, options).added.size(), 39U);
  EXPECT_EQ(harden(Network(7, {}), 3, options).verdict, Verdict::fails);
}

TEST(Harden, MeetsLimitsOnDegreesAndRobustnessAtTheLeastCost) {
  Random random(181);
  std::array<int, 3> outcomes{};
  for (int index = 0; index < 150; ++index) {
    const Network network = random_network(random, 6 + random.below(2), 0.45,
                                           index % 2 == 0 ? Direction::directed : Direction::undirected);
    HardenOptions options = to_the_end();
    options.max_degree = 3 + random.below(3);
    const int r = 1 + static_cast<int>(random.below(3));
    const int s = 1 + static_cast<int>(random.below(3));
    std::vector<Link> links = clique(network.node_count()).links();
    std::erase_if(
        links, [&](Link link) { return network.has_link(link) || (index % 2 == 1 && link.from > link.to); });
    random.shuffle(links);
    links.resize(std::min<std::size_t>(links.size(), 10));
    std::vector<Candidate>& candidates = options.candidates.emplace();
    for (const Link link : links) candidates.push_back({link, 1});
    const auto is_solution = [&](const std::vector<Link>& added) {
      const Network full = with_added_links(network, added);
      const Network reversed = full.reversed();
      return std::ranges::all_of(added,
                                 [&](Link link) {
                                   return std::max(full.in_degree(link.to), reversed.in_degree(link.from)) <=
                                          options.max_degree;
                                 }) &&
             Oracle(full).robust(r, s);
    };
    std::size_t fewest = links.size() + 1;
    for (unsigned chosen = 0; chosen < 1U << links.size(); ++chosen) {
      std::vector<Link> added;
      for (unsigned rest = chosen; rest != 0; rest &= rest - 1)
        added.push_back(links[std::countr_zero(rest)]);
      if (added.size() < fewest && is_solution(added)) fewest = added.size();
    }
    SCOPED_TRACE(index);
    const HardenResult result = harden_robustness(network, r, s, options);
    ASSERT_EQ(result.verdict, fewest > links.size() ? Verdict::fails : Verdict::holds);
    ++outcomes[result.verdict == Verdict::holds ? 0 : (result.witness ? 1 : 2)];
    EXPECT_TRUE(result.verdict == Verdict::holds
                    ? result.optimal && result.added.size() == fewest && is_solution(result.added)
                    : !result.reason.empty());
  }
  EXPECT_GT(std::ranges::min(outcomes), 10);
}

TEST(Harden, EachWayToTheLowerBoundIsExactAlone) {
  Random random(184);
  int paired = 0;
  for (int index = 0; index < 80; ++index) {
    const Network network = random_network(random, 7 + random.below(2), 0.4, Direction::undirected);
    HardenOptions options = to_the_end();
    options.model = all_models[random.below(5)];
    options.lose = index % 8 == 0 ? 1 : 0;
    std::vector<Link> links = clique(network.node_count()).links();
    std::erase_if(links, [&](Link link) { return network.has_link(link) || link.from > link.to; });
    random.shuffle(links);
    std::vector<Candidate>& candidates = options.candidates.emplace();
    for (const Link link : std::span(links).first(std::min<std::size_t>(links.size(), 11)))
      candidates.push_back({link, 1});
    const int lose = static_cast<int>(options.lose);
    const hardening::Goal goal = hardening::fault_goal(network, threat_of(options).with_faults(1));
    hardening::Problem by_clauses(network, goal, options);
    if (by_clauses.judge(by_clauses.every_candidate(), hardening::any_effort, 1).verdict != Verdict::holds)
      continue;
    SCOPED_TRACE(index);
    const double cheapest = cheapest_cure(network, candidates, options.model, 1, lose);
    EXPECT_LE(static_cast<double>(hardening::counting_bound(by_clauses)), cheapest);
    ASSERT_TRUE(hardening::Prover(by_clauses).run(Deadline()));
    EXPECT_EQ(static_cast<double>(by_clauses.lower_bound()), cheapest);
    hardening::Problem by_pairs(network, goal, options);
    by_pairs.raise_lower_bound(hardening::counting_bound(by_pairs));
    const bool finished = hardening::Pairing::suits(by_pairs) && hardening::Pairing(by_pairs).run(Deadline());
    EXPECT_TRUE(finished ? static_cast<double>(by_pairs.best_cost()) == cheapest
                         : static_cast<double>(by_pairs.lower_bound()) <= cheapest);
    paired += finished ? 1 : 0;
  }
  EXPECT_GT(paired, 20);
}

TEST(Harden, ComparesCostsExactly) {
  Random random(182);
  for (int index = 0; index < 40; ++index) {
    // Joining the last node to the rest takes a dear link, and then the cheap ones decide.
    const double scale = index % 2 == 0 ? 1 : 100;
    std::vector<std::int64_t> costs;
    HardenOptions options = to_the_end();
    std::vector<Candidate>& candidates = options.candidates.emplace();
    for (const Link link : listed_links(Network(5, clique(5).links(), Direction::undirected))) {
      costs.push_back(static_cast<std::int64_t>(random.below(1000)) +
                      (link.to == 4 ? 10'000'000'000'000 : 0));
      candidates.push_back({link, static_cast<double>(costs.back()) / scale});
    }
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    for (unsigned chosen = 0; chosen < 1U << costs.size(); ++chosen) {
      std::vector<Link> added;
      std::int64_t total = 0;
      for (unsigned rest = chosen; rest != 0; rest &= rest - 1) {
        added.push_back(candidates[std::countr_zero(rest)].link);
        total += costs[std::countr_zero(rest)];
      }
      if (total < least && components(Network(5, added, Direction::undirected)).weak == 1) least = total;
    }
    const HardenResult result = harden(Network(5, {}, Direction::undirected), 0, options);
    EXPECT_TRUE(result.optimal);
    EXPECT_EQ(result.cost, static_cast<double>(least) / scale);
    EXPECT_EQ(result.lower_bound, result.cost);
  }
}

TEST(Harden, ClaimsNoOptimumWhereCostsSpanTooManyDigits) {
  HardenOptions options = to_the_end();
  options.candidates = {{{0, 1}, 1e40}, {{1, 2}, 2}, {{0, 2}, 1}};
  const HardenResult result = harden(Network(3, {}, Direction::undirected), 0, options);
  EXPECT_EQ(result.verdict, Verdict::holds);
  EXPECT_FALSE(result.optimal);
  EXPECT_LE(result.lower_bound, 3);
}

TEST(Harden, TheCountingBoundNeverExceedsASolution) {
  Random random(183);
  int beyond_degrees = 0;
  for (int index = 0; index < 24; ++index) {
    // Triangles in a row are closed sets.
    const auto size = static_cast<NodeId>(3 * (3 + random.below(3)));
    std::vector<Link> links;
    for (NodeId node = 0; node < size; ++node) {
      links.push_back({node, node / 3 * 3 + (node + 1) % 3});
      if (node % 3 == 2 && random.chance(0.7)) links.push_back({node, (node + 1) % size});
    }
    const Network network(size, links, Direction::undirected);
    const HardenOptions options = to_the_end();
    hardening::Problem problem(network, hardening::fault_goal(network, {Model::link, 1}), options);
    hardening::CoreSearch search(problem, Random(index));
    while (!problem.best()) ASSERT_TRUE(search.run(Deadline(0.02)));
    const Network hardened = problem.network_with(problem.best().value_or(hardening::Choice()));
    EXPECT_TRUE(Oracle(hardened).holds(Model::link, 1));
    const auto bound = static_cast<std::size_t>(hardening::counting_bound(problem));
    EXPECT_LE(bound, static_cast<std::size_t>(problem.best_cost()));
    beyond_degrees += 2 * bound > 3 * std::size_t{size} - network.link_count() + 1 ? 1 : 0;
  }
  EXPECT_GT(beyond_degrees, 10);
}

TEST(Harden, AddsLinksUntilTheNetworkIsQuickEnough) {
  HardenOptions options = to_the_end();
  options.until_stalled = true;
  options.epsilon = 0.01;
  options.rounds = 1'000'000;
  const HardenResult cheapest = harden(ring(8, 1), 1, options);
  ASSERT_TRUE(cheapest.optimal && cheapest.speed);
  options.rounds = cheapest.speed.value_or(Speed()).rounds().value_or(0) / 3;
  const HardenResult quick = harden(ring(8, 1), 1, options);
  ASSERT_EQ(quick.verdict, Verdict::holds);
  EXPECT_GT(quick.added.size(), cheapest.added.size());
  EXPECT_LE(quick.speed.value_or(Speed()).rounds().value_or(~std::uint64_t{0}), options.rounds);
  RunOptions run;
  run.faults = 1;
  run.epsilon = options.epsilon;
  run.rounds = options.rounds;
  for (const States& inputs : inputs_at_ends(8)) {
    run.inputs = inputs;
    EXPECT_TRUE(simulate(with_added_links(ring(8, 1), quick.added), run).agreed);
  }
  options.rounds = 1;
  const HardenResult hopeless = harden(ring(8, 1), 1, options);
  EXPECT_TRUE(hopeless.verdict == Verdict::undecided && hopeless.added.empty() && !hopeless.reason.empty());
}

TEST(Harden, AGuaranteeMeetsTheLimitOnRounds) {
  HardenOptions options = to_the_end();
  options.epsilon = 0.001;
  options.rounds = 10;
  const HardenResult result = harden(clique(4), 1, options);
  ASSERT_TRUE(result.verdict == Verdict::holds && result.speed);
  EXPECT_TRUE(result.speed.value_or(Speed()).is_proved());
  options.rounds = 9;
  EXPECT_EQ(harden(clique(4), 1, options).verdict, Verdict::undecided);
}

TEST(Harden, LeastRadiusIsTight) {
  Recipe recipe;
  recipe.family = "geometric";
  recipe.nodes = 30;
  recipe.radius = 0;
  const Network nodes = generate(recipe);
  for (const Model model : all_models) {
    const RadiusResult result = least_radius(nodes, 1, model);
    const auto verdict_at = [&](double radius) {
      return check(nodes.with_links(pairs_within(nodes.placement(), radius), Direction::undirected), 1, model)
          .verdict;
    };
    EXPECT_EQ(result.radius, result.lower_bound);
    EXPECT_EQ(verdict_at(result.radius), Verdict::holds);
    EXPECT_EQ(verdict_at(result.radius * (1 - 1e-9)), Verdict::fails);
  }
}

TEST(Harden, GivesUpWhileItListsTheCandidates) {
  const std::atomic<bool> cancel{true};
  HardenOptions options;
  options.search.cancel = &cancel;
  const HardenResult result = harden(Network(200'000, {{0, 1}}), 1, options);
  EXPECT_EQ(result.verdict, Verdict::undecided);
  EXPECT_EQ(result.ending, HardenResult::Ending::interrupted);
  EXPECT_EQ(result.lower_bound, 3 * 200'000 - 1);
}

}  // namespace
}  // namespace iabc::testing
