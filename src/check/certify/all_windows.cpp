#include "check/certify/all_windows.hpp"

#include <deque>

#include "check/methods/count_bound.hpp"
#include "check/methods/dead_nodes.hpp"

namespace iabc::solver {
namespace {

Network without_limits_of_still_nodes(const Network& window, const Trust& trust,
                                      std::uint64_t least_to_move) {
  std::vector<Link> links;
  for (NodeId node = 0; node < window.node_count(); ++node) {
    for (const NodeId sender : window.senders(node)) {
      if (window.in_degree(node) >= least_to_move || trust.has(sender)) links.push_back({sender, node});
    }
  }
  return window.with_links(std::move(links), Direction::directed);
}

struct WindowInUse {
  WindowInUse(std::size_t own_place, Network links, const Trust& trust, const Question& question,
              Scribe& scribe)
      : place(own_place),
        network(std::move(links)),
        graph(network, trust),
        assignment(graph, question, &scribe),
        bound(graph, question, assignment) {}

  std::size_t place;
  Network network;
  Graph graph;
  Assignment assignment;
  CountBound bound;
};

/// Exempt nodes change sides from window to window, so they count as removed until all roles are decided.
class WindowProver {
 public:
  WindowProver(const Threat& threat, Audit& audit, const Deadline& deadline)
      : trust_(threat.trusted()),
        exact_(with_dead_as_removed(fault_question(threat), trust_)),
        question_(exact_),
        audit_(audit),
        deadline_(deadline) {
    if (has_exempt()) question_.relief = Relief::removal;
    scribe_.call_removed_exempt(has_exempt());
  }

  void use(std::size_t place, const Network& window, std::uint64_t least_to_move) {
    windows_.emplace_back(place, without_limits_of_still_nodes(window, trust_, least_to_move), trust_,
                          question_, scribe_);
  }

  bool run() {
    const Assignment& first = windows_[0].assignment;
    const bool is_refuted = refute({first.all_roles(), first.all_roles() + windows_[0].graph.size()}, 0);
    audit_.take(scribe_.take());
    return is_refuted;
  }

 private:
  bool has_exempt() const { return exact_.relief == Relief::exemption; }

  static bool adopt(Assignment& assignment, const Solution& roles) {
    assignment.undo(0);
    for (NodeId node = 0; node < roles.size(); ++node) {
      if (!assignment.narrow(node, roles[node])) return false;
    }
    return assignment.propagate();
  }

  /// False on a contradiction.
  bool narrow(Solution& roles, bool knows_deaths) {
    for (std::size_t idle = 0; idle < (knows_deaths ? windows_.size() : 1) && !deadline_.passed(); ++idle) {
      WindowInUse& window = windows_[next_window_];
      scribe_.turn_to_window(window.place);
      if (!adopt(window.assignment, roles) ||
          (knows_deaths && (!window.bound.tighten() || !window.assignment.propagate())))
        return false;
      const int* const narrowed = window.assignment.all_roles();
      if (!std::equal(roles.begin(), roles.end(), narrowed)) idle = 0;
      std::copy_n(narrowed, roles.size(), roles.begin());
      next_window_ = (next_window_ + 1) % windows_.size();
    }
    return true;
  }

  std::optional<NodeId> undecided_death(const Solution& roles) const {
    const auto found = std::ranges::find_if(roles, [](Roles each) { return each > role::lost; });
    return found != roles.end() && decides_deaths_first(trust_, question_)
               ? std::optional<NodeId>(found - roles.begin())
               : std::nullopt;
  }

  /// The node that hears most from outside a side, in any window. A side with no member goes first, and paid
  /// roles last.
  std::optional<std::pair<NodeId, Roles>> choose(const Solution& roles) const {
    std::optional<std::pair<NodeId, Roles>> best;
    std::pair most(false, -1);
    for (const int side : sides) {
      const Roles member = role::member(side);
      const bool is_empty = std::ranges::find(roles, member) == roles.end();
      for (NodeId node = 0; node < roles.size(); ++node) {
        if ((roles[node] & member) == 0 || roles[node] == member) continue;
        int outside = 0;
        for (const WindowInUse& window : windows_)
          outside = std::max(outside, window.assignment.outside(side, node));
        if (std::pair(is_empty, outside) <= most) continue;
        most = {is_empty, outside};
        best = {node, member};
      }
    }
    for (NodeId node = 0; !best && node < roles.size(); ++node) {
      if ((roles[node] & (roles[node] - 1)) != 0)
        best = {node, (roles[node] & role::removed) != 0 ? role::removed : role::lost};
    }
    return best;
  }

  /// False if it gives up.
  bool refute(Solution roles, int depth) {
    constexpr int deepest = 5000;
    while (narrow(roles, !undecided_death(roles))) {
      audit_.take(scribe_.take());
      if (deadline_.passed() || depth > deepest) return false;
      const auto has_room = [&](Roles member) {
        return std::ranges::any_of(roles, [&](Roles each) { return (each & member) != 0; });
      };
      if (!has_room(role::left) || !has_room(role::right)) {
        scribe_.write(Scribe::Step::no_room);
        return true;
      }
      const auto death = undecided_death(roles);
      const auto decision = death ? std::pair(*death, role::lost) : choose(roles);
      if (!decision) return has_exempt() && refute_in_some_window(roles);
      const auto [node, taken] = *decision;
      const bool names_no_side =
          std::ranges::all_of(roles, [](Roles each) { return each == role::swapped(each); });
      Solution assumed = roles;
      scribe_.assume(node, assumed[node] = taken);
      if (!refute(std::move(assumed), depth + 1)) return false;
      scribe_.conclude();
      const bool is_mirrored = taken == role::left && names_no_side;
      if (is_mirrored) scribe_.mirror(node);
      roles[node] &= role::except(is_mirrored ? role::either_side : taken);
    }
    return true;
  }

  bool refute_in_some_window(const Solution& roles) {
    return std::ranges::any_of(windows_, [&](const WindowInUse& window) {
      Scribe draft;
      draft.turn_to_window(window.place);
      Assignment assignment(window.graph, exact_, &draft);
      if (!refute_sides(assignment, roles)) return false;
      scribe_.append(draft.take());
      scribe_.start_afresh();
      return true;
    });
  }

  /// Tries both sides for each node that counts as removed.
  bool refute_sides(Assignment& assignment, Solution roles) const {
    const auto faulty = std::ranges::find(roles, role::removed);
    if (faulty == roles.end()) return !adopt(assignment, roles);
    assignment.scribe()->assume(static_cast<NodeId>(faulty - roles.begin()), *faulty = role::exempt_left);
    if (deadline_.passed() || !refute_sides(assignment, roles)) return false;
    assignment.scribe()->conclude();
    *faulty = role::exempt_right;
    return refute_sides(assignment, roles);
  }

  Trust trust_;
  Question exact_;
  Question question_;
  Audit& audit_;
  const Deadline& deadline_;
  Scribe scribe_;
  std::deque<WindowInUse> windows_;
  std::size_t next_window_ = 0;
};

}  // namespace

bool prove_from_windows(std::span<const Network> windows, std::span<const std::size_t> used,
                        const Threat& threat, std::uint64_t least_to_move, Audit& audit,
                        const Deadline& deadline) {
  WindowProver prover(threat, audit, deadline);
  for (const std::size_t place : used) prover.use(place, windows[place], least_to_move);
  return !used.empty() && prover.run();
}

}  // namespace iabc::solver
