#include "check/solver/ladder.hpp"

namespace iabc::solver {

Ladder::Ladder(Schedule& schedule, Levels levels, std::uint32_t proved, std::uint32_t at_most)
    : schedule_(schedule), levels_(std::move(levels)), proved_(proved), at_most_(at_most) {
  const auto& standings = schedule.standings();
  const std::size_t last = std::min<std::size_t>(at_most, schedule.network().node_count());
  for (std::uint32_t level = proved + 1; level <= last && level <= at_most_; ++level) {
    const auto known = standings.find(levels_(level));
    if (known == standings.end()) continue;
    if (known->second.verdict == Verdict::holds) proved_ = level;
    if (known->second.verdict == Verdict::fails) at_most_ = level - 1;
  }
}

Ladder::~Ladder() {
  for (const std::uint32_t level : open_levels_) schedule_.set_aside(levels_(level));
}

std::uint64_t Ladder::effort_at(std::uint32_t level) const {
  const auto known = schedule_.standings().find(levels_(level));
  return known == schedule_.standings().end() ? 0 : known->second.progress.effort;
}

Verdict Ladder::try_level(std::uint32_t level) {
  const Verdict verdict = schedule_.advance(levels_(level)).verdict;
  if (verdict == Verdict::holds) proved_ = level;
  if (verdict == Verdict::fails) at_most_ = level - 1;
  if (verdict == Verdict::undecided && std::ranges::find(open_levels_, level) == open_levels_.end())
    open_levels_.push_back(level);
  std::erase_if(open_levels_, [&](std::uint32_t open) {
    const bool passed_by = open <= proved_ || open > at_most_;
    if (passed_by) schedule_.set_aside(levels_(open));
    return passed_by;
  });
  return verdict;
}

// Sorts the levels by at most one turn each, taking an undecided level for a failure or for a success.
void Ladder::bisect(Verdict if_undecided, std::uint64_t most_effort) {
  std::uint32_t low = proved_;
  std::uint32_t high = at_most_;
  while (low < high && !schedule_.deadline().passed()) {
    const std::uint32_t level = low + (high - low + 1) / 2;
    const Verdict verdict = effort_at(level) <= most_effort ? try_level(level) : Verdict::undecided;
    if ((verdict == Verdict::undecided ? if_undecided : verdict) == Verdict::holds) {
      low = level;
    } else {
      high = level - 1;
    }
  }
}

// Levels in the middle are the hardest, so they get only enough to skip those that are easy.
void Ladder::step_up() {
  if (at_most_ - proved_ > 2) bisect(Verdict::fails, effort() / 32);
  if (!is_exact()) try_level(proved_ + 1);
}

// Across a wide gap the upper end is unlikely to be proved, and a witness mostly comes soon or never.
void Ladder::step() {
  const bool wide = at_most_ - proved_ > 2;
  if (effort() <= (wide ? 3 : 1) * effort_at(at_most_)) return step_up();
  if (wide) bisect(Verdict::holds, effort_at(at_most_) / 32);
  if (!is_exact()) try_level(at_most_);
}

}  // namespace iabc::solver
