#include "check/methods/explorer.hpp"

#include <condition_variable>
#include <mutex>
#include <utility>

namespace iabc::solver {
namespace {

/// Hands subproblems to threads. A thread that finds none waits while another might split one off.
class Pool {
 public:
  explicit Pool(std::vector<Subproblem>& open) : open_(open) {}

  std::optional<Subproblem> take() {
    std::unique_lock lock(mutex_);
    ++waiting_;
    changed_.wait(lock, [&] { return over_ || !open_.empty() || busy_ == 0; });
    --waiting_;
    if (over_ || open_.empty()) return std::nullopt;
    ++busy_;
    Subproblem path = std::move(open_.back());
    open_.pop_back();
    return path;
  }

  /// Feeds a waiting thread from `path`. False once the slice is over.
  bool share(Subproblem& path) {
    const std::lock_guard lock(mutex_);
    if (waiting_ > open_.size()) {
      if (auto other = split_off(path)) open_.push_back(std::move(*other));
      changed_.notify_all();
    }
    return !over_;
  }

  /// Anything but a closed subproblem ends the slice for everyone.
  void give_back(Subproblem path, Search::Outcome outcome, const Solution& solution) {
    const std::lock_guard lock(mutex_);
    --busy_;
    over_ = over_ || outcome != Search::Outcome::closed;
    if (outcome != Search::Outcome::closed) open_.push_back(std::move(path));
    if (outcome == Search::Outcome::solved) solution_ = solution;
    changed_.notify_all();
  }

  void abandon() {
    const std::lock_guard lock(mutex_);
    over_ = true;
    changed_.notify_all();
  }

  std::optional<Solution> solution() && { return std::move(solution_); }

 private:
  std::vector<Subproblem>& open_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t busy_ = 0;
  std::size_t waiting_ = 0;
  bool over_ = false;
  std::optional<Solution> solution_;
};

void work_through(Pool& pool, ThreadExplorer::Worker& worker, const Slice& slice, const Deadline& deadline) {
  constexpr std::uint64_t effort_between_shares = 100'000;
  Search& search = worker.search;
  worker.scribe.rely_on(slice.eigenvalues);
  const std::uint64_t last_work = search.work() + slice.effort;
  while (std::optional<Subproblem> path = pool.take()) {
    Transcript::Place start = slice.transcript != nullptr ? Transcript::place_of(*path) : Transcript::Place();
    Search::Outcome outcome = Search::Outcome::paused;
    do {
      outcome = search.run(*path, slice.least_size, std::min(effort_between_shares, slice.effort), deadline);
    } while (outcome == Search::Outcome::paused && search.work() < last_work && !deadline.passed() &&
             pool.share(*path));
    if (slice.transcript != nullptr) slice.transcript->add(std::move(start), worker.scribe.take());
    pool.give_back(std::move(*path), outcome, search.solution());
  }
}

}  // namespace

const Symmetry& ThreadExplorer::symmetry(const Deadline& deadline) {
  if (!std::exchange(knows_symmetry_, true)) symmetry_ = find_symmetry(graph_, deadline);
  return symmetry_;
}

std::optional<Solution> ThreadExplorer::explore(const Slice& slice, std::vector<Subproblem>& open,
                                                const Deadline& deadline) {
  constexpr std::size_t most_questions = 4;
  if (slice.symmetric) symmetry(deadline);
  std::ranges::stable_partition(searches_, [&](const auto& entry) { return entry.first != slice.question; });
  if (searches_.empty() || searches_.back().first != slice.question)
    searches_.emplace_back().first = slice.question;
  if (searches_.size() > most_questions) searches_.erase(searches_.begin());
  auto& searches = searches_.back().second;
  const std::size_t threads = slice.effort < least_shared_effort ? 1 : workers_.count();
  searches.resize(std::max(searches.size(), threads));
  std::vector<Subproblem> later;
  if (slice.transcript != nullptr) {
    // The last is taken first, and the steps of the earliest need not wait.
    std::ranges::sort(open, std::greater<>(), Transcript::place_of);
    if (slice.transcript->is_crowded() && !open.empty()) {
      later.assign(open.begin(), open.end() - 1);
      open.erase(open.begin(), open.end() - 1);
    }
  }
  Pool pool(open);
  workers_.for_each(threads, [&](std::size_t thread) {
    try {
      if (!searches[thread]) searches[thread] = std::make_unique<Worker>(graph_, slice, symmetry_);
      work_through(pool, *searches[thread], slice, deadline);
    } catch (...) {
      pool.abandon();  // Or the others would wait for this thread for ever.
      throw;
    }
  });
  open.insert(open.begin(), later.begin(), later.end());
  std::optional<Solution> solution = std::move(pool).solution();
  if (slice.transcript != nullptr && !solution) slice.transcript->pass_on(open);
  return solution;
}

}  // namespace iabc::solver
