#include "simulate/rounds/pairs/sweep.hpp"

#include <cmath>

namespace iabc::pairs {
namespace {

NodeId first_lower(Shape shape, NodeId upper) { return shape == Shape::symmetric ? upper + 1 : 0; }

/// By the triangle inequality through the node's senders. A faulty one may give a sum that is too low, so the
/// lowest few are passed over.
void close_row(const Setting& setting, const Table& table, NodeId upper, std::span<float> row) {
  std::vector<std::vector<float>> lowest(setting.unknown_nodes + 1,
                                         std::vector<float>(row.size(), HUGE_VALF));
  std::vector<float> sums(row.size());
  for (const NodeId middle : std::span(setting.listeners[upper][0].heard).subspan(1)) {
    const float first_leg = table.at(upper, middle);
    std::ranges::transform(table.row(middle), sums.begin(), [&](float leg) { return first_leg + leg; });
    for (std::vector<float>& held : lowest) {
      for (std::size_t node = 0; node < sums.size(); ++node) {
        const float low = std::min(held[node], sums[node]);
        sums[node] = std::max(held[node], sums[node]);
        held[node] = low;
      }
    }
  }
  for (NodeId node = 0; node < row.size(); ++node) {
    const float sum = lowest.back()[node];
    if (node != upper) row[node] = std::min(row[node], sum + std::abs(sum) * 0x1p-22F);
  }
}

template <class Visit>
void for_each_pair(Table& table, Visit visit) {
  for (NodeId first = 0; first < table.size(); ++first) {
    for (NodeId second = first + 1; second < table.size(); ++second)
      visit(table.at(first, second), table.at(second, first));
  }
}

}  // namespace

Sweep::Sweep(const Setting& setting, Effort effort, Shape shape, Workers& workers)
    : setting_(setting),
      effort_(effort),
      shape_(shape),
      workers_(workers),
      rows_(setting.size()),
      steps_(workers.count() == 1 ? 1 : std::min<std::size_t>(setting.size(), 8 * workers.count())) {}

RowSize Sweep::size_of(const Setting& setting, const Effort& effort, Shape shape) {
  RowSize total;
  for (NodeId upper = 0; upper < setting.size(); ++upper) {
    const RowSize size = row_size(setting, effort, upper, first_lower(shape, upper));
    total.plans += size.plans;
    total.strike_bounds += size.strike_bounds;
  }
  return total;
}

std::optional<Table> Sweep::advance(const Table& before, bool replan, double shrinkage,
                                    const Deadline& deadline) try {
  Table after = before;
  const auto rounded_up = static_cast<float>(shrinkage * (1 + 0x1p-22));
  for_each_row(deadline, [&](std::size_t job, NodeId upper, Watch& watch) {
    // Only now, since the memory for all rows takes seconds to clear.
    RowMemory& row = rows_[upper];
    if (row.plans.empty()) {
      const RowSize size = row_size(setting_, effort_, upper, first_lower(shape_, upper));
      row.plans.resize(size.plans);
      row.strike_bounds.resize(size.strike_bounds, HUGE_VALF);
    }
    for (float& bound : row.strike_bounds) bound *= rounded_up;
    steps_[job].advance(setting_, effort_, before, upper, first_lower(shape_, upper), row, replan,
                        after.row(upper), watch);
  });
  if (shape_ == Shape::any) return closed(after, deadline);
  for_each_pair(after, [](float bound, float& mirrored) { mirrored = bound; });
  after = closed(after, deadline);
  for_each_pair(after, [](float& bound, float& mirrored) { bound = mirrored = std::min(bound, mirrored); });
  return after;
} catch (const OutOfTime&) {
  return std::nullopt;
}

void Sweep::for_each_row(const Deadline& deadline,
                         const std::function<void(std::size_t job, NodeId upper, Watch& watch)>& visit) {
  workers_.for_each(steps_.size(), [&](std::size_t job) {
    Watch watch(&deadline);
    for (auto upper = static_cast<NodeId>(job); upper < setting_.size(); upper += steps_.size()) {
      if (deadline.passed()) throw OutOfTime();
      visit(job, upper, watch);
    }
  });
}

Table Sweep::closed(const Table& table, const Deadline& deadline) {
  Table result = table;
  for_each_row(deadline, [&](std::size_t /*job*/, NodeId upper, Watch& /*watch*/) {
    close_row(setting_, table, upper, result.row(upper));
  });
  return result;
}

}  // namespace iabc::pairs
