#include "harden/repair/cut_pool.hpp"

#include <algorithm>

namespace iabc::hardening {

CutPool::CutPool(const Problem& problem)
    : problem_(problem),
      group_(remedy_count(problem.question())),
      columns_(filled(problem.size(), Column(), problem.watch())) {}

void CutPool::add(const Remedies& remedies, const Choice& current) {
  for (const Cut& cut : remedies) add_one(cut, current);
}

void CutPool::add_one(const Cut& cut, const Choice& current) {
  std::vector<int> excess(columns_.size(), -problem_.question().threshold);
  const auto count = [&](NodeId from, NodeId to) {
    excess[to] += cut.enters(from, to) ? problem_.weight_of(from) : 0;
  };
  for (const std::uint32_t index : current) each_way(problem_.candidates()[index].link, count);
  int shortfall = cut.needed;
  Watch watch = problem_.watch();
  for (NodeId node = 0; node < columns_.size(); ++node) {
    watch.spend(64);
    for (const NodeId sender : problem_.network().senders(node)) count(sender, node);
    shortfall -= std::max(excess[node], 0);
    columns_[node].roles.push_back(cut.roles[node]);
    columns_[node].blockers.push_back(cut.blockers(node));
    columns_[node].excess.push_back(excess[node]);
  }
  shortfall_.push_back(shortfall);
  weights_.push_back(1);
}

void CutPool::thin_out() {
  const std::size_t most = std::clamp<std::size_t>(20'000'000 / columns_.size(), 16, 3000);
  if (size() < most) return;
  std::vector<std::int32_t> sorted = weights_;
  std::ranges::sort(sorted);
  const std::int32_t heavy = sorted[size() * 2 / 3];
  std::vector<std::size_t> kept;
  for (std::size_t cut = 0; cut < size(); ++cut) {
    const std::size_t first = cut - cut % group_;
    if (weights_[first] > heavy || first > size() * 3 / 4) kept.push_back(cut);
  }
  const auto compact = [&](auto& values) {
    for (std::size_t index = 0; index < kept.size(); ++index) values[index] = values[kept[index]];
    values.resize(kept.size());
  };
  for (Column& column : columns_) {
    compact(column.roles);
    compact(column.blockers);
    compact(column.excess);
  }
  compact(shortfall_);
  compact(weights_);
  for (std::int32_t& weight : weights_) weight = (weight + 1) / 2;
}

void CutPool::toggle(Link link, int step) {
  each_way(link, [&, count = size()](NodeId from, NodeId to) {
    const solver::Roles* const roles = columns_[from].roles.data();
    const solver::Roles* const blockers = columns_[to].blockers.data();
    std::int32_t* const excess = columns_[to].excess.data();
    std::int32_t* const shortfall = shortfall_.data();
    const int weight = step * problem_.weight_of(from);
    for (std::size_t cut = 0; cut < count; ++cut) {
      const int change = weight * (static_cast<int>(blockers[cut] != 0) &
                                   static_cast<int>((roles[cut] & blockers[cut]) == 0));
      shortfall[cut] -= std::max(excess[cut] + change, 0) - std::max(excess[cut], 0);
      excess[cut] += change;
    }
  });
}

std::vector<std::uint32_t> CutPool::violated() const {
  std::vector<std::uint32_t> cuts;
  for (std::uint32_t cut = 0; cut < size(); ++cut) {
    if (shortfall_[cut] > 0 && (group_ == 1 || shortfall_[cut ^ 1U] > 0)) cuts.push_back(cut);
  }
  return cuts;
}

void CutPool::penalise(const std::vector<std::uint32_t>& cuts) {
  for (const std::uint32_t cut : cuts) weights_[cut] = std::min(weights_[cut] + 1, 100'000);
}

float CutPool::loss(Link link) const {
  const Column& first = columns_[link.from];
  const Column& second = columns_[link.to];
  const int both_ways = problem_.two_way() ? 1 : 0;
  const int there = problem_.weight_of(link.from);
  const int back = both_ways * problem_.weight_of(link.to);
  const auto counts = [](const Column& from, const Column& to, std::size_t cut, int weight) {
    return std::clamp(to.excess[cut], 0, weight) &
           -static_cast<int>((from.roles[cut] & to.blockers[cut]) == 0);
  };
  std::uint32_t total = 0;
  for (std::size_t cut = 0, count = size(); cut < count; ++cut) {
    const int lost = counts(first, second, cut, there) + counts(second, first, cut, back);
    total += static_cast<std::uint32_t>(weights_[cut] * std::clamp(shortfall_[cut] + lost, 0, lost));
  }
  return static_cast<float>(total);
}

float CutPool::gain(Link link, const std::vector<std::uint32_t>& cuts) const {
  float total = 0;
  for (const std::uint32_t cut : cuts) {
    float progress = 0;
    each_way(link, [&](NodeId from, NodeId to) {
      // A link into a member with slack mends nothing yet, but brings it closer.
      if (!enters(cut, from, to)) return;
      const int over = std::min(excess(cut, to), 0) + problem_.weight_of(from);
      progress += over > 0 ? static_cast<float>(over) : 0.05F / static_cast<float>(-excess(cut, to));
    });
    total += static_cast<float>(weights_[cut]) * std::min(progress, static_cast<float>(shortfall_[cut]));
  }
  return total;
}

}  // namespace iabc::hardening
