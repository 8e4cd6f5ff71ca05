#include "core/support/times.hpp"

#include <gtest/gtest.h>

namespace iabc::testing {
namespace {

TEST(Times, IsoTimesInTheirUsualSpellings) {
  for (const char* text :
       {"2027-01-01T00:00:00Z", "2027-01-01 00:00:00 UTC", "2027-01-01T00:00Z", "2027-01-01T01:30:00+01:30",
        "2026-12-31T19:00:00-0500", "2027-01-01T02:00:00.000+02"})
    EXPECT_EQ(parse_iso_time(text), 1798761600) << text;
  EXPECT_EQ(parse_iso_time("2028-02-29T00:00:00,25Z"), 1835395200.25);
  for (const char* text :
       {"", "2027", "2027-02-29T00:00Z", "2027-13-01", "2027-00-10", "2027-01-01T24:00Z", "2027-01-01T12Z",
        "2027-1-1", "2027-01-01T00:00:00.Z", "2027-01-01T00:00:00 CET", "01/02/2027"})
    EXPECT_FALSE(parse_iso_time(text)) << text;
  EXPECT_EQ(iso_time(1'798'761'600'250'000), "2027-01-01T00:00:00.250Z");
}

}  // namespace
}  // namespace iabc::testing
