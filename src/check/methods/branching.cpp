#include "check/methods/branching.hpp"

#include <cmath>
#include <limits>

namespace iabc::solver {
namespace {

constexpr float degree_strain = 0.22F;
/// A node with less strain than this is unlikely to cost anything.
constexpr float least_costly_strain = 0.3F;
constexpr float least_urgency = 0.02F;
constexpr int no_strain = std::numeric_limits<int>::min();

constexpr int times(float factor, int value) { return static_cast<int>(factor * 256) * value / 256; }

IABC_VECTORISED void strain_senders(CountBound& bound, BranchingStyle style, int side, bool started,
                                    int* __restrict passed_on, int* __restrict own) {
  const Hearing& hearing = bound.hearing();
  const int full = hearing.full_weight();
  const int most = times(style.most_urgency, full);
  const int least = times(least_urgency, full) + 1;
  const int member = role::member(side);
  const int rival = role::helper(1 - side);
  const int has_started = started ? -1 : 0;
  const int* const roles = hearing.roles();
  const int* const odds = bound.relief_odds(side);
  const std::array pulls{bound.pulls(side), bound.pulls(1 - side)};
  const std::array listeners{hearing.listeners(side), hearing.listeners(1 - side)};
  for (std::size_t slot = 0, end = in_blocks(hearing.count()); slot < end; ++slot) {
    const int open = (roles[slot] & member) != 0 ? -1 : 0;
    const int is_heard = listeners[0][slot] + listeners[1][slot] > 0 ? -1 : 0;
    const int allies = std::min(pulls[0][slot] + least * listeners[0][slot], most);
    const int rivals =
        std::min(pulls[1][slot] + least * listeners[1][slot], most) & ((roles[slot] & rival) != 0 ? -1 : 0);
    const int contested =
        (times(style.rival_strain, rivals) & has_started) | ((rivals > 0 ? full / 2 : 0) & ~has_started);
    const int eased = -times(style.relief_ease, odds[slot] * full / CountBound::sure_odds) & is_heard;
    passed_on[slot] = (contested & open) | (eased & ~open);
    own[slot] =
        (times(style.heard_by_allies, allies) + times(style.heard_by_rivals, rivals)) & open & has_started;
  }
}

/// Adds the links from outside, and returns the greatest strain of an open node.
IABC_VECTORISED int finish_strains(std::size_t nodes, const int* roles, const int* outside, int member,
                                   int full, int* __restrict strains) {
  int most = no_strain;
  for (std::size_t node = 0; node < in_blocks(nodes); ++node) {
    const int open = ((roles[node] & member) != 0 ? -1 : 0) & (roles[node] != member ? -1 : 0);
    strains[node] = ((strains[node] + full * outside[node]) & open) | (no_strain & ~open);
    most = std::max(most, +strains[node]);
  }
  return most;
}

}  // namespace

Branching::Branching(const Graph& graph, const Question& question, Assignment& assignment, CountBound& bound)
    : graph_(graph),
      question_(question),
      assignment_(assignment),
      bound_(bound),
      style_(style_for(graph, question)),
      strains_(slots_for(graph.size())),
      strains_of_degrees_(strains_),
      passed_on_(strains_),
      own_(strains_) {
  if (style_.takes_strides) strides_.emplace(graph, assignment);
  for (NodeId node = 0; node < graph.size(); ++node)
    strains_of_degrees_[node] =
        static_cast<int>(degree_strain * static_cast<float>(bound.hearing().full_weight()) *
                         static_cast<float>(graph.degree(node)));
}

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
  if (strides_ && !assignment_.members(1).empty()) {
    if (auto stride = strides_->choose()) return stride;
  }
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
  Hearing& hearing = bound_.hearing();
  const int full = hearing.full_weight();
  strain_senders(bound_, style_, side, !assignment_.members(side).empty(), passed_on_.data(), own_.data());
  strains_ = strains_of_degrees_;
  assignment_.add_work(graph_.size() / 4 +
                       hearing.tell_receivers(passed_on_.data(), own_.data(), strains_.data()));
  const int most = finish_strains(graph_.size(), assignment_.all_roles(), assignment_.all_outside(side),
                                  role::member(side), full, strains_.data());
  if (most == no_strain) return {-HUGE_VALF, 0};
  return {static_cast<float>(most) / static_cast<float>(std::max(full, 1)) -
              static_cast<float>(question_.threshold),
          static_cast<NodeId>(std::ranges::find(strains_, most) - strains_.begin())};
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
  const Hearing& hearing = bound_.hearing();
  for (std::size_t slot = 0; slot < hearing.count(); ++slot) {
    const auto roles = static_cast<Roles>(hearing.roles()[slot]);
    if ((roles & role::lost) == 0) continue;
    const NodeId sender = hearing.node(slot);
    assignment_.add_work(graph_.receivers(sender).size());
    const auto relieved = std::ranges::count_if(graph_.receivers(sender), [&](NodeId node) {
      const int side = assignment_.roles(node) == role::left ? 0 : 1;
      return assignment_.roles(node) == role::member(side) && assignment_.excess(side, node) > 0 &&
             Assignment::counts_against(side, roles);
    });
    if (relieved > most) best = {sender, role::lost, role::except(role::lost)};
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
