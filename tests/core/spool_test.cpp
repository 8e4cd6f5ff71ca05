#include "core/support/spool.hpp"

#include <gtest/gtest.h>

#include "core/support/random.hpp"

namespace iabc::testing {
namespace {

struct Ticket {
  std::uint64_t key;
  std::uint64_t arrival;
  bool operator<(const Ticket& other) const { return key < other.key; }
};

TEST(Spool, SortsStablyHoweverManyRunsItTakes) {
  Random random(167);
  for (const std::size_t count : {0, 1, 49, 50, 51, 100, 1234}) {
    for (const bool nearly_sorted : {false, true}) {
      Spool<Ticket> spool(50);
      std::vector<Ticket> tickets;
      while (tickets.size() < count)
        spool.add(tickets.emplace_back(
            Ticket{nearly_sorted ? tickets.size() % 700 / 9 : random.below(40), tickets.size()}));
      spool.finish();
      std::stable_sort(tickets.begin(), tickets.end());
      auto reader = spool.read();
      for (const Ticket& ticket : tickets) {
        ASSERT_EQ(reader.front()->arrival, ticket.arrival);
        reader.pop();
      }
      EXPECT_EQ(reader.front(), nullptr);
    }
  }
}

}  // namespace
}  // namespace iabc::testing
