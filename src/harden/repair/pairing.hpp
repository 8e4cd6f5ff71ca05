// Raises the lower bound where nearly every new link is one that some node lacks. It hands out the few spare
// ends, and then tries every way to pair the ends up, until a known cut could not be met even if all the rest
// came from outside.
#pragma once

#include <array>

#include "core/support/random.hpp"
#include "harden/repair/problem.hpp"

namespace iabc::hardening {

class Pairing {
 public:
  explicit Pairing(Problem& problem) : problem_(problem) {}

  static bool suits(const Problem& problem);
  /// False once the budget leaves too many spare ends.
  bool run(const Deadline& deadline);

 private:
  using Nodes = std::uint32_t;
  static constexpr NodeId most_nodes = 32;

  struct Sides {
    std::array<Nodes, 2> members{};
    /// The senders that count against them.
    std::array<Nodes, 2> outside{};
    int needed = 1;
  };

  struct Partial {
    std::array<Nodes, most_nodes> linked{};
    std::array<Nodes, most_nodes> offered{};
    std::array<int, most_nodes> ends{};
    /// The spare ends go to this node and later ones.
    int spare = 0;
    NodeId next = 0;
    /// Of the first `known` cuts, those that its links do not meet yet.
    std::vector<std::uint32_t> unmet;
    std::uint32_t known = 0;
  };

  bool begin();
  bool may_meet_cuts(Partial& partial, Nodes open) const;
  void expand(Partial partial);
  void judge(Partial partial);

  Problem& problem_;
  Random random_{2};
  std::vector<Sides> cuts_;
  std::vector<Partial> stack_;
  /// The number of links that the stack stands for.
  Cost budget_ = -1;
  unsigned turns_ = 12;
};

}  // namespace iabc::hardening
