// The repairs that have been audited, ranked by cost and then by burden: their length times their rounds
// under attack. A short audit can miss the slow runs, so each new attack is tried on all that could still
// win.
#pragma once

#include "harden/repair/stopwatch.hpp"

namespace iabc::hardening {

class Finalists {
 public:
  Finalists(const Problem& problem, Stopwatch& stopwatch, const Deadline& deadline, double audit_seconds)
      : problem_(problem), stopwatch_(stopwatch), deadline_(deadline), audit_seconds_(audit_seconds) {}

  /// Audits the choice, unless it is known or cannot win. Whether it has become the leader.
  bool offer(Choice choice);
  /// There must have been an offer.
  const Choice& leader() const { return entries_[0].choice; }
  double known_burden(const Choice& choice) const;
  /// The leader, once it has stood a second audit or the time is up.
  Choice winner() &&;

 private:
  struct Entry {
    Choice choice;
    /// The highest so far.
    double burden = 0;
    int audits = 0;
  };

  double burden(const Choice& choice, double rounds) const;
  /// False if the deadline cut it short.
  bool audit(Entry& entry);
  void rank();

  const Problem& problem_;
  Stopwatch& stopwatch_;
  const Deadline& deadline_;
  double audit_seconds_;
  std::vector<Entry> entries_;
};

}  // namespace iabc::hardening
