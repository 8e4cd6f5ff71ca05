#include <gtest/gtest.h>

#include "iabc/answers.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

TEST(Verification, TakesWhatTheAnswersGive) {
  const Network ring = parse_network("Dhc").network;
  const Network full = parse_network("D~{").network;
  for (const std::string& answer : {present::json(ring, check(ring, 1)), present::json(ring, tolerance(ring)),
                                    present::json(ring, robustness(ring))}) {
    EXPECT_EQ(verify_json(ring, answer).flaw, std::nullopt);
    EXPECT_TRUE(verify_json(full, answer).flaw);
  }
  EXPECT_THROW(verify_json(full, present::json(full, check(full, 1))), InputError);
}

}  // namespace
}  // namespace iabc
