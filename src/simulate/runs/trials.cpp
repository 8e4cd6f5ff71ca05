// Many runs. On a small network a thread plays several side by side, each in a column of the column kernel.
#include <algorithm>
#include <mutex>

#include "core/support/deadline.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "simulate/rules/trial_table.hpp"
#include "simulate/runs/run.hpp"

namespace iabc {
namespace simulation {
namespace {

constexpr std::size_t seats = TrialTable::columns;
/// Of nodes and links together. Each may need a row of the table, and beyond this those leave the cache.
constexpr std::size_t largest_side_by_side = 200'000;

/// Hands out the trials, and keeps what became of them.
class TrialBook {
 public:
  TrialBook(const RunOptions& options, std::uint64_t count) : options_(options), count_(count) {}

  /// The numbers of the next few, as a range that is empty at the end.
  std::pair<std::uint64_t, std::uint64_t> draw(std::uint64_t most) {
    const std::lock_guard lock(mutex_);
    const std::uint64_t first = drawn_;
    drawn_ = std::min(drawn_ + most, count_);
    return {first, drawn_};
  }
  /// Leaves the rest undrawn.
  void close() { draw(count_); }

  /// Empties the list.
  void enter(std::vector<Trial>& trials) {
    const std::lock_guard lock(mutex_);
    finished_.insert(finished_.end(), trials.begin(), trials.end());
    trials.clear();
    if (!options_.on_trials || clock_.elapsed_seconds() < next_report_seconds_) return;
    next_report_seconds_ = clock_.elapsed_seconds() + 0.25;
    options_.on_trials(finished_.size());
  }

  std::vector<Trial> in_order() && {
    std::ranges::sort(finished_, {}, [&](const Trial& trial) { return trial.seed - options_.seed; });
    return std::move(finished_);
  }

 private:
  const RunOptions& options_;
  std::uint64_t count_;
  std::mutex mutex_;
  std::uint64_t drawn_ = 0;
  std::vector<Trial> finished_;
  Deadline clock_;
  double next_report_seconds_ = 0.25;
};

class TrialPlayer {
 public:
  TrialPlayer(const Stage& stage, const RunOptions& options, TrialBook& book, std::uint64_t batch)
      : stage_(stage), options_(options), first_seed_(options.seed), book_(book), batch_(batch) {
    options_.threads = 1;
    options_.on_round = nullptr;
  }

  void play_one_by_one() {
    for (Seat seat; keep_busy(seat);) seat.run->play_round();
    book_.enter(finished_);
  }

  void play_side_by_side() {
    TrialTable table(stage_.network, entry_of(rule_of(stage_.network, options_)), options_.faults,
                     attack_of(options_).wants_leverage);
    for (std::array<Seat, seats> runs;;) {
      std::size_t count = 0;
      for (std::size_t column = 0; column < seats; ++column) {
        if (!keep_busy(runs[column])) continue;
        count = column + 1;
        Run& run = *runs[column].run;
        table.put_states(column, run.states());
        for (const Fault& fault : run.foresee_faults()) table.put_lie(column, fault);
      }
      if (count == 0) return book_.enter(finished_);
      table.advance(count);
      for (std::size_t column = 0; column < count; ++column) {
        if (!runs[column].run) continue;
        table.get_results(column, runs[column].run->next(), runs[column].run->leverage());
        runs[column].run->complete_round();
      }
    }
  }

 private:
  struct Seat {
    std::unique_ptr<Run> run;
    std::uint64_t seed = 0;
  };

  /// Replaces a run that is over by the next. False if none is left.
  bool keep_busy(Seat& seat) {
    while (!seat.run || !seat.run->referee().wants_another_round()) {
      if (seat.run) record(seat);
      if (next_ == end_ && !out_of_trials_) {
        book_.enter(finished_);
        std::tie(next_, end_) = book_.draw(batch_);
        out_of_trials_ = next_ == end_;
      }
      if (out_of_trials_) return false;
      seat.seed = options_.seed = first_seed_ + next_++;
      seat.run = std::make_unique<Run>(stage_, options_);
    }
    return true;
  }

  void record(Seat& seat) {
    const RunResult result = std::move(*seat.run).finish();
    seat.run.reset();
    if (!result.interrupted)
      finished_.push_back({seat.seed, result.rounds, result.reached_goal(), result.valid(), result.spread,
                           result.variance, result.squared_distance, result.hull_distance});
    out_of_trials_ |= options_.cancel != nullptr && *options_.cancel;
  }

  const Stage& stage_;
  RunOptions options_;
  std::uint64_t first_seed_;
  TrialBook& book_;
  std::uint64_t batch_;
  std::uint64_t next_ = 0;
  std::uint64_t end_ = 0;
  bool out_of_trials_ = false;
  std::vector<Trial> finished_;
};

}  // namespace
}  // namespace simulation

std::vector<Trial> run_trials(const Network& network, const RunOptions& options, std::uint64_t count) {
  using namespace simulation;
  if (count > max_trials) throw InputError("more than the limit of " + counted(max_trials, "trial"));
  const Stage stage(network, options);
  Workers workers(options.threads);
  const std::uint64_t threads = std::clamp<std::uint64_t>(count, 1, workers.count());
  const bool side_by_side = has_plain_rule(options) && options.width() == 1 && !options.network_at &&
                            options.is_in_lock_step() && options.trusted.empty() &&
                            Roster(network, options).is_full() && count >= seats * threads &&
                            network.node_count() + network.link_count() <= largest_side_by_side;
  const std::uint64_t batch =
      std::clamp<std::uint64_t>(std::min(count / threads / 32, 50'000 / (network.link_count() + 1)), 1, 64);
  TrialBook book(options, count);
  workers.for_each(threads, [&](std::size_t) {
    try {
      TrialPlayer player(stage, options, book, batch);
      side_by_side ? player.play_side_by_side() : player.play_one_by_one();
    } catch (...) {
      book.close();
      throw;
    }
  });
  return std::move(book).in_order();
}

}  // namespace iabc
