#include "simulate/rules/whole_rule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "simulate/rules/careful_mix.hpp"

namespace iabc::simulation {

template <class Real>
Hearing WholeRule<Real>::hearing_of(NodeId node, const Real* own, std::span<const Real* const> rows,
                                    std::vector<double>& room) {
  watch_.spend(16 * rows.size() * std::max(width_, rows.size()));
  room.assign(own, own + width_);
  for (const Real* const row : rows) {
    for (std::size_t column = 0; column < width_; ++column)
      room.push_back(std::isfinite(row[column]) ? row[column] : own[column]);
  }
  rule_.append_weights(node, room);
  const std::span<const double> all(room);
  return {rule_.network(),
          node,
          rule_.faults_of(node),
          all.first(width_),
          all.subspan(width_, rows.size() * width_),
          all.last(rows.size()),
          rule_.round};
}

template <class Real>
void WholeRule<Real>::update_plainly(NodeId node, const Real* own, std::span<const Real* const> rows,
                                     Real* next) {
  const RuleEntry& entry = rule_.entry();
  const Hearing heard = hearing_of(node, own, rows, plain_rows_);
  plain_next_.assign(width_, std::nan(""));
  if (rule_.options().own) {
    rule_.options().own(heard, plain_next_);
  } else if (entry.treats_coordinates_alone() ||
             std::ranges::all_of(heard.own, protocol::is_finite<double>)) {
    entry.mix != nullptr ? mix_carefully(entry, heard, rule_.options().clip_radius, plain_next_)
                         : entry.update(heard, plain_next_);
  }
  std::ranges::copy(plain_next_, next);
}

template <class Real>
void WholeRule<Real>::add(NodeId node, const Real* own, std::span<const Real* const> rows, bool is_tame,
                          Real* next) {
  const RuleEntry& entry = rule_.entry();
  if (rule_.options().batch) {
    if (rooms_.size() == hearings_.size()) rooms_.emplace_back();
    hearings_.push_back(hearing_of(node, own, rows, rooms_[hearings_.size()]));
  } else if (!is_tame || (entry.mix == nullptr && !entry.treats_coordinates_alone())) {
    return update_plainly(node, own, rows, next);
  }
  tasks_.push_back({node, own, next, rows_.size(), rows.size()});
  rows_.insert(rows_.end(), rows.begin(), rows.end());
}

template <class Real>
RowJob<Real> WholeRule<Real>::block_of(const Task& task, std::size_t first, std::size_t count) {
  constexpr std::size_t line = line_bytes / sizeof(Real);
  block_rows_.clear();
  if (count >= line) {
    for (const Real* const row : rows_of(task)) block_rows_.push_back(row + first);
    return {task.own + first, block_rows_, count, task.next + first};
  }
  padded_.assign((task.degree + 2) * line, 0);
  const auto pad = [&](const Real* row, std::size_t place) {
    for (std::size_t column = 0; column < count; ++column)
      padded_[place * line + column] = row[first + column];
    return &padded_[place * line];
  };
  for (const Real* const row : rows_of(task)) block_rows_.push_back(pad(row, 2 + block_rows_.size()));
  return {pad(task.own, 1), block_rows_, line, padded_.data()};
}

// All tasks take a block in turn, while it is in the cache.
template <class Real>
template <class Work>
void WholeRule<Real>::for_each_block(Work work) {
  constexpr std::size_t line = line_bytes / sizeof(Real);
  for (std::size_t first = 0, count = 0; first < width_; first += count) {
    const std::size_t left = width_ - first;
    count = left < line ? left : std::min(left / line * line, block_columns);
    watch_.spend(rows_.size() * std::max(count, line));
    for (Task& task : tasks_) work(task, first, count);
  }
}

template <class Real>
void WholeRule<Real>::ask_for_shares(Task& task, std::size_t looks) {
  const auto own = [&](auto& by_link) { return std::span(by_link).subspan(task.first_link, task.degree); };
  task.wants_a_look =
      rule_.entry().mix({rule_.faults_of(task.node), rule_.options().clip_radius, own(weights_), looks,
                         own(distances_), own(shares_), own(is_dropped_), order_});
}

template <class Real>
void WholeRule<Real>::take_roots(Task& task, std::vector<double>& squares) {
  constexpr double least_sure = std::numeric_limits<Real>::min() / std::numeric_limits<Real>::epsilon();
  for (std::size_t link = task.first_link; link < task.first_link + task.degree; ++link) {
    task.is_faint |= squares[link] < least_sure && !std::equal(task.own, task.own + width_, rows_[link]);
    squares[link] = std::sqrt(squares[link]);
  }
}

// The first look. It leaves a pull by the first shares, or by the weights of a node that has none yet.
template <class Real>
void WholeRule<Real>::survey() {
  pulled_ = weights_;
  for (Task& task : tasks_) {
    task.starts_moved = has_moved(task);
    if (task.starts_moved)
      std::copy_n(shares_.data() + task.first_link, task.degree, pulled_.data() + task.first_link);
  }
  for_each_block([&](const Task& task, std::size_t first, std::size_t count) {
    if (!task.wants_a_look) return;
    sweep_rows({block_of(task, first, count),
                {pulled_.data() + task.first_link},
                sweep_room_,
                task.starts_moved ? distances_.data() + task.first_link : nullptr,
                lengths_.data() + task.first_link});
  });
  for (Task& task : tasks_) {
    if (!task.wants_a_look) continue;
    take_roots(task, lengths_);
    if (task.starts_moved) {
      take_roots(task, distances_);
    } else {
      std::copy_n(lengths_.data() + task.first_link, task.degree, distances_.data() + task.first_link);
    }
  }
}

template <class Real>
bool WholeRule<Real>::has_moved(const Task& task) const {
  return std::ranges::any_of(std::span(shares_).subspan(task.first_link, task.degree),
                             [](double share) { return share != 0; });
}

// Most shares are one multiple of those in the pull, and only the other rows need be read again.
template <class Real>
void WholeRule<Real>::shorten_blend(Task& task) {
  task.of_pull = 0;
  if (width_ * sizeof(Real) < line_bytes) return;
  const std::size_t end = task.first_link + task.degree;
  double multiple = 0;
  for (std::size_t link = task.first_link; link < end; ++link) {
    if (pulled_[link] > 0) multiple = std::max(multiple, shares_[link] / pulled_[link]);
  }
  std::ptrdiff_t rows_saved = 0;
  double kept = 0;
  double taken_back = 0;
  for (std::size_t link = task.first_link; link < end; ++link) {
    const double correction = shares_[link] - multiple * pulled_[link];
    // As a number, since a branch on it could not be foreseen.
    const int differs = static_cast<int>(std::abs(correction) > 0x1p-51 * shares_[link]);
    corrections_[link] = correction * differs;
    rows_saved += static_cast<int>(shares_[link] > 0) - differs;
    kept += shares_[link] * lengths_[link];
    taken_back += std::abs(corrections_[link]) * lengths_[link];
  }
  // Taking a far lie back out would leave its rounding behind.
  if (rows_saved > 0 && taken_back <= kept) task.of_pull = multiple;
}

template <class Real>
Blend WholeRule<Real>::blend_of(const Task& task, std::size_t count) const {
  const bool has_pull = task.of_pull != 0 && count * sizeof(Real) >= line_bytes;
  return {(has_pull ? corrections_ : shares_).data() + task.first_link, has_pull ? task.of_pull : 0};
}

template <class Real>
void WholeRule<Real>::measure() {
  distances_.assign(rows_.size(), 0);
  for_each_block([&](const Task& task, std::size_t first, std::size_t count) {
    if (!task.wants_a_look) return;
    sweep_rows({block_of(task, first, count), blend_of(task, count), sweep_room_,
                distances_.data() + task.first_link});
  });
  for (Task& task : tasks_) {
    if (task.wants_a_look) take_roots(task, distances_);
  }
}

template <class Real>
void WholeRule<Real>::choose_shares() {
  weights_.clear();
  for (std::vector<double>* const by_link : {&lengths_, &distances_, &shares_, &corrections_})
    by_link->assign(rows_.size(), 0);
  is_dropped_.assign(rows_.size(), 0);
  for (Task& task : tasks_) {
    rule_.append_weights(task.node, weights_);
    ask_for_shares(task, 0);
  }
  survey();
  for (std::size_t looks = 1;; ++looks) {
    for (Task& task : tasks_) {
      if (!task.wants_a_look) continue;
      ask_for_shares(task, looks);
      shorten_blend(task);
    }
    if (std::ranges::none_of(tasks_, &Task::wants_a_look)) return;
    measure();
  }
}

template <class Real>
void WholeRule<Real>::write_next_states() {
  const RuleEntry& entry = rule_.entry();
  for_each_block([&](const Task& task, std::size_t first, std::size_t count) {
    const RowJob<Real> job = block_of(task, first, count);
    if (entry.mix != nullptr) {
      sweep_rows({job, blend_of(task, count), sweep_room_});
    } else if constexpr (std::is_same_v<Real, double>) {
      entry.update_doubles(job);
    } else {
      entry.update_floats(job);
    }
    if (job.count > count) std::copy_n(job.next, count, task.next + first);
  });
  for (const Task& task : tasks_) {
    if (task.is_faint) update_plainly(task.node, task.own, rows_of(task), task.next);
  }
}

template <class Real>
void WholeRule<Real>::run_batch() {
  plain_next_.assign(tasks_.size() * width_, std::nan(""));
  rule_.options().batch(hearings_, plain_next_);
  for (const Task& task : tasks_) std::copy_n(&plain_next_[task.node * width_], width_, task.next);
  hearings_.clear();
}

template <class Real>
void WholeRule<Real>::run() {
  if (tasks_.empty()) return;
  if (rule_.entry().mix != nullptr) choose_shares();
  rule_.options().batch ? run_batch() : write_next_states();
  tasks_.clear();
  rows_.clear();
}

template class WholeRule<float>;
template class WholeRule<double>;

}  // namespace iabc::simulation
