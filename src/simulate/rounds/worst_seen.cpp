// Hill climbing over the inputs and the faulty and dead nodes, and then the planning adversary from the best
// of them.
#include <algorithm>

#include "core/network/nearby.hpp"
#include "core/network/remainder.hpp"
#include "core/support/random.hpp"
#include "core/threat/trust.hpp"
#include "simulate/adversaries/faulty_nodes.hpp"
#include "simulate/rounds/slow_runs.hpp"

namespace iabc::analysis {
namespace {

/// These keep the search short on a small network, and its result the same on every machine.
constexpr std::uint64_t climbing_work = 30'000'000;
constexpr std::uint64_t planning_work = 120'000'000;
constexpr int most_climbing_steps = 1000;
constexpr int random_starts = 12;
/// They sharpen the attack, for the caller who learns from it.
constexpr int plans_once_too_slow = 6;

/// The half of the nodes that is closest to one of them.
std::vector<bool> half_around(const Network& network, NodeId centre) {
  std::vector<bool> ones(network.node_count());
  nearby(network, centre, (ones.size() + 1) / 2, ones);
  return ones;
}

/// Adds nodes by chance, or takes some away, until there are so many.
void fill_up(std::vector<NodeId>& nodes, std::size_t count, std::size_t size, Random& random,
             const Trust& spared = {}) {
  random.shuffle(nodes);
  nodes.resize(std::min(nodes.size(), count));
  while (nodes.size() < count) {
    const auto node = static_cast<NodeId>(random.below(size));
    if (!spared.has(node) && std::ranges::find(nodes, node) == nodes.end()) nodes.push_back(node);
  }
  std::ranges::sort(nodes);
}

/// Makes the most of the faults and losses that the question allows.
class StartMaker {
 public:
  StartMaker(const Network& network, const RoundsQuestion& question, Random& random)
      : network_(network),
        question_(question),
        random_(random),
        trusted_(threat_of(question).trusted()),
        trust_(trusted_) {
    if (has_local_nodes(question.model)) receivers_ = network.reversed();
  }

  void complete(Start& start) {
    fill_up(start.dead_nodes, question_.lose, network_.node_count(), random_);
    // With trust a network may pass although all the others lie, and then one of the trusted must live.
    if (!trusted_.empty() && std::ranges::includes(start.dead_nodes, trusted_))
      std::erase(start.dead_nodes, trusted_[0]);
    if (!receivers_)
      return fill_up(start.faulty_nodes,
                     has_faulty_nodes(question_.model)
                         ? std::min<std::size_t>(question_.faults, network_.node_count() - trusted_.size())
                         : 0,
                     network_.node_count(), random_, trust_);
    std::vector<NodeId> order = survivors_of(network_, start.dead_nodes);
    std::erase_if(order, [&](NodeId node) { return trust_.has(node); });
    random_.shuffle(order);
    order.insert(order.begin(), start.faulty_nodes.begin(), start.faulty_nodes.end());
    start.faulty_nodes = simulation::locally_few(*receivers_, order, question_.faults);
    std::ranges::sort(start.faulty_nodes);
  }

  Start neighbour_of(Start start) {
    const std::size_t size = start.ones.size();
    for (std::vector<NodeId>* nodes : {&start.faulty_nodes, &start.dead_nodes}) {
      if (nodes->empty() || !random_.chance(0.5)) continue;
      fill_up(*nodes, nodes->size() - 1, size, random_);
      complete(start);
      return start;
    }
    for (std::uint64_t flips = 1 + random_.below(2); flips > 0; --flips)
      start.ones[random_.below(size)].flip();
    return start;
  }

 private:
  const Network& network_;
  const RoundsQuestion& question_;
  Random& random_;
  std::vector<NodeId> trusted_;
  Trust trust_;
  std::optional<Network> receivers_;
};

using Tried = std::vector<std::pair<Slowness, Start>>;

void put_slowest_first(Tried& tried) {
  std::ranges::stable_sort(tried, std::greater<>(), [](const auto& entry) { return entry.first; });
}

/// One death can open a bottleneck that no other hints at, so climbing would seldom find it.
void try_other_deaths(Tried& tried, SlowRuns& runs, StartMaker& maker, const Deadline& deadline) {
  const std::uint64_t limit = runs.work() + climbing_work / 2;
  for (auto& [slowest, start] : tried) {
    for (NodeId node = 0; node < start.ones.size() && runs.work() < limit && !deadline.passed(); ++node) {
      if (start.dead_nodes.empty() || std::ranges::binary_search(start.dead_nodes, node)) continue;
      Start other = start;
      other.dead_nodes[node % other.dead_nodes.size()] = node;
      maker.complete(other);
      if (const Slowness slowness = runs.attack(other); slowness > slowest)
        std::tie(slowest, start) = std::pair(slowness, other);
    }
  }
  put_slowest_first(tried);
}

}  // namespace

void find_worst_seen(const Network& network, const RoundsQuestion& question, std::vector<Start> starts,
                     std::uint64_t seed, double seconds, const Deadline& deadline, RoundsResult& result,
                     std::uint64_t too_slow) {
  const std::size_t size = network.node_count();
  Random random(seed);
  for (int count = 0; count < random_starts && (count == 0 || !deadline.passed()); ++count)
    starts.insert(count < 1 ? starts.begin() : starts.end(),
                  {half_around(network, static_cast<NodeId>(random.below(size))), {}});
  StartMaker maker(network, question, random);
  for (Start& start : starts) maker.complete(start);

  SlowRuns runs(network, question, deadline);
  const Deadline climbing = deadline.within(seconds / 2);
  const Deadline planning = deadline.within(seconds);
  Tried tried;
  const auto is_too_slow = [&] { return runs.slowest().rounds >= too_slow; };
  const auto may_climb = [&] {
    return !is_too_slow() && runs.work() < climbing_work * (question.lose > 0 ? 2 : 1) && !climbing.passed();
  };
  for (const Start& start : starts) {
    if (tried.empty() || (tried.size() < 4 && !planning.passed()) || may_climb())
      tried.emplace_back(runs.attack(start), start);
  }
  put_slowest_first(tried);
  if (question.lose > 0 && !is_too_slow()) try_other_deaths(tried, runs, maker, deadline.within(seconds / 4));
  auto best = tried[0];
  for (int step = 0; step < most_climbing_steps && may_climb(); ++step) {
    Start start = maker.neighbour_of(best.second);
    if (const Slowness slowness = runs.attack(start); slowness >= best.first)
      best = {slowness, std::move(start)};
  }

  tried.insert(tried.begin(), best);
  int plans_left = plans_once_too_slow;
  const auto enough = [&, limit = runs.work() + planning_work] {
    return runs.work() > limit || planning.passed() || (is_too_slow() && plans_left-- <= 0);
  };
  for (const auto& [slowness, start] : tried) {
    if (!enough()) runs.plan(start, enough);
  }
  runs.report(result);
}

}  // namespace iabc::analysis
