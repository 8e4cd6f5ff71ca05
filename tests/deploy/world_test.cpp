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
  std::vector<runtime::Configuration> configurations = configurations_in(done.folder);
  EXPECT_EQ(done.checked_model, Model::node);
  EXPECT_GE(done.forecast.value().settled, 0.99);
  const Climate planned{.liars = 1, .dead = 1, .loss = 0.3, .burst = 3, .delay_slots = 3};
  EXPECT_GE(play_world(configurations, planned, 100, 1).all_settled, 98U);
  // Without the plan's check slots, few periods end well.
  for (runtime::Configuration& configuration : configurations) configuration.timetable.check_slots = 2;
  EXPECT_LT(play_world(configurations, planned, 20, 1).all_settled, 5U);
}

/// Eight nodes that all hear each other, at 20% loss and with one liar. With true, they send split frames.
class Rollouts : public ::testing::TestWithParam<bool> {
 protected:
  static constexpr std::uint64_t periods = 12;

  Rollouts() {
    DeployOptions options;
    options.question = under(Threat(Model::node, 1).losing(1), RoundsQuestion{1, 0.05});
    options.loss = 0.2;
    options.least_lag = 0;
    options.availability = 0.9999;
    options.every_seconds = 10;
    if (GetParam()) options.radio = {.broadcast = true, .frame_limit = 60};
    deploy(clique(8), old_, options);
  }

  /// Returns how many packets came under void keys.
  std::uint64_t expect_no_period_lost(const Network& network, UpdateOptions update,
                                      std::optional<std::uint32_t> stolen = {}) {
    DeployOptions options = options_to_update(old_);
    options.update = std::move(update);
    options.update.from = old_;
    options.update.overlap_seconds = 105;
    const Deployment done = deploy(network, folder_.path() + "/new", options);
    EXPECT_EQ(done.rollout.value().verdict, Verdict::holds);
    const Climate climate{.liars = 1, .loss = 0.2};
    Tally unchanged;
    Tally changed;
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
      unchanged += play_world(configurations_in(old_), climate, periods, seed);
      changed += play_world(configurations_in(old_), climate, periods, seed,
                            {configurations_in(done.folder), 8, stolen});
    }
    EXPECT_EQ(unchanged.all_settled, unchanged.periods);
    EXPECT_EQ(changed.all_settled, changed.periods);
    return changed.shut_out;
  }

 private:
  TemporaryFolder folder_{::testing::TempDir() + "rollout-"};
  std::string old_ = folder_.path() + "/old";
};

TEST_P(Rollouts, RotateAllKeys) { EXPECT_GT(expect_no_period_lost(clique(8), {.rotate_keys = true}), 0U); }
TEST_P(Rollouts, AddTwoNodes) { EXPECT_EQ(expect_no_period_lost(clique(10), {}), 0U); }
TEST_P(Rollouts, RemoveANode) { EXPECT_GT(expect_no_period_lost(clique(7), {}), 0U); }
TEST_P(Rollouts, RevokeALiar) { EXPECT_GT(expect_no_period_lost(clique(8), {.revoke = {"3"}}, 3), 0U); }
INSTANTIATE_TEST_SUITE_P(PacketsAndFrames, Rollouts, ::testing::Bool());

}  // namespace
}  // namespace iabc::testing
