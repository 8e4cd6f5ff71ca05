#include "iabc/threat.hpp"

#include <gtest/gtest.h>

#include "core/threat/requirements.hpp"
#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "iabc/generate.hpp"
#include "iabc/report.hpp"

namespace iabc {
namespace {

Network complete_network_of(std::uint64_t nodes) {
  Recipe recipe;
  recipe.family = "complete";
  recipe.nodes = nodes;
  return generate(recipe);
}

TEST(Threat, EveryRowOfTraitsAgreesWithTheChecker) {
  for (const std::string_view name : model_names()) {
    for (const std::uint32_t lose : {0U, 1U}) {
      const Threat threat({.model = parse_model(name), .faults = 2, .lose = lose});
      const std::uint64_t size = least_nodes(threat);
      const Network enough = complete_network_of(size);
      EXPECT_EQ(check_under(enough, threat).verdict, Verdict::holds) << name;
      EXPECT_EQ(check_under(complete_network_of(size - 1), threat).verdict, Verdict::fails) << name;

      const auto with_listener = [&](std::uint64_t senders) {
        std::vector<Link> links = enough.links();
        for (NodeId sender = 0; sender < senders; ++sender)
          links.push_back({sender, static_cast<NodeId>(size)});
        return check_under(Network(size + 1, links), threat).verdict;
      };
      EXPECT_EQ(with_listener(needed_in_degree(threat) - 1), Verdict::fails) << name;
      if (needed_in_degree(threat) + 1 <= size) {
        EXPECT_EQ(with_listener(needed_in_degree(threat) + 1), Verdict::holds) << name;
      }
    }
  }
}

TEST(Threat, LeadersWithLossesAreRefusedAlikeEverywhere) {
  const Network network = complete_network_of(6);
  ReportOptions page;
  page.run.leaders = {0};
  page.lose = 1;
  const auto refusal_of = [](const auto& call) -> std::string {
    try {
      call();
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  const std::string refusal = refusal_of([] { Threat({.lose = 1, .leaders = {0}}); });
  EXPECT_NE(refusal, "");
  EXPECT_EQ(refusal_of([&] { ask(network, {.lose = 1, .leaders = {0}}); }), refusal);
  EXPECT_EQ(refusal_of([&] { weakest_split_for(network, page.run, 1); }), refusal);
  EXPECT_EQ(refusal_of([&] { make_report(network, page); }), refusal);
}

TEST(Threat, ANumberThatIsNoModelIsRefused) {
  EXPECT_THROW(check(complete_network_of(4), 1, static_cast<Model>(model_names().size())), InputError);
}

}  // namespace
}  // namespace iabc
