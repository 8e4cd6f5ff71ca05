// The roles that each node may still have, under a stack of assumptions.
//
// The invariant: every split with the fewest members that meets the assumptions fits these sets. So an empty
// set refutes the current case, and the claim is proved once the case with no assumption is refuted. Inside a
// refuted case nothing is left to infer, and the rules ignore their steps.
#pragma once

#include <array>
#include <bit>
#include <span>

#include "check/certificate/problem.hpp"

namespace iabc::certificate {

class Cases {
 public:
  explicit Cases(const Problem& problem) : problem_(problem) { restart(); }

  /// For a problem that has changed.
  void restart() {
    roles_.resize(problem_.nodes);
    for (int node = 0; node < problem_.nodes; ++node) roles_[node] = problem_.roles_for(node);
    dropped_at_.assign(problem_.nodes, {});
    trail_.clear(), spent_.clear();
    window_ = 0, ++era_;
    problem_.pulse();
  }

  int roles(int node) const { return roles_[node]; }
  bool has_only(int node, int roles) const { return (roles_[node] & ~roles) == 0; }
  /// The nodes that are sure to be paid for or dead.
  const std::vector<int>& spent() const { return spent_; }
  const Graph& graph() const { return problem_.windows[window_]; }
  bool is_refuted() const { return refuted_at_ >= 0; }
  bool is_proved() const { return refuted_at_ == 0; }
  int depth() const { return static_cast<int>(assumptions_.size()); }
  /// Changes whenever a set may have grown, or the window has changed.
  Number era() const { return era_; }

  void refute() { refuted_at_ = is_refuted() ? refuted_at_ : depth(); }

  void drop(int node, int roles) {
    roles &= roles_[node];
    if (roles == 0 || is_refuted()) return;
    if (roles == roles_[node]) return refute();
    if (!has_only(node, paid | dead) && has_only(node, paid | dead | roles)) spent_.push_back(node);
    trail_.emplace_back(node, roles_[node]);
    roles_[node] &= ~roles;
    for (; roles != 0; roles &= roles - 1) dropped_at_[node][lowest(roles)] = depth();
  }

  struct Assumption {
    int node, roles, window;
    std::size_t trail, spent;
  };

  /// The assumptions under which the node lost these roles.
  std::span<const Assumption> reasons(int node, int roles) const {
    require((roles_[node] & roles) == 0, "the roles to carry over are not ruled out");
    int deepest = 0;
    for (; roles != 0; roles &= roles - 1) deepest = std::max(deepest, dropped_at_[node][lowest(roles)]);
    return std::span(assumptions_).first(deepest);
  }

  // The rule of cases: if no split gives the node one of these roles, it has another.
  void assume(int node, int roles) {
    require(depth() < 8 * problem_.nodes, "there are too many assumptions");
    assumptions_.push_back({node, roles, window_, trail_.size(), spent_.size()});
    drop(node, ~roles);
  }

  void conclude() {
    require(depth() > 0, "there is no case to conclude");
    require(is_refuted(), "the case is not refuted");
    if (refuted_at_ == depth()) refuted_at_ = -1;
    const Assumption last = assumptions_.back();
    assumptions_.pop_back();
    for (; trail_.size() > last.trail; trail_.pop_back()) roles_[trail_.back().first] = trail_.back().second;
    spent_.resize(last.spent);
    window_ = last.window, ++era_;
    drop(last.node, last.roles);
  }

  /// A split holds in every window. What is known of an exempt node's side holds in just one.
  void turn_to(int window) {
    for (int node = 0; problem_.relief == Problem::exemption && !is_refuted() && node < problem_.nodes;
         ++node)
      require((roles_[node] & exempt) == 0 || (roles_[node] & exempt) == exempt,
              "an exempt node's side is known only in this window");
    window_ = window, ++era_;
  }

 private:
  static int lowest(int roles) { return std::countr_zero(static_cast<unsigned>(roles)); }

  const Problem& problem_;
  std::vector<int> roles_;
  /// By node and role: how many assumptions there were when it was dropped.
  std::vector<std::array<int, 7>> dropped_at_;
  /// Each node that lost roles, with those that it had.
  std::vector<std::pair<int, int>> trail_;
  std::vector<int> spent_;
  std::vector<Assumption> assumptions_;
  int refuted_at_ = -1;
  int window_ = 0;
  Number era_ = 0;
};

}  // namespace iabc::certificate
