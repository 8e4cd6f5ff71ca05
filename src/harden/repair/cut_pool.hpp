// The cuts found so far, each with its standing under the current choice of links. Stored node by node,
// so that trying one link against all of them is a single pass over contiguous memory.
#pragma once

#include "harden/repair/problem.hpp"

namespace iabc::hardening {

class CutPool {
 public:
  explicit CutPool(const Problem& problem);

  std::size_t size() const { return shortfall_.size(); }
  void add(const Remedies& remedies, const Choice& current);
  /// Forgets the cuts that have mattered least, if the pool has grown too slow.
  void thin_out();

  /// `step` is 1 to add the candidate and -1 to remove it.
  void toggle(Link link, int step);
  std::vector<std::uint32_t> violated() const;
  /// Cuts that stay violated count for more and more, which drives the search out of a rut.
  void penalise(const std::vector<std::uint32_t>& cuts);

  /// The weight of what would break without the link.
  float loss(Link link) const;
  /// The weight of what the link would mend among these cuts.
  float gain(Link link, const std::vector<std::uint32_t>& cuts) const;

  bool is_member(std::uint32_t cut, NodeId node) const { return columns_[node].blockers[cut] != 0; }
  bool enters(std::uint32_t cut, NodeId from, NodeId to) const {
    return is_member(cut, to) && (columns_[from].roles[cut] & columns_[to].blockers[cut]) == 0;
  }
  int excess(std::uint32_t cut, NodeId node) const { return columns_[node].excess[cut]; }

 private:
  struct Column {
    std::vector<solver::Roles> roles;
    /// The roles of senders that do not count against this node; 0 if it is no member.
    std::vector<solver::Roles> blockers;
    std::vector<std::int32_t> excess;
  };

  void add_one(const Cut& cut, const Choice& current);

  template <class Visit>
  void each_way(Link link, Visit visit) const {
    visit(link.from, link.to);
    if (problem_.two_way()) visit(link.to, link.from);
  }

  const Problem& problem_;
  /// A witness's remedies stand side by side, so many of them.
  std::size_t group_;
  std::vector<Column> columns_;
  /// Positive while the cut is violated.
  std::vector<std::int32_t> shortfall_;
  std::vector<std::int32_t> weights_;
};

}  // namespace iabc::hardening
