#include "iabc/deploy.hpp"

#include <gtest/gtest.h>

#include <filesystem>

#include "core/support/temporary_folder.hpp"
#include "iabc/error.hpp"
#include "iabc/formats.hpp"
#include "iabc/node.hpp"

namespace iabc {
namespace {

TEST(Deploy, WritesOnlyForAProvedNetworkAndOnlyOnce) {
  const TemporaryFolder folder(::testing::TempDir());
  const std::string site = folder.path() + "/site";
  const Network network = parse_network("C~").network;
  DeployOptions options;
  options.question.faults = 2;
  EXPECT_TRUE(deploy(network, site, options).advice.check.witness);
  EXPECT_FALSE(std::filesystem::exists(site));

  options.question.faults = 1;
  const Deployment done = deploy(network, site, options);
  EXPECT_TRUE(done.rounds_proved());
  EXPECT_EQ(done.losses.value().fatal.size(), 4U);
  EXPECT_EQ(Node::load(site + "/" + done.files.at(3)).name(), "3");
  EXPECT_THROW(deploy(network, site, options), InputError);
}

}  // namespace
}  // namespace iabc
