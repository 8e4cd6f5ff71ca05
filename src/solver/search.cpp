#include "solver/search.hpp"

#include <utility>

namespace iabc::solver {
namespace {

constexpr std::uint64_t work_between_clock_checks = 200'000;

Decision join_or_not(NodeId node, int side) {
  return {node, role::member(side), role::except(role::member(side))};
}

}  // namespace

Search::Search(const Graph& graph, const Question& question)
    : graph_(graph),
      question_(question),
      assignment_(graph, question),
      bound_(graph, question, assignment_) {}

Search::Outcome Search::run(Subproblem& path, int least_size, std::uint64_t effort,
                            const Deadline& deadline) {
  least_size_ = least_size;
  bool alive = replay(path, deadline);
  const std::uint64_t last_work = work() + effort;
  std::uint64_t next_clock_check = 0;
  while (true) {
    if (!alive && !backtrack(path)) {
      paused_at_.clear();
      return Outcome::closed;
    }
    if (work() >= next_clock_check) {
      next_clock_check = std::min(work() + work_between_clock_checks, last_work);
      if (work() >= last_work || marks_.size() < path.size() || deadline.passed()) {
        paused_at_.assign(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(marks_.size()));
        return Outcome::paused;
      }
    }
    assignment_.add_work(32);
    alive = settle() && !no_cheap_side_left(deadline);
    if (!alive) continue;
    const std::optional<Decision> decision = choose();
    if (!decision) {
      record_solution();
      paused_at_.clear();
      return Outcome::solved;
    }
    path.push_back(*decision);
    alive = enter(*decision);
  }
}

// Replaying draws only the inferences that lose no solution, so it covers at least what the path covered
// when it was made. A path that resumes where this search paused needs no replay.
bool Search::replay(Subproblem& path, const Deadline& deadline) {
  const auto same = [](const Decision& a, const Decision& b) {
    return a.node == b.node && a.taken == b.taken;
  };
  if (!path.empty() && std::equal(path.begin(), path.end(), paused_at_.begin(), paused_at_.end(), same))
    return true;
  assignment_.undo(0);
  marks_.clear();
  while (marks_.size() < path.size() && (marks_.size() % 256 != 255 || !deadline.passed())) {
    if (!enter(path[marks_.size()])) {
      path.resize(marks_.size());
      return false;
    }
  }
  return true;
}

bool Search::enter(const Decision& decision) {
  marks_.push_back(assignment_.mark());
  return assignment_.narrow(decision.node, decision.taken) && assignment_.propagate();
}

bool Search::backtrack(Subproblem& path) {
  while (!path.empty()) {
    const std::size_t mark = marks_.back();
    marks_.pop_back();
    Decision& last = path.back();
    if (last.alternative == 0) {
      path.pop_back();
      continue;
    }
    assignment_.undo(mark);
    last.taken = std::exchange(last.alternative, 0);
    if (enter(last)) return true;
  }
  return false;
}

bool Search::large_enough() const {
  const int left = assignment_.possible(0);
  const int right = assignment_.possible(1);
  if (sides_wanted_ == 1) return left > 0;
  return std::min(left, right) >= least_size_ && left + right - assignment_.shared() >= 2 * least_size_;
}

bool Search::settle() {
  while (true) {
    const std::size_t before = assignment_.mark();
    if (!large_enough() || !bound_.tighten()) return false;
    if (assignment_.mark() == before && !close_finished_sides()) return false;
    if (assignment_.mark() == before) return true;
    if (!assignment_.propagate()) return false;
  }
}

// Members that hear no open node gain nothing from more members, so their side may as well be complete.
// A solution stays one when a side shrinks in this way, so the bound on sizes still applies.
bool Search::close_finished_sides() {
  for (const int side : sides) {
    const auto& members = assignment_.members(side);
    if (members.empty() || assignment_.possible(side) == static_cast<int>(members.size())) continue;
    const auto wanted = [&](const CountBound::Sender& sender) {
      return sender.urgency_for[side] > 0 && assignment_.is_open(side, sender.node);
    };
    if (std::any_of(bound_.senders().begin(), bound_.senders().end(), wanted)) continue;
    assignment_.add_work(graph_.size());
    for (NodeId node = 0; node < graph_.size(); ++node) {
      if (assignment_.is_open(side, node) && !assignment_.narrow(node, role::except(role::member(side))))
        return false;
    }
  }
  return true;
}

// One of the two sides costs at most half of the budget. Once enough nodes are excluded there may be no such
// set, and showing that for one set is far cheaper than for every pair. Tried as the exclusions double.
bool Search::no_cheap_side_left(const Deadline& deadline) {
  const auto excluded = graph_.size() - static_cast<NodeId>(assignment_.possible(0));
  if (question_.relief != Relief::links || question_.budget < 2 || sides_wanted_ == 1 ||
      !assignment_.members(0).empty() || excluded < next_cheap_side_test_) {
    return false;
  }
  next_cheap_side_test_ = 2 * excluded;
  Subproblem path;
  for (NodeId node = 0; node < graph_.size(); ++node) {
    const bool possible = (assignment_.roles(node) & role::left) != 0;
    path.push_back({node, role::except(possible ? role::right : role::either_side), 0});
  }
  Search lone(graph_, {question_.threshold, question_.budget / 2, Relief::links});
  lone.sides_wanted_ = 1;
  const Outcome outcome = lone.run(path, 1, work(), deadline);
  assignment_.add_work(lone.work());
  return outcome == Outcome::closed;
}

std::optional<Decision> Search::choose() {
  if (assignment_.members(0).empty()) return choose_first_member(0);
  // Spending the budget early multiplies the tree, unless one member needs all that is left.
  if (auto relief = choose_relief(std::max(assignment_.budget_left(), 1))) return relief;
  const bool both_started = sides_wanted_ == 1 || !assignment_.members(1).empty();
  if (both_started && assignment_.shared() == 0) return choose_costly_node();
  if (auto sender = choose_sender()) return sender;
  // With both sides started and no open sender, `close_finished_sides` would have left nothing shared.
  return choose_first_member(1);
}

// Prefers a node that the side's tightest members hear, that would be tight itself, and whose loss would
// squeeze other candidates. The factors were tuned on random regular graphs and random digraphs.
float Search::promise(const CountBound::Sender& sender, int side) const {
  const float own = sender.urgency_for[side];
  const float other = sender.urgency_for[1 - side];
  int squeezed = 0;
  for (const NodeId receiver : graph_.receivers(sender.node)) {
    const Roles roles = assignment_.roles(receiver);
    const int nearly_tight = static_cast<int>((roles & role::member(side)) != 0) &
                             static_cast<int>(assignment_.excess(side, receiver) >= -1);
    squeezed += roles == role::member(side) ? -1 : nearly_tight;
  }
  const int excess = assignment_.excess(side, sender.node);
  const int other_excess = std::min(assignment_.excess(1 - side, sender.node), question_.budget);
  return 6.5F * own + other - 3.2F * std::min(own, other) + 3.6F * static_cast<float>(excess) +
         (excess >= 0 ? 2.0F : 0.0F) + 0.55F * static_cast<float>(other_excess) +
         0.87F * static_cast<float>(squeezed) + 1.5F * static_cast<float>(graph_.degree(sender.node));
}

// Grows the side with less room.
std::optional<Decision> Search::choose_sender() const {
  const auto room = [&](int side) {
    return assignment_.possible(side) + static_cast<int>(assignment_.members(side).size());
  };
  const int smaller = room(0) <= room(1) ? 0 : 1;
  for (const int side : {smaller, 1 - smaller}) {
    std::optional<Decision> best;
    float best_promise = 0;
    for (const CountBound::Sender& sender : bound_.senders()) {
      const bool shared = (sender.roles & role::either_side) == role::either_side;
      const bool needed = sender.urgency_for[side] > 0 && assignment_.is_open(side, sender.node) &&
                          !assignment_.members(1).empty();
      if (!shared && !needed) continue;
      const float value = promise(sender, side);
      if (best && value <= best_promise) continue;
      best_promise = value;
      best = join_or_not(sender.node, side);
    }
    if (best) return best;
  }
  return std::nullopt;
}

// Next to what is already excluded, a first member is soonest refuted.
Decision Search::choose_first_member(int side) {
  assignment_.add_work(graph_.size() / 4);
  NodeId best = 0;
  int most = -1;
  for (NodeId node = 0; node < graph_.size(); ++node) {
    const int outside = assignment_.outside(side, node);
    if (outside < most || (assignment_.roles(node) & role::member(side)) == 0) continue;
    if (outside > most || graph_.receivers(node).size() > graph_.receivers(best).size()) best = node;
    most = outside;
  }
  // Until either side has a member they are interchangeable, so the first goes left or nowhere.
  if (side == 0 && assignment_.members(1).empty()) return {best, role::left, role::except(role::either_side)};
  return join_or_not(best, side);
}

// A member with at least this excess needs one of its senders to take a paid role. The one that would
// relieve the most members goes first.
std::optional<Decision> Search::choose_relief(int least_excess) const {
  if (question_.relief == Relief::links) return std::nullopt;
  for (const int side : sides) {
    const auto needs_relief = [&](NodeId node) {
      return assignment_.roles(node) == role::member(side) && assignment_.excess(side, node) > 0;
    };
    for (const NodeId member : assignment_.members(side)) {
      if (assignment_.excess(side, member) < least_excess) continue;
      const Roles paid = role::paid_helper(side);
      Decision best{member, role::except(role::member(side)), 0};  // If nothing can relieve it: a dead end.
      std::ptrdiff_t most = 0;
      for (const NodeId sender : graph_.senders(member)) {
        const Roles roles = assignment_.roles(sender);
        if (!Assignment::counts_against(side, roles) || (roles & paid) == 0) continue;
        const auto relieved = std::ranges::count_if(graph_.receivers(sender), needs_relief);
        if (relieved > most) best = {sender, paid, role::except(paid)};
        most = std::max(most, relieved);
      }
      return best;
    }
  }
  return std::nullopt;
}

// With no shared node left, each side can take every node still open to it, unless one of them is costly.
std::optional<Decision> Search::choose_costly_node() {
  if (auto relief = choose_relief(1)) return relief;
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

void Search::record_solution() {
  solution_.resize(graph_.size());
  for (NodeId node = 0; node < graph_.size(); ++node) {
    // The lowest bit prefers a side to the centre, and the centre to a paid role.
    const Roles roles = assignment_.roles(node);
    solution_[node] = static_cast<Roles>(roles & -roles);
  }
}

}  // namespace iabc::solver
