#include "iabc/timeline.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

/// Snapshot k is at time 10k.
Snapshots snapshots_of(const std::vector<Network>& networks) {
  std::string text = "t,from,to\n";
  for (std::size_t index = 0; index < networks.size(); ++index) {
    for (NodeId node = 0; node < networks[index].node_count(); ++node)
      text += fmt::format("{0},{1},{1}\n", 10 * index, node);
    for (const Link link : networks[index].links())
      text += fmt::format("{},{},{}\n", 10 * index, link.from, link.to);
  }
  ReadOptions options;
  options.time = "t";
  return parse_snapshots(text, options);
}

std::int64_t most_tolerated(const Network& network, Model model) {
  const Oracle oracle(network);
  int faults = 0;
  while (oracle.holds(model, faults)) ++faults;
  return faults - 1;
}

/// Pairs of the first time and the duration.
template <class IsWeak>
std::vector<std::pair<double, double>> spells_of(const std::vector<std::int64_t>& levels, IsWeak is_weak) {
  std::vector<std::pair<double, double>> spells;
  for (std::size_t index = 0; index < levels.size(); ++index) {
    if (!is_weak(levels[index])) continue;
    if (index == 0 || !is_weak(levels[index - 1])) spells.emplace_back(10 * index, 0);
    spells.back().second += index + 1 < levels.size() ? 10 : 0;
  }
  return spells;
}

std::vector<std::pair<double, double>> spells_in(const Timeline& timeline) {
  std::vector<std::pair<double, double>> spells;
  spells.reserve(timeline.outages.size());
  for (const Outage& outage : timeline.outages) spells.emplace_back(outage.first.value, outage.duration());
  return spells;
}

TEST(Timeline, MatchesBruteForceOnEverySnapshot) {
  Random random(169);
  for (int series = 0; series < 16; ++series) {
    const Model model = all_models[series % all_models.size()];
    std::vector<Network> networks;
    std::vector<std::int64_t> levels;
    while (networks.size() < 30) {
      networks.push_back(!networks.empty() && random.chance(0.3)
                             ? networks.back()
                             : random_network(random, 7, (series < 8 ? 0.2 : 0.6) + 0.5 * random.unit()));
      levels.push_back(most_tolerated(networks.back(), model));
    }
    const Snapshots snapshots = snapshots_of(networks);
    const auto weakest = std::ranges::min_element(levels);
    std::vector<std::int64_t> seen;
    const Timeline most =
        timeline(snapshots, {Inquiry::Kind::tolerance, model}, certifying({}),
                 [&](const Network&, const Finding& finding) { seen.push_back(level_of(finding).proved); });
    EXPECT_EQ(seen, levels);
    EXPECT_EQ(spells_in(most), spells_of(levels, [&](std::int64_t level) { return level == *weakest; }));
    for (std::size_t span = 0; span < timeline_chart_spans; ++span)
      EXPECT_EQ(most.chart.at(span).proved, levels[span * levels.size() / timeline_chart_spans]);

    const Timeline asked = timeline(snapshots, {Inquiry::Kind::check, model, 2}, certifying({}));
    EXPECT_EQ(spells_in(asked), spells_of(levels, [](std::int64_t level) { return level < 2; }));
    for (const Timeline* each : {&most, &asked}) {
      EXPECT_EQ(each->uncertified, 0U);
      if (!each->weakest) FAIL();
      EXPECT_EQ(each->weakest->network.origin().time.value_or(Moment()).value,
                10 * (weakest - levels.begin()));
    }
    const CheckResult failure = asked.weakest ? std::get<CheckResult>(asked.weakest->finding) : CheckResult();
    EXPECT_EQ(failure.faults, *weakest + 1);
    EXPECT_EQ(find_flaw(networks[weakest - levels.begin()], failure.witness.value_or(Witness()), model,
                        failure.faults),
              std::nullopt);
  }
}

TEST(Timeline, KeepsOnlyTheLongestOutagesAndCountsAll) {
  std::vector<Network> networks(5000, Network(2, {}));
  for (std::size_t index = 1; index < networks.size(); index += 2) {
    if (index != 2501) networks[index] = clique(2);
  }
  const Timeline result =
      timeline(snapshots_of(networks), {Inquiry::Kind::check, Model::link, 0}, certifying({}));
  EXPECT_EQ(result.uncertified, 0U);
  EXPECT_EQ(result.outage_count, 2499U);
  EXPECT_EQ(result.outages.size(), max_listed_outages);
  EXPECT_EQ(std::ranges::max(result.outages, {}, &Outage::snapshots).first.text, "25000");
}

TEST(Timeline, SaysWhenItWasCutShort) {
  std::atomic<bool> cancel = false;
  SearchOptions options;
  options.cancel = &cancel;
  const Timeline result = timeline(snapshots_of(std::vector(900, clique(4))), {Inquiry::Kind::robustness},
                                   options, [&](const Network&, const Finding&) { cancel = true; });
  EXPECT_TRUE(result.interrupted && result.snapshots < 900);
}

}  // namespace
}  // namespace iabc::testing
