#include <atomic>

#include "simulate/rounds/pair_runs.hpp"
#include "simulate/rounds/pairs/cases.hpp"

namespace iabc::analysis {
namespace {

constexpr std::size_t most_split_nodes = 14;
constexpr double most_placements = 500;
constexpr std::uint64_t most_placed_rounds = 6;
constexpr std::uint64_t most_rounds_ahead = 40;
constexpr pairs::Effort case_effort{true, 100};

pairs::Table starting_table(std::size_t size, std::size_t above_middle) {
  std::vector<pairs::Half> halves(size);
  for (NodeId node = 0; node < size; ++node)
    halves[node] = (above_middle >> node & 1U) != 0 ? pairs::Half::upper : pairs::Half::lower;
  return pairs::starting_table(halves);
}

/// The cases below one start. Each ends in the first round by which it has gained enough.
class CaseTree {
 public:
  CaseTree(const pairs::Setting& setting, double gain, const Deadline& deadline)
      : setting_(setting), gain_(gain), deadline_(deadline) {}

  const Decay& proved() const { return proved_; }

  bool closes(const pairs::Table& table, std::uint64_t round) {
    if (closes_unsplit(table, round)) return true;
    if (setting_.shared_strikes == 0 || round == most_placed_rounds) return false;
    bool closed = true;
    pairs::for_each_placement(setting_, [&](std::span<const std::uint32_t> pushes) {
      if (!closed) return;
      const auto after = advance(pairs::with_placed(setting_, pushes), table);
      closed = after && (ends(*after, round + 1) || closes(*after, round + 1));
    });
    return closed;
  }

 private:
  std::optional<pairs::Table> advance(const pairs::Setting& setting, const pairs::Table& table) {
    return pairs::Sweep(setting, case_effort, pairs::Shape::any, workers_).advance(table, true, 1, deadline_);
  }

  bool ends(const pairs::Table& table, std::uint64_t round) {
    const double gain = -std::log(std::max<double>(table.greatest(), 1e-30)) / static_cast<double>(round);
    if (gain < gain_) return false;
    proved_.period_gain = std::min(proved_.period_gain, gain);
    proved_.rounds = std::max(proved_.rounds, round - 1);
    return true;
  }

  bool closes_unsplit(pairs::Table table, std::uint64_t round) {
    for (const std::uint64_t last = round + most_rounds_ahead; round < last;) {
      auto after = advance(setting_, table);
      if (!after) return false;
      if (ends(*after, ++round)) return true;
      if (!(after->total() < table.total() * std::exp(-std::max(gain_, 0.01)))) return false;
      table = std::move(*after);
    }
    return false;
  }

  const pairs::Setting& setting_;
  double gain_;
  const Deadline& deadline_;
  Workers workers_{1};
  Decay proved_{0, 0, 1, HUGE_VAL};
};

}  // namespace

bool CaseSplit::is_affordable(const pairs::Setting& setting) {
  return setting.size() <= most_split_nodes && pairs::placement_count(setting) <= most_placements;
}

Guarantee CaseSplit::reach(const pairs::Setting& setting, double gain, const PairJob& job) {
  // Turning the states upside down swaps a set for the rest, so the last node may stay below.
  starts_.resize((std::size_t{1} << (setting.size() - 1)) - 1);
  std::atomic<bool> failed = false;
  constexpr std::size_t batch = 64;
  for (std::size_t first = 0; first < starts_.size() && !failed; first += batch) {
    job.workers.for_each(std::min(batch, starts_.size() - first), [&](std::size_t offset) {
      Decay& start = starts_[first + offset];
      if (start.period_gain >= gain || failed) return;
      CaseTree tree(setting, gain, job.deadline);
      if (tree.closes(starting_table(setting.size(), first + offset + 1), 0)) {
        start = tree.proved();
      } else {
        failed = true;
      }
    });
    job.pulse();
  }
  if (failed) return {};
  return job.goal.by_decay({std::ranges::max(starts_, {}, &Decay::rounds).rounds, 0, 1,
                            std::ranges::min(starts_, {}, &Decay::period_gain).period_gain});
}

}  // namespace iabc::analysis
