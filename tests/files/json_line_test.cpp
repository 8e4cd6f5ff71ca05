#include "files/text/json_line.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "core/support/random.hpp"

namespace iabc {
namespace {

using Json = nlohmann::ordered_json;

TEST(JsonLine, IsWhatTheLibraryWritesForEveryKindOfValue) {
  const Json value = Json::parse(R"({"a\"b": [1, -2, 18446744073709551615, 3.0, -0.0, 1e-06, 1e+300, 0.25],
      "": {"empty": [], "none": {}, "null": null}, "truth": [true, false], "text": "é\n\\"})");
  EXPECT_EQ(one_line(value), value.dump() + '\n');
  EXPECT_EQ(one_line({NAN, -HUGE_VAL}), "[null,null]\n");
}

TEST(JsonLine, KeepsEveryBitOfANumber) {
  Random random(1);
  for (int draw = 0; draw < 20'000; ++draw) {
    const double number = draw % 2 == 0 ? std::bit_cast<double>(random.bits())
                                        : std::ldexp(static_cast<double>(random.below(1000)), draw % 80);
    if (!std::isfinite(number)) continue;
    const Json read = Json::parse(one_line(number));
    ASSERT_TRUE(read.is_number_float()) << number;
    ASSERT_EQ(read.get<double>(), number);
  }
}

TEST(JsonLine, TakesVerbatimTextAnywhere) {
  EXPECT_EQ(one_line({{"list", {verbatim("[1]"), "[1]"}}, {"last", verbatim("{}")}}),
            "{\"list\":[[1],\"[1]\"],\"last\":{}}\n");
}

}  // namespace
}  // namespace iabc
