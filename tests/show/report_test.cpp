#include "iabc/report.hpp"

#include <gtest/gtest.h>

#include "core/support/random.hpp"
#include "iabc/error.hpp"
#include "iabc/figures.hpp"

namespace iabc {
namespace {

/// With positions, some of them shared or unknown.
Network scattered_network(Random& random) {
  const auto size = static_cast<NodeId>(3 + random.below(6));
  const double density = 0.3 + random.unit();
  Placement placement{Coordinates::plane, {}};
  std::vector<Link> links;
  for (NodeId to = 0; to < size; ++to) {
    placement.positions.push_back({to == 2 && random.chance(0.3) ? NAN : static_cast<double>(random.below(3)),
                                   static_cast<double>(random.below(2)), 0});
    for (NodeId from = 0; from < size; ++from) {
      if (random.chance(density)) links.push_back({from, to});
    }
  }
  return {size, links, Direction::directed, placement};
}

TEST(Report, HasTheCheckersVerdictAndNoBrokenNumber) {
  Random random(1);
  for (unsigned trial = 0; trial < 30; ++trial) {
    const Network network = scattered_network(random);
    ReportOptions options;
    options.run.model = static_cast<Model>(trial % 5);
    options.run.dimensions = trial % 4;
    options.lose = trial % 7 == 0 ? 1 : 0;
    options.search.time_limit_seconds = 0.3;
    if (trial % 3 > 0) options.faults = random.below(3);
    const Report report = make_report(network, options);
    if (report.verdict != Verdict::undecided) {
      EXPECT_EQ(
          report.verdict,
          check_with_losses(network, options.faults.value_or(1), options.lose, options.run.model).verdict)
          << trial;
    }
    for (const char* const broken : {"nan ", "\"nan", "inf ", "{{"})
      EXPECT_EQ(report.html.find(broken), std::string::npos) << trial << broken;
  }
}

TEST(Figures, ARunIsDrawnFromAllItsStatesOnly) {
  Random random(2);
  const Network network = scattered_network(random);
  std::vector<double> states;
  RunOptions options;
  options.dimensions = 2;
  options.rounds = 300;
  options.on_round = [&](std::uint64_t, std::span<const double> now, std::span<const Fault>) {
    states.insert(states.end(), now.begin(), now.end());
  };
  const RunResult result = simulate(network, options);
  EXPECT_NE(draw_states(options, result, states).find("Paths"), std::string::npos);
  EXPECT_THROW(draw_states(options, result, std::span(states).subspan(2)), InputError);
}

}  // namespace
}  // namespace iabc
