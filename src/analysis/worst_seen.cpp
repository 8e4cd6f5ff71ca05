// Hill climbing over inputs at the two ends of the range, under the greedy and the split attack.
#include <algorithm>

#include "analysis/bounds.hpp"
#include "simulation/run.hpp"
#include "support/random.hpp"

namespace iabc::analysis {
namespace {

/// Rounds, then the spread left, which tells apart runs of the same length.
using Slowness = std::pair<std::uint64_t, double>;

class SlowRunSearch {
 public:
  SlowRunSearch(const Network& network, const RoundsQuestion& question, const Deadline& deadline)
      : network_(network), question_(question), deadline_(deadline), stage_(network, RunOptions()) {}

  bool exhausted() const { return work_ > 30'000'000 || deadline_.passed(); }

  Slowness measure(const std::vector<bool>& ones) {
    RunOptions options;
    options.faults = question_.faults;
    options.epsilon = question_.epsilon;
    options.max_rounds = 1'000'000;
    options.threads = 1;
    Witness& split = options.split.emplace();
    for (NodeId node = 0; node < ones.size(); ++node) {
      options.inputs.push_back(ones[node] ? question_.high : question_.low);
      (ones[node] ? split.right : split.left).push_back(node);
    }
    work_ += 5000;
    Slowness slowest;
    for (const Attack attack : {Attack::greedy, Attack::split}) {
      if (split.left.empty() || split.right.empty()) break;
      options.attack = attack;
      simulation::Run run(stage_, options);
      const RunResult& so_far = run.referee().result();
      // A spread that has stopped falling has reached the resolution of a double.
      while (run.referee().wants_another_round() &&
             so_far.rounds <= so_far.last_progress_round + ones.size() && !deadline_.passed())
        run.play_round();
      work_ += so_far.rounds * (network_.link_count() + 100);
      slowest = std::max(slowest, {so_far.last_progress_round, run.referee().range().width()});
    }
    return slowest;
  }

 private:
  const Network& network_;
  const RoundsQuestion& question_;
  const Deadline& deadline_;
  simulation::Stage stage_;
  std::uint64_t work_ = 0;
};

/// The half of the nodes that is closest to one of them.
std::vector<bool> half_around(const Network& network, NodeId centre) {
  std::vector<bool> ones(network.node_count());
  std::vector<NodeId> reached{centre};
  ones[centre] = true;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const NodeId sender : network.senders(reached[next])) {
      if (ones[sender] || 2 * reached.size() >= ones.size()) continue;
      ones[sender] = true;
      reached.push_back(sender);
    }
  }
  return ones;
}

}  // namespace

std::uint64_t worst_seen(const Network& network, const RoundsQuestion& question,
                         std::vector<std::vector<bool>> starts, std::optional<std::uint64_t> proved,
                         std::uint64_t seed, const Deadline& deadline) {
  Random random(seed);
  const auto any_node = [&] { return static_cast<NodeId>(random.below(network.node_count())); };
  for (int count = 0; count < 12; ++count)
    starts.insert(count < 2 ? starts.begin() : starts.end(), half_around(network, any_node()));
  SlowRunSearch search(network, question, deadline);
  Slowness slowest;
  std::vector<bool> best = starts[0];
  for (std::size_t step = 0; step < 1000 && (step < 4 || !search.exhausted()) && slowest.first != proved;
       ++step) {
    std::vector<bool> ones = step < starts.size() ? starts[step] : best;
    for (std::uint64_t flips = step < starts.size() ? 0 : 1 + random.below(2); flips > 0; --flips)
      ones[any_node()].flip();
    if (const Slowness slowness = search.measure(ones); slowness >= slowest) {
      slowest = slowness;
      best = std::move(ones);
    }
  }
  return slowest.first;
}

}  // namespace iabc::analysis
