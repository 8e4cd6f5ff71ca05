// Swaps links in and out, always below the best cost so far, until every known cut is met. The checker
// then either confirms a better solution or supplies one more cut.
#pragma once

#include "harden/cut_pool.hpp"
#include "support/random.hpp"

namespace iabc::hardening {

class LocalSearch {
 public:
  LocalSearch(Problem& problem, Random random);
  void run(const Deadline& deadline);

 private:
  void step();
  void consult_checker();
  void adopt_hubs();
  std::optional<std::uint32_t> offer_from(NodeId sender, NodeId node) const;
  void restart_from(const Choice& choice);
  void add(std::uint32_t candidate);
  void remove_cheapest(std::uint32_t spared);
  void toggle(std::uint32_t candidate, int step);
  std::optional<std::uint32_t> best_offer(const std::vector<NodeId>& members,
                                          std::optional<std::uint32_t> cut,
                                          const std::vector<std::uint32_t>& violated);
  float degree_value(Link link, int least_missing) const;

  Problem& problem_;
  Random random_;
  CutPool pool_;
  Choice choice_;
  std::vector<bool> chosen_;
  /// By candidate: the step at which it was last added or removed.
  std::vector<std::uint64_t> moved_at_;
  /// By node: the senders that it still lacks, and the weight of that need.
  std::vector<int> missing_;
  std::vector<float> degree_weights_;
  /// Preferred senders; on a small network, none until the checker has been unable to decide.
  std::vector<NodeId> hubs_;
  std::uint64_t steps_ = 0;
  std::uint64_t last_success_ = 0;
  /// Raised when the checker cannot decide in the effort that it is given.
  unsigned turns_ = 7;
  unsigned undecided_in_a_row_ = 0;
};

}  // namespace iabc::hardening
