// Each guard of the checker of certificates, with a forgery that it stops. Where that is a whole proof of
// something false, the checker accepts it once that one guard is waived.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <set>

#include "check/certificate/checker.hpp"
#include "check/methods/scribe.hpp"
#include "check/verifier/claims.hpp"
#include "tests/check/cases.hpp"

namespace iabc {
namespace {
thread_local std::string waived_guard;
}

// This takes the place of the library's.
void certificate::reject(const char* why) {
  if (waived_guard != why) throw Rejection(why);
}

namespace testing::forgery {
namespace {

using certificate::Claim;
using enum certificate::Step;
using Pairs = std::vector<certificate::Link>;
constexpr std::uint64_t left = 1, right = 2, centre = 4, exempt_left = 8, exempt_right = 16, removed = 32;

std::string step(certificate::Step code, std::initializer_list<std::uint64_t> numbers = {}) {
  solver::Scribe scribe;
  scribe.write(code, numbers);
  return scribe.take();
}
std::string cut(std::uint64_t node, std::uint64_t roles) {
  return step(static_cast<certificate::Step>(roles), {node});
}
std::string exchange(std::uint64_t low, std::uint64_t high) {
  return step(map, {0, 2, low, high, high, low});
}
std::string refuted(std::uint64_t node, std::uint64_t roles, const std::string& steps) {
  return step(assume, {node, roles}) + steps + step(conclude);
}
std::string eigenvalue_below(double bound) {
  return step(eigenvalue, {0, (std::uint64_t{1} << 43U) + static_cast<std::uint64_t>(bound * 65536)});
}

/// `steps` refutes that the one is left and the other right.
std::string for_all_pairs(std::uint64_t nodes,
                          const std::function<std::string(std::uint64_t, std::uint64_t)>& steps) {
  std::string all;
  for (std::uint64_t one = 0; one < nodes; ++one) {
    std::string inner;
    for (std::uint64_t other = 0; other < nodes; ++other)
      inner += one == other ? "" : refuted(other, right, steps(one, other));
    all += refuted(one, left, inner + step(no_room));
  }
  return all + step(no_room);
}

using Split = std::vector<std::uint64_t>;

/// Refutes by `steps` each way to give the remaining nodes one of these roles.
std::string for_all_splits(std::uint64_t nodes, const Split& roles,
                           const std::function<std::string(const Split&)>& steps, Split split = {}) {
  if (split.size() == nodes) return steps(split) + step(no_room);
  std::string all;
  split.emplace_back();
  for (const std::uint64_t role : roles) {
    split.back() = role;
    all += refuted(split.size() - 1, role, for_all_splits(nodes, roles, steps, split));
  }
  return all;
}

/// True: it tries each member's limit alone.
std::string members_limits(const Split& split) {
  std::string all;
  for (std::uint64_t node = 0; node < split.size(); ++node)
    all += split[node] <= right ? step(weigh, {0, 0, 0, 1, node, 1}) : "";
  return all;
}
std::string budget_and_members_limits(const Split& split) {
  return step(weigh, {1, 0, 0, 0}) + members_limits(split);
}

/// Nodes 0 to `hubs` - 1 hear all the others.
Pairs with_hubs(int nodes, int hubs, Pairs links) {
  for (int hub = 0; hub < hubs; ++hub) {
    for (int node = 0; node < nodes; ++node) links.emplace_back(node, hub);
  }
  return links;
}

Pairs two_way(Pairs links) {
  for (const auto& [from, to] : Pairs(links)) links.emplace_back(to, from);
  return links;
}

struct Forgery {
  std::string guard;
  int nodes;
  certificate::Windows windows;
  Claim claim;
  std::string steps;
  /// Otherwise the guard keeps the checker within its memory or its arithmetic, or has a whole proof too.
  bool is_whole_proof = true;
};

std::string verdict_on(const Forgery& forgery, const std::string& waived = "") {
  waived_guard = waived;
  std::string verdict = "accepted";
  try {
    certificate::Checker checker(forgery.nodes, forgery.windows, forgery.claim);
    checker.follow(forgery.steps);
    checker.finish();
  } catch (const certificate::Rejection& rejection) {
    verdict = rejection.what();
  }
  waived_guard.clear();
  return verdict;
}

/// The true proof that a network tolerates one Byzantine node, offered for one among every node's senders.
Forgery global_proof_for_local_claim() {
  for (Random random(1);;) {
    const Network network = random_network(random, 8 + random.below(3), 0.6);
    const Oracle oracle(network);
    if (!oracle.holds(Model::node, 1) || oracle.holds(Model::node_local, 1)) continue;
    const solver::Graph graph(network);
    const solver::Symmetry none;
    solver::Scribe scribe;
    solver::Subproblem path;
    solver::Search(graph, solver::fault_question({Model::node, 1}), none, &scribe)
        .run(path, 1, 1U << 30U, Deadline());
    return {"there is no budget to price",
            static_cast<int>(network.node_count()),
            links_of_windows({&network, 1}),
            {Claim::node_local, 1},
            scribe.take()};
  }
}

/// Its only splits remove all three hubs, which then each hear two removed nodes.
Forgery limits_for_removed_nodes() {
  const Pairs links{{4, 3}, {5, 3}, {0, 3}, {3, 4}, {5, 4}, {1, 4},
                    {6, 5}, {4, 5}, {2, 5}, {5, 6}, {3, 6}, {1, 6}};
  return {"a node that may be removed or dead has no limit",
          7,
          {with_hubs(7, 3, links)},
          {Claim::node_local, 1},
          for_all_splits(7, {left, right, centre, removed}, [](const Split& split) {
            std::string all = members_limits(split);
            for (std::uint64_t node = 0; node < 7; ++node) all += step(weigh, {0, 0, 1, 1, node, 0, 1});
            return all;
          })};
}

/// Its only split has node 2 help node 0 in one window, and node 1 in the other.
Forgery one_side_for_an_exempt_node() {
  return {"an exempt node's side is known only in this window",
          3,
          {{{0, 1}, {1, 0}, {0, 2}, {1, 2}, {2, 0}}, {{0, 1}, {1, 0}, {0, 2}, {1, 2}, {2, 1}}},
          {Claim::malicious, 1},
          for_all_splits(3, {left, right, centre, exempt_left, exempt_right}, [](const Split& split) {
            return budget_and_members_limits(split) + step(window, {1}) + members_limits(split);
          })};
}

/// The hubs are on no side, and one removed hub serves both sides.
Forgery half_a_removed_node() {
  Pairs links = two_way({{2, 3}, {4, 5}});
  for (int node = 2; node < 6; ++node) links.insert(links.end(), {{0, node}, {1, node}});
  std::string steps =
      refuted(0, left, for_all_splits(6, {left, right, centre, removed}, budget_and_members_limits, {left})) +
      step(image, {0, 1, 0, left}) + exchange(0, 1) + step(orbit, {0, 1, left}) + step(halve) +
      step(weigh, {1, 0, 0, 0}) + step(own_weights, {1, 0});
  for (std::uint64_t node = 2; node < 6; ++node) steps += cut(node, left);
  return {"only a budget of links can be halved",
          6,
          {with_hubs(6, 2, links)},
          {Claim::node, 1},
          steps + step(no_room)};
}

std::vector<Forgery> all_forgeries() {
  const Pairs none;
  const Pairs pair = two_way({{0, 1}});
  const Pairs triangle = two_way({{0, 1}, {0, 2}, {1, 2}});
  const Pairs two_triangles = two_way({{0, 1}, {0, 2}, {1, 2}, {3, 4}, {3, 5}, {4, 5}});
  const Pairs two_arrows{{0, 1}, {2, 3}};
  const Pairs funnel{{0, 2}, {1, 2}};
  const std::string end = step(no_room);
  // True: the funnel's mouth is on no side.
  const std::string mouth =
      step(weigh, {1, 0, 0, 1, 2, 1}) + cut(0, right | centre) + cut(1, right | centre) + end;
  const auto spread_from = [&](std::uint64_t node) {
    return step(orbit, {node, (node + 1) % 3, left}) + step(orbit, {node, (node + 2) % 3, left}) + end;
  };
  const auto wide_funnel_and = [&](Pairs links) {
    for (int copy = 0; copy < 3; ++copy) links.insert(links.end(), funnel.begin(), funnel.end());
    return links;
  };
  Pairs star;
  for (int node = 1; node <= 8192; ++node) star.emplace_back(0, node);
  std::string nested;
  for (int depth = 0; depth <= 16; ++depth) nested += step(assume, {0, 7});
  std::string many_maps;
  for (std::uint64_t slot = 0; slot < 1024; ++slot) {
    many_maps += step(map, {slot, 8192});
    for (std::uint64_t node = 0; node < 2 * 8192; ++node) solver::append_number(many_maps, node / 2);
  }
  return {
      {"the steps end before the proof does", 2, {none}, {}, ""},
      {"there is room", 2, {none}, {}, end},
      {"the claim's parts do not go together", 2, {none}, {.leaders = {0, 1}}, end},
      {"the case is not refuted", 2, {none}, {}, refuted(0, left, "") + refuted(1, left, "") + end},
      {"a cut does not follow from the sum", 2, {none}, {}, step(weigh, {0, 0, 0, 0}) + cut(0, 7)},
      {"there is no sum in this case",
       4,
       {two_arrows},
       {},
       refuted(0, right, refuted(1, left, step(weigh, {1, 0, 0, 1, 1, 1})) + cut(2, 7)) + cut(2, 7)},
      {"a row is not a member's",
       4,
       {two_arrows},
       {},
       step(weigh, {1, 0, 0, 2, 1, 1, 3, 1}) + cut(0, left | centre) + cut(2, left | centre) +
           step(weigh, {1, 0, 0, 0}) + step(own_weights, {1, 0}) + cut(1, left) + cut(3, left) + end},
      {"a weight exceeds the price of a link",
       3,
       {triangle},
       {.faults = 1},
       for_all_pairs(3,
                     [](auto one, auto other) {
                       return step(weigh, {0, 0, 0, 2, one, 1, other, 1});
                     })},
      {"a node has two rows",
       2,
       {{{0, 1}, {0, 1}, {1, 0}}},
       {.faults = 1},
       for_all_pairs(2,
                     [](auto, auto) {
                       return step(weigh, {1, 0, 0, 2, 1, 1, 1, 1});
                     })},
      global_proof_for_local_claim(),
      {"the sender is not trusted",
       2,
       {pair},
       {.miss = 1},
       for_all_pairs(2,
                     [](auto one, auto other) {
                       return step(trust, {other, one, 0});
                     })},
      {"the trusted node is not heard",
       2,
       {none},
       {.trusted = {0, 1}},
       for_all_pairs(2,
                     [](auto one, auto other) {
                       return step(trust, {other, one, 0});
                     })},
      {"the roles to carry over are not ruled out",
       2,
       {none},
       {},
       step(image, {0, 1, 0, left}) + step(image, {0, 1, 1, left}) + end},
      {"the image of an assumption does not hold",
       2,
       {none},
       {},
       exchange(0, 1) + refuted(0, left, step(image, {0, 0, 0, right}) + end) + step(orbit, {0, 1, left}) +
           end},
      {"only what needs no assumption holds along an orbit",
       2,
       {none},
       {},
       exchange(0, 1) + refuted(0, left, step(orbit, {0, 1, right}) + end) + step(orbit, {0, 1, left}) + end},
      {"the nodes are in different orbits", 3, {funnel}, {}, refuted(2, left, mouth) + spread_from(2)},
      {"a map changes the links",
       3,
       {funnel},
       {},
       refuted(2, left, mouth) + exchange(0, 2) + exchange(1, 2) + spread_from(2)},
      // Nodes 0 and 1 hear the same, which is nothing, and only node 1 is heard.
      {"a map changes the links", 3, {{{1, 2}}}, {}, exchange(0, 1), false},
      {"a map needs a single window",
       3,
       {none, funnel},
       {},
       refuted(2, left, step(window, {1}) + mouth) + exchange(0, 2) + exchange(1, 2) + spread_from(2)},
      {"a map changes who is trusted",
       3,
       {triangle},
       {.lose = 1, .miss = 2, .trusted = {0}},
       refuted(0, left, step(trust, {0, 1, 1}) + step(trust, {0, 2, 1}) + end) + exchange(0, 1) +
           exchange(0, 2) + spread_from(0)},
      // Each node goes to one that hears it, so each link has an image.
      {"a map is no renumbering",
       5,
       {{{0, 2}, {1, 2}, {2, 3}, {3, 4}, {4, 3}}},
       {},
       refuted(2, left,
               step(weigh, {1, 0, 0, 1, 2, 1}) + step(own_weights, {1, 0}) + cut(0, right | centre) +
                   cut(1, right | centre) + cut(3, right) + cut(4, right) + end) +
           step(map, {0, 5, 0, 2, 1, 2, 2, 3, 3, 4, 4, 3}) + step(orbit, {2, 3, left}) +
           step(orbit, {2, 4, left}) + spread_from(2)},
      {"one side has no images",
       2,
       {none},
       {},
       step(certificate::Step::clique, {0, 1, 0}) + step(image, {0, 1, 1, right}) + end},
      {"one side has no orbits",
       2,
       {none},
       {},
       step(certificate::Step::clique, {0, 1, 0}) + exchange(0, 1) + step(orbit, {0, 1, left}) + end},
      {"one side has no least size",
       3,
       {triangle},
       {.kind = Claim::robustness, .r = 2, .leaders = {0}},
       step(sizes, {0})},
      {"the least size does not follow", 2, {none}, {}, step(sizes, {2}) + end},
      {"both sides fit", 2, {none}, {}, step(sizes, {0})},
      // The true one is 2.
      {"the eigenvalue is not below its bound",
       6,
       {two_triangles},
       {},
       eigenvalue_below(1.9999) + step(sizes, {0})},
      {"an eigenvalue needs a single window",
       6,
       {none, two_triangles},
       {},
       eigenvalue_below(0.1) + step(window, {1}) + step(sizes, {0})},
      {"finishing starts at a member", 2, {none}, {}, step(finish, {0}) + end},
      {"finishing needs a single window",
       4,
       {none, two_way(two_arrows)},
       {},
       for_all_pairs(4,
                     [](auto one, auto) {
                       return step(finish, {one}) + step(window, {1}) + step(weigh, {1, 0, 0, 1, one, 1});
                     })},
      {"the nodes are no clique", 2, {none}, {}, step(certificate::Step::clique, {0, 2, 0, 1}) + end},
      {"the clique is too small",
       2,
       {pair},
       {.miss = 1},
       step(certificate::Step::clique, {0, 2, 0, 1}) + end},
      limits_for_removed_nodes(),
      one_side_for_an_exempt_node(),
      half_a_removed_node(),
      // Node 0 spends the budget in one window, and node 1 in the other.
      {"halving needs a single window",
       3,
       {wide_funnel_and({{2, 0}, {2, 0}}), wide_funnel_and({{2, 1}, {2, 1}})},
       {.faults = 1},
       refuted(2, left, mouth) + step(halve) + step(own_weights, {1, 0}) + step(weigh, {1, 0, 0, 0}) +
           cut(0, left) + step(window, {1}) + step(weigh, {1, 0, 0, 0}) + cut(1, left) + end},
      // Four true steps, whose place on the trail is then taken by what holds only under the assumptions.
      {"the problem can change only with no assumption",
       3,
       {funnel},
       {},
       refuted(2, left, mouth) + step(image, {0, 1, 2, left}) + refuted(0, centre, end) +
           refuted(1, centre, end) +
           refuted(0, right | centre, refuted(1, right | centre, step(halve) + end))},
      {"the problem has one side already",
       2,
       {{{0, 1}}},
       {.kind = Claim::robustness, .r = 1, .leaders = {1}},
       step(certificate::Step::clique, {0, 1, 0}) + step(weigh, {1, 0, 0, 0}) + step(own_weights, {1, 0}) +
           cut(1, left) + end},
      {"there is no case to conclude", 2, {none}, {}, step(conclude), false},
      {"there are too many assumptions", 2, {none}, {}, nested, false},
      {"the maps take too much memory", 8192, {none}, {}, many_maps, false},
      {"the network is too large for an eigenvalue", 8193, {star}, {}, eigenvalue_below(1), false},
      {"the network is empty, or has too many nodes", 0, {none}, {}, "", false},
      {"a number is out of range", 2, {none}, {}, step(finish, {2}), false},
      {"a number does not end", 2, {none}, {}, step(finish), false},
      {"the step is unknown", 2, {none}, {}, "\xff", false},
  };
}

constexpr const char* too_many_links = "the network has too many links";

TEST(Forgeries, OfANetworkBeyondTheArithmeticAreStopped) {
  if (more_cases() == 1) GTEST_SKIP() << "it takes 8 GB; set IABC_MORE_CASES";
  certificate::Windows windows(1);
  windows[0].resize(std::size_t{1} << 30U, {0, 1});
  try {
    const certificate::Checker checker(2, std::move(windows), {});
    FAIL();
  } catch (const certificate::Rejection& rejection) {
    EXPECT_STREQ(rejection.what(), too_many_links);
  }
}

TEST(Forgeries, AreEachStoppedByOneGuard) {
  std::set<std::string> tried{too_many_links};
  for (const Forgery& forgery : all_forgeries()) {
    tried.insert(forgery.guard);
    EXPECT_EQ(verdict_on(forgery), forgery.guard);
    EXPECT_TRUE(!forgery.is_whole_proof || verdict_on(forgery, forgery.guard) == "accepted")
        << forgery.guard << ": " << verdict_on(forgery, forgery.guard);
  }
  std::set<std::string> written;
  const auto folder = std::filesystem::path(__FILE__).parent_path() / "../../src/check/certificate";
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().stem() == "file" || entry.path().stem() == "standalone") continue;
    std::ifstream file(entry.path());
    for (std::string line; std::getline(file, line);) {
      const std::size_t close = line.rfind("\");");
      if (close == std::string::npos) continue;
      const std::size_t start = line.rfind('"', close - 1) + 1;
      written.insert(line.substr(start, close - start));
    }
  }
  EXPECT_EQ(written, tried);
}

}  // namespace
}  // namespace testing::forgery
}  // namespace iabc
