// Where the annealer's runs begin.
#include <algorithm>
#include <cmath>
#include <utility>

#include "check/methods/annealer.hpp"
#include "check/methods/ball.hpp"

namespace iabc::solver {

// Of a few by chance, from all nodes if the list is empty. Sparse corners are where networks split.
NodeId Annealer::weakest_of(std::span<const NodeId> nodes, std::uint64_t most_rivals) {
  const auto draw = [&] {
    return nodes.empty() ? static_cast<NodeId>(random_.below(graph_.size()))
                         : nodes[random_.below(nodes.size())];
  };
  NodeId weakest = draw();
  for (std::uint64_t rivals = random_.below(most_rivals); rivals > 0; --rivals) {
    const NodeId rival = draw();
    if (graph_.degree(rival) < graph_.degree(weakest)) weakest = rival;
  }
  return weakest;
}

void Annealer::start_from_anchors() {
  anchors_ = {weakest_of({}, 2 * std::uint64_t{graph_.size()})};
  std::vector<NodeId> senders(graph_.senders(anchors_[0]).begin(), graph_.senders(anchors_[0]).end());
  for (std::uint64_t more = random_.below(3); more > 0 && senders.size() > 2; --more)
    std::erase(senders, anchors_.emplace_back(weakest_of(senders, 2 * senders.size())));
  std::ranges::stable_sort(senders, std::greater<>(), [&](NodeId sender) {
    return std::ranges::count_if(anchors_, [&](NodeId anchor) {
      return graph_.network().has_link({sender, anchor});
    });
  });
  const int needed =
      graph_.degree(anchors_[0]) - std::max(question_.threshold, 1) + 1 - static_cast<int>(anchors_.size());
  senders.resize(std::max(needed, 0));
  for (const std::vector<NodeId>& nodes : {anchors_, senders}) {
    for (const NodeId node : nodes) roles_[node] = role::left;
  }
  least_size_ = 1;
}

// Of all the sizes that it passes through, the ball keeps its cheapest.
void Annealer::start_from_ball(const Deadline& deadline) {
  // Large balls can lie in more ways, and so get more of the tries.
  const double most = std::pow(graph_.size() / 2.0, 1 - 0.6 * std::pow(random_.unit(), 3));
  const std::vector<NodeId> order =
      grow_ball(graph_, weakest_of({}, 4), std::max(static_cast<std::size_t>(most), std::size_t{1}), random_,
                work_, deadline);
  take_up_roles();
  std::pair<std::int64_t, std::size_t> best{std::numeric_limits<std::int64_t>::max(), 0};
  for (std::size_t size = 1; size <= order.size(); ++size) {
    move(order[size - 1], role::left);
    if (solved() || deadline.passed_at_step(size)) return;
    if (3 * size >= order.size()) best = std::min(best, {excess_, size});
  }
  for (std::size_t size = best.second; size < order.size() && !deadline.passed_at_step(size); ++size)
    move(order[size], role::right);
  least_size_ = std::max(1, static_cast<int>(0.7 * static_cast<double>(best.second)));
}

// The best tenth of the balls are annealed again, for as long as that makes them cheaper.
void Annealer::judge_ball() {
  constexpr double best_share = 0.1;
  constexpr int tries = 6;
  if (10 * least_size_ >= static_cast<int>(graph_.size()))
    closest_ball_miss_ = std::min(closest_ball_miss_, run_cost_ - allowance_);
  bool is_favourite = run_cost_ < favourite_.cost;
  if (favourite_.tries_left == 0) {
    is_favourite = static_cast<double>(run_cost_) <= promising_cost_;
    promising_cost_ += is_favourite ? best_share - 1 : best_share;
  } else {
    --favourite_.tries_left;
    if (run_cost_ == favourite_.cost) favourite_.roles = roles_;
  }
  if (is_favourite) favourite_ = {roles_, least_size_, run_cost_, tries};
}

void Annealer::begin_run(const Deadline& deadline) {
  run_cost_ = std::numeric_limits<std::int64_t>::max();
  roles_.assign(graph_.size(), role::right);
  anchors_.clear();
  if (start() == Start::ball && favourite_.tries_left > 0) {
    roles_ = favourite_.roles;
    least_size_ = favourite_.least_size;
    return take_up_roles();
  }
  if (start() == Start::ball) return start_from_ball(deadline);
  if (start() == Start::anchored) {
    start_from_anchors();
  } else {
    for (const NodeId node :
         grow_ball(graph_, weakest_of({}, 8), graph_.size() / 2, random_, work_, deadline))
      roles_[node] = role::left;
    const double leeway = start() == Start::halves ? 0.2 : 0.7;
    least_size_ = std::max(1, static_cast<int>(graph_.size() / 2.0 * (0.98 - leeway * random_.unit())));
  }
  take_up_roles();
}

// Halves need one long run. Where it matters more where a run begins, the sweeps go to several short ones.
unsigned Annealer::run_length() const {
  if (start() == Start::ball) return 12;
  return start() == Start::anchored ? std::min(sweeps_, 24U) : sweeps_;
}

}  // namespace iabc::solver
