#include <gtest/gtest.h>

#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "tests/check/certified.hpp"

namespace iabc::testing {
namespace {

TEST(Verification, TakesWhatTheAnswersGive) {
  const Network ring = parse_network("Dhc").network;
  const Network full = parse_network("D~{").network;
  for (const std::string& answer :
       {present::json(ring, check(ring, 1)), present::json(ring, certified::tolerance(ring)),
        present::json(ring, certified::robustness(ring))}) {
    EXPECT_EQ(verify_json(ring, answer).flaw, std::nullopt);
    EXPECT_TRUE(verify_json(full, answer).flaw);
  }
  EXPECT_THROW(verify_json(full, present::json(full, certified::check(full, 1))), InputError);
}

}  // namespace
}  // namespace iabc::testing
