#include "harden/repair/finalists.hpp"

#include <algorithm>

namespace iabc::hardening {
namespace {

constexpr std::size_t most_finalists = 5;

}  // namespace

double Finalists::burden(const Choice& choice, double rounds) const {
  return (rounds + 1) * (problem_.length_of(choice) + 1e-9);
}

double Finalists::known_burden(const Choice& choice) const {
  return burden(choice, stopwatch_.time(choice, deadline_).rounds);
}

bool Finalists::audit(Entry& entry) {
  const Speed speed = stopwatch_.audit(entry.choice, deadline_.within(audit_seconds_), false);
  const double found =
      std::max(burden(entry.choice, static_cast<double>(speed.worst_seen)), known_burden(entry.choice));
  if (deadline_.passed()) return false;
  entry.burden = std::max(entry.burden, found);
  ++entry.audits;
  return true;
}

void Finalists::rank() {
  for (Entry& entry : entries_) {
    const double known = known_burden(entry.choice);
    if (!deadline_.passed()) entry.burden = std::max(entry.burden, known);
  }
  std::ranges::stable_sort(entries_, {}, [&](const Entry& entry) {
    return std::pair(problem_.cost_of(entry.choice), entry.burden);
  });
  entries_.resize(std::min(entries_.size(), most_finalists));
}

bool Finalists::offer(Choice choice) {
  std::ranges::sort(choice);
  if (std::ranges::find(entries_, choice, &Entry::choice) != entries_.end()) return false;
  const bool is_cheaper = entries_.empty() || problem_.cost_of(choice) < problem_.cost_of(leader());
  if (!is_cheaper && known_burden(choice) >= entries_[0].burden) return false;
  Entry entry{choice};
  if (!audit(entry) && !is_cheaper) return false;
  entries_.push_back(std::move(entry));
  rank();
  return leader() == choice;
}

Choice Finalists::winner() && {
  while (entries_.size() > 1 && entries_[0].audits < 2 && audit(entries_[0])) rank();
  return std::move(entries_[0].choice);
}

}  // namespace iabc::hardening
