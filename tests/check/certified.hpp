// The library's questions, each asked twice: as it is, and with a certificate that every yes must get.
#pragma once

#include <gtest/gtest.h>

#include "iabc/inquiry.hpp"
#include "iabc/timeline.hpp"

namespace iabc::testing::certified {

/// For the cases that are put to one method alone.
inline void expect_yes(const Network& network, const Inquiry& inquiry) {
  SearchOptions alone = certifying({});
  alone.threads = 1;
  EXPECT_EQ(certified_in(ask(network, inquiry, alone)), true);
}
inline void expect_robust(const Network& network, std::uint32_t r, std::uint32_t s, std::uint32_t lose = 0) {
  expect_yes(network, {.kind = Inquiry::Kind::robustness_level, .r = r, .s = s, .lose = lose});
}

template <class Result>
Result answer(const Network& network, const Inquiry& inquiry) {
  const Finding plain = ask(network, inquiry);
  const Finding with_proof = ask(network, inquiry, certifying({}));
  EXPECT_EQ(level_of(with_proof).proved, level_of(plain).proved);
  const bool is_yes = level_of(plain).proved >= (inquiry.asks_verdict() ? 1 : 0);
  EXPECT_TRUE(!is_yes || certified_in(with_proof) == true);
  return std::get<Result>(plain);
}

inline CheckResult check_under(const Network& network, const Threat& threat) {
  return answer<CheckResult>(network, under(threat, Inquiry()));
}
inline CheckResult check(const Network& network, std::uint32_t faults, Model model = Model::link) {
  return certified::check_under(network, {model, faults});
}
inline ToleranceResult tolerance_under(const Network& network, const Threat& threat) {
  return answer<ToleranceResult>(network, under(threat, Inquiry{Inquiry::Kind::tolerance}));
}
inline ToleranceResult tolerance(const Network& network, Model model = Model::link) {
  return certified::tolerance_under(network, Threat(model));
}
inline RobustnessResult robustness(const Network& network, std::uint32_t lose = 0,
                                   std::vector<NodeId> leaders = {}) {
  return answer<RobustnessResult>(
      network, {.kind = Inquiry::Kind::robustness, .lose = lose, .leaders = std::move(leaders)});
}
inline RobustnessCheck check_robustness(const Network& network, std::uint32_t r, std::uint32_t s = 1,
                                        std::uint32_t lose = 0) {
  return answer<RobustnessCheck>(network,
                                 {.kind = Inquiry::Kind::robustness_level, .r = r, .s = s, .lose = lose});
}

}  // namespace iabc::testing::certified
