#include "check/methods/search.hpp"

namespace iabc::solver {
namespace {

constexpr std::uint64_t work_between_clock_checks = 200'000;

}  // namespace

Search::Search(const Graph& graph, const Question& question, const Symmetry& symmetry, Scribe* scribe)
    : graph_(graph),
      question_(question),
      scribe_(scribe),
      assignment_(graph, question, scribe),
      bound_(graph, question, assignment_),
      branching_(graph, question, assignment_, bound_),
      mirrors_(symmetry, assignment_) {}

void Search::seek_one_side(std::span<const NodeId> avoided) {
  sides_wanted_ = 1;
  root_ = assignment_.keep_one_side(avoided) ? std::optional(assignment_.mark()) : std::nullopt;
}

Search::Outcome Search::run(Subproblem& path, int least_size, std::uint64_t effort,
                            const Deadline& deadline) {
  if (!root_) return Outcome::closed;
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
    std::optional<Decision> decision = branching_.choose_death_in_advance();
    if (!decision) {
      alive = settle(path) && !no_cheap_side_left(deadline);
      if (!alive) continue;
      decision = branching_.choose(sides_wanted_);
    }
    if (!decision) {
      record_solution();
      paused_at_.clear();
      return Outcome::solved;
    }
    alive = decision->alternative != 0;
    if (scribe_ != nullptr)
      alive ? scribe_->assume(decision->node, decision->taken) : assignment_.explain_dead_end(decision->node);
    if (!alive) continue;
    path.push_back(*decision);
    alive = enter(path);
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
  assignment_.undo(root_.value_or(0));
  marks_.clear();
  paused_at_.clear();
  replayed_ = path.size();
  if (scribe_ != nullptr) scribe_->start_afresh();
  while (marks_.size() < path.size() && (marks_.size() % 256 != 255 || !deadline.passed())) {
    if (!enter(std::span(path).first(marks_.size() + 1))) {
      // The checker has seen only the innermost case refuted.
      scribe_ != nullptr ? marks_.resize(path.size()) : path.resize(marks_.size());
      return false;
    }
  }
  return true;
}

bool Search::enter(std::span<const Decision> path) {
  const Decision& decision = path.back();
  marks_.push_back(assignment_.mark());
  if (scribe_ != nullptr && decision.refuted == role::left &&
      (assignment_.roles(decision.node) & ~decision.taken & role::right) != 0)
    scribe_->mirror(decision.node);
  return assignment_.narrow(decision.node, decision.taken) && mirrors_.extend(path) &&
         assignment_.propagate();
}

bool Search::backtrack(Subproblem& path) {
  // An assumption with no alternative has given it to another search, which goes on from the conclusion.
  for (bool is_concluded = false; !path.empty();) {
    const std::size_t mark = marks_.back();
    marks_.pop_back();
    Decision& last = path.back();
    if (scribe_ != nullptr && last.is_assumption() && !is_concluded) scribe_->conclude();
    is_concluded |= last.is_assumption() && last.alternative == 0;
    if (last.alternative == 0) {
      path.pop_back();
      continue;
    }
    last = last.second_branch();
    if (scribe_ != nullptr && path.size() <= replayed_) {
      paused_at_.clear();
      if (replay(path, Deadline())) return true;
      continue;
    }
    assignment_.undo(mark);
    if (enter(path)) return true;
  }
  return false;
}

bool Search::large_enough() {
  const int left = assignment_.possible(0);
  const int right = assignment_.possible(1);
  if (sides_wanted_ == 1
          ? left > 0
          : std::min(left, right) >= least_size_ && left + right - assignment_.shared() >= 2 * least_size_)
    return true;
  if (scribe_ == nullptr) return false;
  if (std::min(left, right) > 0) scribe_->bound_sizes(least_size_);
  scribe_->write(Scribe::Step::no_room);
  return false;
}

bool Search::settle(const Subproblem& path) {
  while (true) {
    const std::size_t unreflected = assignment_.mark();
    if (!mirrors_.reflect(path) || (assignment_.mark() != unreflected && !assignment_.propagate()))
      return false;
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
    if (bound_.hearing().wants_more(side)) continue;
    assignment_.add_work(graph_.size());
    if (scribe_ != nullptr) scribe_->write(Scribe::Step::finish, {members[0]});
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
      (question_.lost > 0 && decides_deaths_first(graph_.trust(), question_)) ||
      !assignment_.members(0).empty() || excluded < next_cheap_side_test_) {
    return false;
  }
  next_cheap_side_test_ = 2 * excluded;
  std::vector<NodeId> avoided;
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if ((assignment_.roles(node) & role::left) == 0) avoided.push_back(node);
  }
  const Symmetry none;
  Scribe draft;
  draft.write(Scribe::Step::halve);
  Search lone(graph_, {question_.threshold, question_.budget / 2, Relief::links, question_.lost}, none,
              scribe_ != nullptr ? &draft : nullptr);
  lone.seek_one_side(avoided);
  Subproblem path;
  const bool is_closed = lone.run(path, 1, work(), deadline) == Outcome::closed;
  assignment_.add_work(lone.work());
  if (is_closed && scribe_ != nullptr) scribe_->append(draft.take());
  return is_closed;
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
