#include "check/methods/transcript.hpp"

namespace iabc::solver {

Transcript::Place Transcript::place_of(const Subproblem& path) {
  Place place;
  place.reserve(path.size());
  for (const Decision& decision : path) place.push_back(!decision.is_assumption());
  return place;
}

void Transcript::add(Place start, std::string steps) {
  const std::lock_guard lock(mutex_);
  waiting_bytes_ += steps.size();
  waiting_.emplace(std::move(start), std::move(steps));
}

void Transcript::pass_on(const std::vector<Subproblem>& open) {
  std::optional<Place> earliest;
  for (const Subproblem& path : open) {
    if (Place place = place_of(path); !earliest || place < *earliest) earliest = std::move(place);
  }
  while (!waiting_.empty() && (!earliest || waiting_.begin()->first <= *earliest)) {
    const auto stretch = waiting_.extract(waiting_.begin());
    waiting_bytes_ -= stretch.mapped().size();
    take_(stretch.mapped());
  }
}

}  // namespace iabc::solver
