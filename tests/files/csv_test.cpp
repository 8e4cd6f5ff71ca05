#include "files/text/csv.hpp"

#include <gtest/gtest.h>

namespace iabc {
namespace {

TEST(Csv, AFormulaGetsAGuardThatComesOffAgain) {
  for (const std::string name : {"=1+1", "@home", "-x", "'=quoted"}) {
    EXPECT_EQ(csv_field(name), "'" + name);
    EXPECT_EQ(without_formula_guard(csv_field(name)), name);
  }
  EXPECT_EQ(csv_field("-1.5"), "-1.5");
  EXPECT_EQ(csv_field("a,\"b"), "\"a,\"\"b\"");
}

}  // namespace
}  // namespace iabc
