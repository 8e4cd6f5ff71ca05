// IABC_SEED chooses the first world, so that a failure can be played again.
#include "tests/deploy/world/world.hpp"

#include <gtest/gtest.h>

#include "core/support/temporary_folder.hpp"
#include "fleet.hpp"
#include "iabc/deploy.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

std::vector<runtime::Configuration> confirming(const Network& network, std::uint32_t rounds) {
  auto configurations = fleet_configurations(network, rounds, 60);
  for (runtime::Configuration& configuration : configurations) {
    configuration.timetable.check_slots = 20;
    configuration.allowances = {.memory = 3, .levels = static_cast<std::uint32_t>(network.node_count())};
  }
  return configurations;
}

TEST(World, EveryPromiseHoldsInEveryPeriod) {
  const char* const chosen = std::getenv("IABC_SEED");
  const std::uint64_t first = chosen != nullptr ? std::stoull(chosen) : 1;
  Tally tally;
  for (std::uint64_t seed = first; seed < first + 40; ++seed) tally += play_random_world(20, seed);
  EXPECT_GT(tally.all_confirmed, 50U);
  EXPECT_LT(tally.all_settled, tally.periods - 50);
}

TEST(World, NoticesTooManyLiarsAndANetworkThatSplits) {
  EXPECT_THROW(play_world(confirming(clique(5), 30), {.liars = 2}, 10, 1), BrokenPromise);
  std::vector<Link> links = clique(8).links();
  std::erase_if(links, [](Link link) { return link.from / 4 != link.to / 4; });
  try {
    play_world(confirming(clique(8).with_links(links, Direction::directed), 30), {}, 2, 77);
    ADD_FAILURE();
  } catch (const BrokenPromise& broken) {
    EXPECT_STREQ(broken.what(), "seed 77, period 1: two confirmed nodes are 1 apart");
  }
}

TEST(World, BearsOutWhatDeployPredicts) {
  DeployOptions options;
  options.question = under(Threat(Model::malicious, 1).losing(1), RoundsQuestion{1, 0.01});
  options.loss = 0.3;
  options.burst = 3;
  options.every_seconds = 100;
  const TemporaryFolder folder(::testing::TempDir() + "world-");
  const Deployment done = deploy(clique(6), folder.path() + "/site", options);
  std::vector<runtime::Configuration> configurations;
  for (const std::string& file : done.files)
    configurations.push_back(runtime::read_configuration(done.folder + "/" + file));
  EXPECT_EQ(done.checked_model, Model::node);
  EXPECT_GE(done.forecast.value().settled, 0.99);
  const Climate planned{.liars = 1, .dead = 1, .loss = 0.3, .burst = 3, .delay_slots = 3};
  EXPECT_GE(play_world(configurations, planned, 100, 1).all_settled, 98U);
  // Without the plan's check slots, few periods end well.
  for (runtime::Configuration& configuration : configurations) configuration.timetable.check_slots = 2;
  EXPECT_LT(play_world(configurations, planned, 20, 1).all_settled, 5U);
}

}  // namespace
}  // namespace iabc::testing
