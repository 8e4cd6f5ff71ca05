#include "simulate/rounds/pairs/sweep.hpp"

#include <gtest/gtest.h>

#include "core/support/subsets.hpp"
#include "tests/support/every_attack.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

/// After 1, 2 and more rounds.
std::vector<pairs::Table> tables_of(const pairs::Setting& setting, pairs::Effort effort, pairs::Shape shape,
                                    std::size_t rounds) {
  Workers workers(1);
  pairs::Sweep sweep(setting, effort, shape, workers);
  std::vector<pairs::Table> tables{pairs::Table(setting.size(), 1)};
  while (tables.size() <= rounds)
    tables.push_back(sweep.advance(tables.back(), tables.size() != 3, 1, Deadline()).value_or(tables.back()));
  tables.erase(tables.begin());
  return tables;
}

/// By round, the most by which one node's state can exceed another's. Entries of faulty nodes stay 0.
std::vector<pairs::Table> greatest_gaps(const EveryAttack& attack, std::size_t size, Random& random) {
  std::set<States> reached = inputs_at_ends(size);
  for (int count = 0; count < 5; ++count) {
    States states(size);
    for (double& state : states) state = random.unit();
    reached.insert(states);
  }
  std::vector<pairs::Table> gaps;
  while (gaps.size() < 6 && reached.size() < 700) {
    reached = attack.after_round(reached);
    pairs::Table& table = gaps.emplace_back(size, 0);
    for (const States& states : reached) {
      for (NodeId pair = 0; pair < size * size; ++pair) {
        const NodeId upper = pair / size;
        const NodeId lower = pair % size;
        if (attack.is_faulty(upper) || attack.is_faulty(lower)) continue;
        table.at(upper, lower) =
            std::max(table.at(upper, lower), static_cast<float>(states[upper] - states[lower]));
      }
    }
  }
  return gaps;
}

/// Counts the entries that are below 1 and tight. The setting lacks the `known` nodes.
int expect_bounded(const std::vector<pairs::Table>& gaps, const pairs::Setting& setting,
                   std::span<const NodeId> known) {
  std::vector<NodeId> nodes;
  for (NodeId node = 0; node < gaps[0].size(); ++node) {
    if (std::ranges::count(known, node) == 0) nodes.push_back(node);
  }
  int tight = 0;
  using enum pairs::Shape;
  for (const auto& [effort, shape] : {std::pair(pairs::Effort{false, 0}, symmetric),
                                      {{true, 0}, symmetric},
                                      {{true, 2000}, symmetric},
                                      {{true, 100}, any}}) {
    const auto tables = tables_of(setting, effort, shape, gaps.size());
    for (std::size_t round = 0; round < gaps.size(); ++round) {
      for (NodeId pair = 0; pair < nodes.size() * nodes.size(); ++pair) {
        const float gap = gaps[round].at(nodes[pair / nodes.size()], nodes[pair % nodes.size()]);
        const float bound = tables[round].at(pair / nodes.size(), pair % nodes.size());
        EXPECT_LE(gap, bound) << "round " << round + 1 << ", strikes " << effort.most_strikes;
        tight += gap > 0 && bound < 0.9F && bound < gap + 1e-4F ? 1 : 0;
      }
    }
  }
  return tight;
}

TEST(PairTable, BoundsAllThatAnyAdversaryCanDo) {
  Random random(81);
  for (const Model model : counted_models) {
    int tight = 0;
    for (int tried = 0; tried < 14;) {
      const std::uint32_t faults = tried < 2 ? 0 : (tried < 13 ? 1 : 2);
      const Network network =
          random_network(random, faults == 2 ? 7 : 4 + random.below(3), faults == 2 ? 0.95 : 0.8);
      const auto unknown = pairs::setting_of(network, model, faults);
      if (!unknown) continue;
      ++tried;
      SCOPED_TRACE(describe(network) + " " + std::string(to_string(model)));
      for_each_subset(network.node_count(), has_faulty_nodes(model) ? faults : 0,
                      [&](std::span<const NodeId> faulty) {
                        if (faults == 2 && !faulty.empty() && faulty[1] > 2) return;
                        const EveryAttack attack(network, model, default_rule(model), faults,
                                                 {faulty.begin(), faulty.end()});
                        const auto gaps = greatest_gaps(attack, network.node_count(), random);
                        tight += expect_bounded(gaps, *unknown, {});
                        if (const auto known = pairs::setting_of(network, model, faults, faulty);
                            known && !faulty.empty())
                          tight += expect_bounded(gaps, *known, faulty);
                      });
    }
    EXPECT_GT(tight, 100) << to_string(model);
  }
}

TEST(PairTable, DoesNotDependOnTheThreads) {
  const Network network = ring(30, 5);
  const pairs::Setting setting = pairs::setting_of(network, Model::link, 1).value_or(pairs::Setting());
  std::vector<double> totals;
  for (const unsigned threads : {1, 2}) {
    Workers workers(threads);
    pairs::Sweep sweep(setting, {true, 0}, pairs::Shape::symmetric, workers);
    pairs::Table table(30, 1);
    for (int round = 0; round < 8; ++round) table = sweep.advance(table, true, 1, Deadline()).value_or(table);
    totals.push_back(table.total());
  }
  EXPECT_EQ(totals[0], totals[1]);
  EXPECT_LT(totals[0], 0.9 * 30 * 29);
}

}  // namespace
}  // namespace iabc::testing
