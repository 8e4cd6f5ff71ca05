#include "deploy/service/reading_source.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "core/support/temporary_folder.hpp"
#include "core/support/times.hpp"

namespace iabc::testing {
namespace {

TEST(ReadingSource, TakesTheLastCompleteLineOfAFile) {
  const TemporaryFolder folder((std::filesystem::temp_directory_path() / "iabc-test-").string());
  const std::string path = folder.path() + "/reading";
  service::ReadingSource source(path);
  EXPECT_EQ(source.take(now_us()).state, ReadingState::missing);
  using enum ReadingState;
  for (const auto& [appended, state, value] : std::vector<std::tuple<std::string, ReadingState, double>>{
           {"\xEF\xBB\xBF"
            "21",
            missing, 0},
           {".5\r\n", fresh, 21.5},
           {"", stale, 21.5},
           {"22", stale, 21.5},
           {".25\n", fresh, 22.25},
           {"22.25\n", fresh, 22.25},
           {"1\n 2 \n\n", fresh, 2},
           {"21,5\n", garbled, 0},
           {"nan\n", garbled, 0},
           {"1e999\n", garbled, 0},
           {"21.5 C\n", garbled, 0},
           {std::string(service::LastLine::longest, '0') + "1\n", garbled, 0},
           {std::string(50'000, '0') + "\n", garbled, 0},
           {"-3e1\n", fresh, -30}}) {
    std::ofstream(path, std::ios::app) << appended;
    const runtime::Reading reading = source.take(now_us());
    NodeResult start;
    runtime::judge_reading(reading, {}, std::nullopt, start);
    EXPECT_EQ(start.reading, state) << appended.substr(0, 20);
    EXPECT_EQ(start.input, state >= missing ? NodeValue() : NodeValue{value}) << appended.substr(0, 20);
  }
  std::filesystem::last_write_time(path, std::filesystem::last_write_time(path) - std::chrono::hours(1));
  EXPECT_GE(service::ReadingSource(path).take(now_us()).age_seconds, 3600);
  EXPECT_EQ(service::ReadingSource(folder.path()).take(now_us()).state, missing);
}

}  // namespace
}  // namespace iabc::testing
