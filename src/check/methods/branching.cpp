#include "check/methods/branching.hpp"

#include <cmath>

namespace iabc::solver {
namespace {

// Tuned on seeded networks of the families in bench/field.py. A sender strains its receivers where the other
// side wants it, and eases them where it is likely to be paid for.
constexpr float rival_strain = 0.62F;
constexpr float relief_ease = 1.25F;
constexpr float degree_strain = 0.22F;
// A node that the side's members hear is worth deciding, since they pay if it stays out.
constexpr float heard_by_allies = 1.5F;
constexpr float heard_by_rivals = -0.55F;
constexpr float most_urgency = 1.35F;
/// A node with less strain than this is unlikely to cost anything.
constexpr float least_costly_strain = 0.3F;

}  // namespace

Branching::Branching(const Graph& graph, const Question& question, Assignment& assignment,
                     const CountBound& bound)
    : graph_(graph), question_(question), assignment_(assignment), bound_(bound), strains_(graph.size()) {}

std::optional<Decision> Branching::choose_death_in_advance() {
  if (assignment_.losses_left() == 0 || !decides_deaths_first(graph_.trust(), question_)) return std::nullopt;
  assignment_.add_work(graph_.size() / 8);
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (assignment_.roles(node) > role::lost) return Decision{node, role::lost, role::except(role::lost)};
  }
  return std::nullopt;
}

std::optional<Decision> Branching::choose(int sides_wanted) {
  if (assignment_.members(0).empty()) return choose_first_member();
  // Spending the budget early multiplies the tree, unless one member needs all that is left.
  if (auto relief = choose_relief(true)) return relief;
  const bool both_started = sides_wanted == 1 || !assignment_.members(1).empty();
  std::array<std::pair<float, NodeId>, 2> best{{{-HUGE_VALF, 0}, {-HUGE_VALF, 0}}};
  for (int side = both_started ? 0 : 1; side < sides_wanted; ++side) best[side] = most_strained(side);
  const int side = best[0].first >= best[1].first ? 0 : 1;
  const auto [strain, node] = best[side];
  if (both_started && assignment_.shared() == 0 &&
      strain - degree_strain * static_cast<float>(graph_.degree(node)) < least_costly_strain)
    return choose_costly_node();
  return Decision{node, role::member(side), role::except(role::member(side))};
}

std::pair<float, NodeId> Branching::most_strained(int side) {
  const bool started = !assignment_.members(side).empty();
  std::size_t visited = graph_.size();
  for (NodeId node = 0; node < graph_.size(); ++node)
    strains_[node] = static_cast<float>(assignment_.excess(side, node)) +
                     degree_strain * static_cast<float>(graph_.degree(node));
  for (const CountBound::Sender& sender : bound_.senders()) {
    float strain = -relief_ease * bound_.relief_odds(side, sender.node);
    if (assignment_.is_open(side, sender.node)) {
      const float allies = std::min(sender.urgency_for[side], most_urgency);
      const float rivals = (sender.roles & role::helper(1 - side)) == 0
                               ? 0
                               : std::min(sender.urgency_for[1 - side], most_urgency);
      strain = started ? rival_strain * rivals : (rivals > 0 ? 0.5F : 0);
      if (started) strains_[sender.node] += heard_by_allies * allies + heard_by_rivals * rivals;
    }
    if (strain == 0) continue;
    for (const NodeId receiver : graph_.receivers(sender.node)) strains_[receiver] += strain;
    visited += graph_.receivers(sender.node).size();
  }
  assignment_.add_work(visited);
  std::pair<float, NodeId> most{-HUGE_VALF, 0};
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (strains_[node] > most.first && assignment_.is_open(side, node)) most = {strains_[node], node};
  }
  return most;
}

// Next to what is already excluded, a first member is soonest refuted.
Decision Branching::choose_first_member() {
  assignment_.add_work(graph_.size() / 4);
  NodeId best = 0;
  int most = -1;
  for (NodeId node = 0; node < graph_.size(); ++node) {
    const int outside = assignment_.outside(0, node);
    if (outside < most || (assignment_.roles(node) & role::left) == 0) continue;
    if (outside > most || graph_.receivers(node).size() > graph_.receivers(best).size()) best = node;
    most = outside;
  }
  // Until either side has a member they are interchangeable, so the first goes left or nowhere.
  return {best, role::left, role::except(assignment_.members(1).empty() ? role::either_side : role::left)};
}

// A member with an excess needs one of its senders to take a paid role. The one that would
// relieve the most members goes first.
std::optional<Decision> Branching::choose_relief(bool only_if_tight) const {
  if (assignment_.links_are_final()) return std::nullopt;
  if (question_.relief == Relief::links && !only_if_tight)
    return assignment_.is_overdrawn() ? std::optional(choose_death()) : std::nullopt;
  for (const int side : sides) {
    const auto needs_relief = [&](NodeId node) {
      return assignment_.roles(node) == role::member(side) && assignment_.excess(side, node) > 0;
    };
    for (const NodeId member : assignment_.members(side)) {
      if (assignment_.excess(side, member) <
          (only_if_tight ? std::max(assignment_.relief_left(member), 1) : 1))
        continue;
      Decision best{member, role::except(role::member(side)), 0};  // If nothing can relieve it: a dead end.
      std::ptrdiff_t most = 0;
      for (const NodeId sender : graph_.senders(member)) {
        const Roles roles = assignment_.roles(sender);
        const Roles paid = roles & ((roles & role::lost) != 0 ? role::lost : role::paid_helper(side));
        if (!Assignment::counts_against(side, roles) || paid == 0) continue;
        const auto relieved = std::ranges::count_if(graph_.receivers(sender), needs_relief);
        if (relieved > most) best = {sender, paid, role::except(paid)};
        most = std::max(most, relieved);
      }
      return best;
    }
  }
  return std::nullopt;
}

// The members need more links discounted than the budget has. The death that takes most off that goes first.
Decision Branching::choose_death() const {
  const NodeId member = assignment_.members(0).front();
  Decision best{member, role::except(role::left), 0};  // If no death helps: a dead end.
  std::ptrdiff_t most = 0;
  for (const CountBound::Sender& sender : bound_.senders()) {
    const Roles roles = assignment_.roles(sender.node);
    if ((roles & role::lost) == 0) continue;
    assignment_.add_work(graph_.receivers(sender.node).size());
    const auto relieved = std::ranges::count_if(graph_.receivers(sender.node), [&](NodeId node) {
      const int side = assignment_.roles(node) == role::left ? 0 : 1;
      return assignment_.roles(node) == role::member(side) && assignment_.excess(side, node) > 0 &&
             Assignment::counts_against(side, roles);
    });
    if (relieved > most) best = {sender.node, role::lost, role::except(role::lost)};
    most = std::max(most, relieved);
  }
  return best;
}

// With no shared node left, each side can take every node still open to it, unless one of them is costly.
std::optional<Decision> Branching::choose_costly_node() {
  if (auto relief = choose_relief(false)) return relief;
  assignment_.add_work(graph_.size() / 4);
  for (NodeId node = 0; node < graph_.size(); ++node) {
    for (const int side : sides) {
      if (assignment_.is_open(side, node) && assignment_.excess(side, node) > 0) {
        return Decision{node, role::except(role::member(side)), role::member(side)};
      }
    }
  }
  return std::nullopt;
}

}  // namespace iabc::solver
