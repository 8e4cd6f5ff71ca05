#include "iabc/run_log.hpp"

#include <gtest/gtest.h>

#include "core/support/temporary_folder.hpp"
#include "iabc/formats.hpp"

namespace iabc {
namespace {

TEST(RunLog, ItsScriptReplaysTheRunToTheBit) {
  const TemporaryFolder folder(::testing::TempDir());
  const Network network = parse_network("D~{").network;
  RunOptions options;
  options.faults = 1;
  options.model = Model::node;
  options.attack = Attack::random;
  RunOptions replay = options;
  RunLog log(network, options, "", folder.path() + "/faults.csv");
  options.on_round = std::bind_front(&RunLog::add_round, &log);
  const RunResult first = simulate(network, options);
  log.commit();
  use_script(replay, read_script(folder.path() + "/faults.csv", network));
  const RunResult second = simulate(network, replay);
  EXPECT_GT(first.total_faults, 0U);
  EXPECT_EQ(second.values, first.values);
  EXPECT_EQ(second.faulty_nodes, first.faulty_nodes);
}

}  // namespace
}  // namespace iabc
