// Every fault model asks one question: are there two disjoint, non-empty sets in which each member hears
// at most `threshold` nodes from outside, once a budget of relief has been spent? Only the relief differs.
// Where there is trust, no trusted node is paid for, and none that a member hears is outside its side.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "check/methods/slots.hpp"
#include "core/threat/trust.hpp"
#include "iabc/condition.hpp"
#include "iabc/network.hpp"

namespace iabc::solver {

enum class Relief {
  links,          ///< One unit discounts one link.
  removal,        ///< One unit removes a node, which then counts against neither side.
  exemption,      ///< One unit lets a node join one side whatever it hears.
  local_removal,  ///< Any nodes are removed, as long as each of the others hears at most `budget` of them.
};

struct Question {
  int threshold = 0;
  int budget = 0;
  Relief relief = Relief::links;
  /// So many nodes may be dead as well, and then count against neither side.
  int lost = 0;

  bool removes() const { return relief == Relief::removal || relief == Relief::local_removal; }
  Question without_losses() const { return {threshold, budget, relief}; }
  /// What a node may have removed counts against its threshold instead, so no split is lost.
  Question without_local_budget() const {
    return relief == Relief::local_removal ? Question{most_outside(), 0, Relief::links, lost} : *this;
  }
  /// No member hears more than this many live non-members.
  int most_outside() const { return threshold + budget; }
  friend auto operator<=>(const Question&, const Question&) = default;
};

Question fault_question(const Threat& threat);
/// Whether the network fails to be (r, s)-robust; r and s are at least 1.
Question robustness_question(std::uint32_t r, std::uint32_t s, std::uint32_t lose = 0);

/// Throws InputError.
void require_robustness_level(std::uint32_t s);
/// Throws InputError if the question was capped where that matters, which takes millions of parallel links.
void require_exact(const Network& network, const Question& question);

/// A set of the roles below. A solution gives each node exactly one.
using Roles = std::uint8_t;
namespace role {
inline constexpr Roles left = 1;
inline constexpr Roles right = 2;
inline constexpr Roles centre = 4;
inline constexpr Roles exempt_left = 8;
inline constexpr Roles exempt_right = 16;
inline constexpr Roles removed = 32;
inline constexpr Roles lost = 64;
inline constexpr Roles either_side = left | right;
inline constexpr Roles paid = exempt_left | exempt_right | removed;
inline constexpr Roles any = either_side | centre | paid | lost;

constexpr Roles member(int side) { return side == 0 ? left : right; }
/// The paid roles in which a node does not count against the side.
constexpr Roles paid_helper(int side) { return removed | (side == 0 ? exempt_left : exempt_right); }
constexpr Roles helper(int side) { return member(side) | paid_helper(side); }
constexpr Roles harmless(int side) { return helper(side) | lost; }
constexpr Roles except(Roles roles) { return any & ~roles; }
/// With the two sides exchanged.
constexpr Roles swapped(Roles roles) {
  return (roles & (centre | removed | lost)) | (roles & (left | exempt_left)) << 1U |
         (roles & (right | exempt_right)) >> 1U;
}
}  // namespace role

inline constexpr std::array<int, 2> sides{0, 1};

Roles allowed_roles(const Question& question);

using Solution = std::vector<Roles>;

/// With no links yet; see `refitted`.
Witness groups_of(const Solution& solution);

/// For a solution with no lost nodes.
bool respects(const Trust& trust, const Network& network, const Solution& solution);

/// Up to this size, a network with many links also has them as masks.
inline constexpr std::size_t most_dense_nodes = 256;

/// A network with its links indexed both ways, and its trusted nodes.
class Graph {
 public:
  explicit Graph(const Network& network, Trust trust = {});

  const Trust& trust() const { return trust_; }
  std::span<const NodeId> trusted_senders(NodeId node) const {
    return trusted_links_ ? trusted_links_->senders(node) : std::span<const NodeId>();
  }
  const Network& network() const { return network_; }
  NodeId size() const { return static_cast<NodeId>(network_.node_count()); }
  int degree(NodeId node) const { return static_cast<int>(network_.in_degree(node)); }
  std::span<const NodeId> senders(NodeId node) const { return network_.senders(node); }
  std::span<const NodeId> receivers(NodeId node) const { return reversed_.senders(node); }
  std::span<const NodeId> distinct_receivers(NodeId node) const { return reversed_.simple().senders(node); }
  bool is_dense() const { return !masks_.empty(); }
  /// Only if it is dense. By node, in whole blocks: -1 for a link, and otherwise 0.
  const int* sender_mask(NodeId node) const { return &masks_[2 * node * width_]; }
  const int* receiver_mask(NodeId node) const { return sender_mask(node) + width_; }
  /// The most links into one node that so many units of relief can make up for.
  int links_relieved(Relief relief, int units) const {
    return relief == Relief::links ? units
                                   : static_cast<int>(std::min<std::int64_t>(
                                         std::int64_t{units} * network_.most_parallel(), max_links / 2));
  }

 private:
  const Network& network_;
  Network reversed_;
  Trust trust_;
  std::optional<Network> trusted_links_;
  std::size_t width_;
  std::vector<int> masks_;
};

/// Whether a search must settle who is dead before it can infer anything.
inline bool decides_deaths_first(const Trust& trust, const Question& question) {
  return question.relief == Relief::local_removal || !trust.empty();
}

}  // namespace iabc::solver
