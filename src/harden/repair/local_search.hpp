// Swaps links in and out, always below the best cost so far, until every known cut is met. The checker
// then either confirms a better solution or supplies one more cut.
#pragma once

#include "core/support/random.hpp"
#include "harden/repair/cut_pool.hpp"
#include "harden/repair/draft.hpp"

namespace iabc::hardening {

class LocalSearch {
 public:
  LocalSearch(Problem& problem, Random random);
  void run(const Deadline& deadline);
  /// Another solution that costs no more than the ceiling, and is likely to have short links. Not to be mixed
  /// with `run`.
  std::optional<Choice> find_another(Cost ceiling, const Deadline& deadline);
  /// Of the solutions that it found.
  Cost least_cost() const { return least_cost_; }

 private:
  void step();
  void consult_checker();
  void restart_from(const Choice& choice);
  void add(std::uint32_t candidate) { toggle(candidate, 1); }
  void remove_cheapest(const Choice& among, std::uint32_t spared);
  void keep_limits(std::uint32_t spared);
  void toggle(std::uint32_t candidate, int step);
  std::optional<std::uint32_t> best_offer(const std::vector<NodeId>& members,
                                          std::optional<std::uint32_t> cut,
                                          const std::vector<std::uint32_t>& violated);
  /// As far as there are candidates.
  int missing(NodeId node) const;
  float price(std::uint32_t candidate) const;
  float degree_value(Link link, int least_missing) const;

  Problem& problem_;
  Random random_;
  CutPool pool_;
  Draft draft_;
  /// By candidate: the step at which it was last added or removed.
  std::vector<std::uint64_t> moved_at_;
  /// By node: the weight of its need for more links.
  std::vector<float> degree_weights_;
  std::optional<Cost> ceiling_;
  bool is_solved_ = false;
  Cost least_cost_ = no_cost;
  std::uint64_t steps_ = 0;
  std::uint64_t last_success_ = 0;
  /// Raised when the checker cannot decide in the effort that it is given.
  unsigned turns_ = 7;
  unsigned undecided_in_a_row_ = 0;
};

}  // namespace iabc::hardening
