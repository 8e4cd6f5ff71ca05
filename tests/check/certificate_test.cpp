// Every yes gets a certificate, and nothing that fails does.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "check/certificate/file.hpp"
#include "check/methods/size_bound.hpp"
#include "iabc/error.hpp"
#include "iabc/verify.hpp"
#include "tests/check/cases.hpp"
#include "tests/support/lasting_splits.hpp"

namespace iabc::testing::certifying_tests {
namespace {

const SearchOptions certified_alone{.threads = 1, .on_progress = {}, .checkpoint = {}, .certify = true};

Network crowded_network(Random& random, std::size_t least, std::size_t most) {
  return random_network(random, least + random.below(most - least + 1), 0.45 + 0.55 * random.unit());
}

/// Two searches take turns on pieces in an order of no sense, and learn the symmetry halfway.
std::optional<std::string> steps_in_pieces(const solver::Graph& graph, const solver::Question& question,
                                           Random& random) {
  std::string steps;
  solver::Transcript transcript([&](std::string_view more) { steps += more; });
  solver::Symmetry symmetry;
  std::array<solver::Scribe, 2> scribes;
  std::array searches{solver::Search(graph, question, symmetry, &scribes[0]),
                      solver::Search(graph, question, symmetry, &scribes[1])};
  std::uint64_t until_symmetry = random.below(4);
  for (std::vector<solver::Subproblem> open{{}}; !open.empty(); transcript.pass_on(open)) {
    if (until_symmetry-- == 0) symmetry = solver::find_symmetry(graph, Deadline());
    std::swap(open.back(), open[random.below(open.size())]);
    const std::size_t worker = random.below(2);
    const auto start = solver::Transcript::place_of(open.back());
    const auto outcome = searches[worker].run(open.back(), 1, 1 + random.below(3000), Deadline());
    transcript.add(start, scribes[worker].take());
    if (outcome == solver::Search::Outcome::solved) return std::nullopt;
    if (outcome == solver::Search::Outcome::closed) open.pop_back();
    if (random.chance(0.5)) solver::split_into(open, open.size() + 1);
  }
  return steps;
}

bool is_accepted(const solver::Graph& graph, const solver::Question& question, const std::string& steps) try {
  const auto checker = checker_for(graph, question);
  checker->follow(steps);
  checker->finish();
  return true;
} catch (const certificate::Rejection&) {
  return false;
}

TEST(Certificates, AreJoinedFromPiecesAndProveNothingThatFails) {
  Random random(1);
  std::string last_proof;
  int tried = 0;
  // Each case that fails comes right after the one below it that holds.
  const auto expect = [&](const Case& test) {
    for (int lost = 0; lost <= (test.holds && test.graph.size() > 3 ? 1 : 0); ++lost) {
      solver::Question question = test.question;
      question.lost = lost;
      question = solver::with_dead_as_removed(question, {});
      const auto steps = steps_in_pieces(test.graph, question, random);
      ASSERT_TRUE(lost > 0 || steps.has_value() == test.holds);
      ASSERT_TRUE(!steps || is_accepted(test.graph, question, *steps)) << lost;
      last_proof = steps.value_or(last_proof);
      for (int mutant = 0; !steps && !last_proof.empty() && mutant < 12; ++mutant, ++tried) {
        std::string forged = last_proof;
        for (int change = 0; change < mutant % 4; ++change) {
          const std::size_t place = random.below(forged.size());
          forged[place] =
              static_cast<char>(mutant < 6 ? forged[place] ^ 1 << random.below(8) : random.below(8));
        }
        ASSERT_FALSE(is_accepted(test.graph, question, forged));
      }
    }
  };
  for_each_case(1, 60, 4, 10, expect, crowded_network);
  for_each_case(2, 60, 6, 12, expect, symmetric_network);
  for_each_case(3, 60, 3, 9, expect, parallel_network);
  for_each_case(4, 4, 13, 14, expect);
  EXPECT_GT(tried, 10'000);
}

TEST(Certificates, CoverEveryThreatAndMethod) {
  Random random(2);
  std::set<std::string> methods;
  for (int index = 0; index < 400 * more_cases(); ++index) {
    const auto make = std::array<NetworkMaker, 4>{crowded_network, symmetric_network, varied_network,
                                                  parallel_network}[index % 4];
    const Network network = index % 3 == 0 ? make(random, 4, 9) : make(random, 13, 22);
    const Threat threat = varied_threat(random, network.node_count());
    SCOPED_TRACE(describe(network) + describe(threat));
    const ToleranceResult most = tolerance_under(network, threat, certified_alone);
    ASSERT_EQ(most.certified, most.tolerates.has_value()) << most.method;
    if (most.tolerates) methods.insert(most.method);
    const CheckResult one = check_under(network, threat, certified_alone);
    ASSERT_EQ(one.certified, one.verdict == Verdict::holds) << one.method;
    if (index % 5 != 0) continue;
    ASSERT_EQ(
        robustness_with_losses(network, threat.lose(), RobustnessGoal::r_and_s, certified_alone).certified,
        true);
    ASSERT_EQ(certified_in(ask(network, {.kind = Inquiry::Kind::r_only, .leaders = {0, 1}}, certified_alone)),
              true);
  }
  for (const char* method :
       {"search", "core", "enumeration", "source components", "trusted links", "degree bound"})
    EXPECT_TRUE(methods.contains(method)) << method;
}

TEST(Certificates, FollowTheSizesThatEigenvaluesGive) {
  Random random(3);
  std::array<int, 3> proofs{};
  for (int index = 0; index < 30 * more_cases(); ++index) {
    const double density = 0.3 + 0.6 * random.unit();
    const Network network = random_network(random, 20 + random.below(40), density);
    const solver::Graph graph(network);
    solver::SizeBound sizes(graph);
    Workers workers(1);
    for (std::uint32_t faults = 1; faults < 14; faults += 2) {
      const auto question = solver::with_dead_as_removed(
          solver::fault_question(Threat(all_models[index % 5], faults).losing(index % 3)), {});
      sizes.certify(question, workers, Deadline());
      const solver::Sizes found = sizes.proved(question);
      solver::Scribe scribe;
      scribe.rely_on(sizes.certified());
      scribe.bound_sizes(found.both_fit ? found.least : 0);
      checker_for(graph, question)->follow(scribe.take());
      if (!found.both_fit) ++proofs.at(sizes.strength_needed(question));
    }
  }
  EXPECT_GT(std::ranges::min(proofs), 0);
}

TEST(Certificates, CoverSeveralThreadsAndTheCheaperSide) {
  SearchOptions options = certified_alone;
  options.threads = 4;
  Random random(4);
  const Network dense = random_network(random, 40, 0.5);
  for (const Model model : {Model::link, Model::node, Model::malicious})
    EXPECT_EQ(tolerance(dense, model, options).certified, true);
  EXPECT_EQ(tolerance_with_losses(ring(40, 7), 1, Model::link, options).certified, true);
  EXPECT_EQ(tolerance(ring(50, 9), Model::malicious, options).certified, true);
}

TEST(Certificates, CoverSequencesThatRepeat) {
  Random random(5);
  std::map<std::string, int> methods;
  for (int index = 0; index < 600 * more_cases(); ++index) {
    const std::size_t size = 4 + random.below(6);
    std::vector<Network> rounds;
    const double density = 0.2 + 0.6 * random.unit();
    for (std::uint64_t count = 1 + random.below(8); count > 0; --count)
      rounds.push_back(random_network(random, size, density));
    const Threat threat = varied_threat(random, size);
    const Rule rule = random.chance(0.5) ? Rule::wmsr : Rule::trimmed;
    const auto result = std::get<CheckResult>(
        check_repeating(snapshots_of(rounds), threat, {0, rule}, certified_alone).finding);
    ASSERT_EQ(result.certified, result.verdict == Verdict::holds)
        << index << result.method << describe(threat) << to_string(rule);
    methods[result.method] += result.verdict == Verdict::holds ? 1 : 0;
  }
  for (const char* method : {"one window", "best windows", "all windows"})
    EXPECT_GT(methods[method], 10) << method;
}

TEST(Certificates, AFileThatIsCutOrChangedAnywhereIsRefused) {
  SearchOptions options = certified_alone;
  options.certificate = ::testing::TempDir() + "cut_or_changed.certificate";
  ASSERT_EQ(check(ring(14, 3), 1, Model::node, options).certified, true);
  EXPECT_EQ(verify_file(ring(14, 3), options.certificate).shown,
            std::vector<std::string>{"tolerates 1 Byzantine node"});
  EXPECT_TRUE(verify_file(ring(14, 4), options.certificate).flaw);
  std::ostringstream whole;
  whole << std::ifstream(options.certificate, std::ios::binary).rdbuf();
  std::filesystem::remove(options.certificate);
  const Network network = ring(14, 3);
  const auto read = [&](const std::string& bytes) {
    std::istringstream input(bytes);
    certificate::File(input).check(network.names(), links_of_windows({&network, 1}),
                                   {certificate::Claim::node, 1});
  };
  read(whole.str());
  EXPECT_THROW(read(whole.str() + " "), certificate::Damage);
  for (std::size_t place = 0; place < whole.view().size(); ++place) {
    std::string changed = whole.str();
    changed[place] = static_cast<char>(changed[place] ^ 1 << place % 8);
    EXPECT_THROW(read(changed), certificate::Damage) << place;
    EXPECT_THROW(read(whole.str().substr(0, place)), certificate::Damage) << place;
  }
}

TEST(Certificates, AYesThatRanOutOfTimeSaysSo) {
  const std::atomic<bool> cancelled = true;
  SearchOptions options = certified_alone;
  options.cancel = &cancelled;
  options.certificate = ::testing::TempDir() + "never_written.certificate";
  const CheckResult result = check(ring(12, 4), 2, Model::node, options);
  EXPECT_EQ(result.verdict, Verdict::holds);
  EXPECT_EQ(result.certified, false);
  EXPECT_FALSE(std::filesystem::exists(options.certificate));
}

}  // namespace
}  // namespace iabc::testing::certifying_tests
