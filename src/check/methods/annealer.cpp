#include "check/methods/annealer.hpp"
#include "check/methods/breaches.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace iabc::solver {
namespace {

/// The first and the last of a run. Plain halves stay near the point where they freeze, which suits the
/// hardest splits.
constexpr std::pair wide_temperatures{0.62, 0.17};
constexpr std::pair narrow_temperatures{0.46, 0.24};
/// The energy of one link, and that of further links into a member that is exempt anyway.
constexpr int unit = 8;
constexpr int beyond_exemption = 2;
/// The centre costs nothing, so it needs a toll, or the sides would shrink for no gain.
constexpr int centre_toll = 5;
constexpr int steepest_climb = 8 * unit;

}  // namespace

Annealer::Annealer(const Graph& graph, const Question& question, Random random)
    : graph_(graph),
      question_(question),
      allowance_(question.relief == Relief::removal ? 0 : question.budget),
      most_removed_(question.lost + (question.relief == Relief::removal ? question.budget : 0)),
      random_(random) {}

bool Annealer::run(std::uint64_t effort, const Deadline& deadline) {
  const std::uint64_t last_work = work_ + effort;
  for (std::uint64_t next_clock_check = 0; work_ < last_work;) {
    if (work_ >= next_clock_check) {
      if (deadline.passed()) return false;
      next_clock_check = work_ + 200'000;
    }
    if (restarts_ == 0 || sweeps_done_ % run_length() == 0) {
      if (restarts_ > 0 && start() == Start::ball) judge_ball();
      if (restarts_ > 0 && peel()) return true;
      if (sweeps_done_ == sweeps_) {
        sweeps_done_ = 0;
        ++restarts_;
      }
      begin_run(deadline);
      if (solved()) return true;
      if (work_ >= next_clock_check && deadline.passed()) return false;
    }
    const auto [hottest, coldest] = start() == Start::halves ? narrow_temperatures : wide_temperatures;
    const unsigned length = run_length();
    if (sweep(hottest + (coldest - hottest) * (sweeps_done_++ % length + 1) / length)) return true;
    if (start() == Start::halves || start() == Start::halves_and_centre)
      closest_miss_ = std::min(closest_miss_, cost() - allowance_);
    run_cost_ = std::min(run_cost_, cost());
  }
  return false;
}

Solution Annealer::solution() const {
  Solution solution = roles_;
  for (NodeId node = 0; node < graph_.size() && question_.relief == Relief::exemption; ++node) {
    if (excess_if(0, node, roles_[node]) > 0) solution[node] = role::exempt_left;
    if (excess_if(1, node, roles_[node]) > 0) solution[node] = role::exempt_right;
  }
  for (std::size_t place = most_removed_ - question_.lost; place < removed_.size(); ++place)
    solution[removed_[place]] = role::lost;
  return solution;
}

void Annealer::resume(Progress progress) {
  if (progress.restarts == 0) return;
  restarts_ = progress.restarts;
  least_size_ = progress.least_size;
  anchors_ = std::move(progress.anchors);
  roles_ = std::move(progress.roles);
  take_up_roles();
  sweeps_done_ = std::min(progress.sweeps_done, sweeps_);
}

void Annealer::take_up_roles() {
  sweeps_ = 12U << std::min<unsigned>((restarts_ - 1) / starts.size(), 12U);
  uses_centre_ = start() == Start::ball || start() == Start::halves_and_centre;
  is_anchor_.assign(graph_.size(), 0);
  for (const NodeId anchor : anchors_) is_anchor_[anchor] = 1;
  removed_.clear();
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (roles_[node] == role::removed) removed_.push_back(node);
  }
  excess_ = 0;
  costly_ = {};
  breaches_ = all_breaches(graph_, roles_);
  costly_trusted_ = 0;
  for (const int side : sides) {
    sizes_[side] = static_cast<int>(std::ranges::count(roles_, role::member(side)));
    counts_[side].assign(graph_.size(), {});
    for (NodeId node = 0; node < graph_.size(); ++node) {
      for (const NodeId sender : graph_.senders(node))
        counts_[side][node].outside += (roles_[sender] & role::helper(side)) == 0 ? 1 : 0;
      restate(side, node, -1, excess_if(side, node, roles_[node]));
    }
  }
  work_ += 2 * graph_.network().link_count() + graph_.size();
}

// Arithmetic instead of branches, since the signs of excesses are as good as random.
inline int Annealer::energy(NodeId node, int excess) const {
  const int first = is_anchor_[node] != 0 ? 2 * unit : unit;
  const int further =
      is_anchor_[node] != 0 || question_.relief != Relief::exemption ? first : beyond_exemption;
  return static_cast<int>(excess > 0) * (first + further * (excess - 1));
}

// Takes note that a node's excess as a member has changed; -1 stands for any slack, and for no member.
void Annealer::restate(int side, NodeId node, int old_excess, int new_excess) {
  excess_ += std::max(new_excess, 0) - std::max(old_excess, 0);
  const int turned_costly = static_cast<int>(new_excess > 0) - static_cast<int>(old_excess > 0);
  costly_[side] += turned_costly;
  if (question_.relief == Relief::exemption && graph_.trust().has(node)) costly_trusted_ += turned_costly;
  const auto step_to = [&](int excess) { return energy(node, excess) - energy(node, excess - 1); };
  const int rise = step_to(new_excess + 1) - step_to(old_excess + 1);
  const int fall = step_to(new_excess) - step_to(old_excess);
  if (rise == 0 && fall == 0) return;
  for (const NodeId sender : graph_.senders(node)) {
    counts_[side][sender].rise += rise;
    counts_[side][sender].fall += fall;
  }
  work_ += graph_.senders(node).size() / 4;
}

int Annealer::change_in_energy(NodeId node, Roles to) const {
  const Roles from = roles_[node];
  int change = unit * change_in_breaches(graph_, roles_, node, to);
  for (const int side : sides) {
    change += energy(node, excess_if(side, node, to)) - energy(node, excess_if(side, node, from));
    const bool helped = (from & role::helper(side)) != 0;
    const bool helps = (to & role::helper(side)) != 0;
    change += static_cast<int>(helped && !helps) * counts_[side][node].rise;
    change -= static_cast<int>(helps && !helped) * counts_[side][node].fall;
  }
  return change;
}

void Annealer::move(NodeId node, Roles to) {
  breaches_ += change_in_breaches(graph_, roles_, node, to);
  work_ += graph_.trusted_senders(node).size();
  const Roles from = std::exchange(roles_[node], to);
  if (from == role::removed) std::erase(removed_, node);
  if (to == role::removed) removed_.push_back(node);
  for (const int side : sides) {
    sizes_[side] += static_cast<int>(to == role::member(side)) - static_cast<int>(from == role::member(side));
    restate(side, node, excess_if(side, node, from), excess_if(side, node, to));
    const int step =
        static_cast<int>((from & role::helper(side)) != 0) - static_cast<int>((to & role::helper(side)) != 0);
    if (step == 0) continue;
    for (const NodeId receiver : graph_.receivers(node)) {
      const int excess = (counts_[side][receiver].outside += step) - question_.threshold;
      if (roles_[receiver] == role::member(side) && excess >= -1)
        restate(side, receiver, excess - step, excess);
    }
    work_ += graph_.receivers(node).size();
  }
}

bool Annealer::sweep(double temperature) {
  std::array<double, steepest_climb + 1> odds{1};
  const double one_step = std::exp(-1 / temperature / unit);
  for (int climb = 1; climb <= steepest_climb; ++climb) odds[climb] = odds[climb - 1] * one_step;
  work_ += 4 * std::uint64_t{graph_.size()};
  for (NodeId node = 0; node < graph_.size(); ++node) {
    const Roles from = roles_[node];
    if (is_anchor_[node] != 0 ||
        ((from & role::either_side) != 0 && sizes_[from == role::left ? 0 : 1] <= least_size_))
      continue;
    const std::uint64_t dice = random_.bits();
    Roles to = (from & role::either_side) != 0 ? from ^ role::either_side
                                               : role::member(static_cast<int>(dice & 1U));
    if (uses_centre_ && (dice & 6U) == 0 && from != role::centre) to = role::centre;
    const int climb = change_in_energy(node, to) + (to == role::centre ? centre_toll : 0);
    if (most_removed_ > 0 && from != role::removed && (dice & 0x38U) == 0) {
      try_removing(node, temperature);
    } else if (climb <= 0 ||
               (climb <= steepest_climb && static_cast<double>(dice >> 11U) * 0x1p-53 < odds[climb])) {
      move(node, to);
    }
    if (solved()) return true;
  }
  return false;
}

// With the budget spent, another node must come back.
void Annealer::try_removing(NodeId node, double temperature) {
  int climb = change_in_energy(node, role::removed);
  if (climb >= 0 || graph_.trust().has(node)) return;
  if (static_cast<int>(removed_.size()) == most_removed_) {
    const NodeId other = removed_[random_.below(removed_.size())];
    const Roles side =
        change_in_energy(other, role::left) < change_in_energy(other, role::right) ? role::left : role::right;
    climb += change_in_energy(other, side);
    if (climb > 0 && !random_.chance(std::exp(-climb / temperature / unit))) return;
    move(other, side);
  }
  move(node, role::removed);
}

// Sending costly members to the centre, and those that they leave costly, may leave two sets that are cheap.
bool Annealer::peel() {
  std::vector<NodeId> pending(graph_.size());
  std::iota(pending.begin(), pending.end(), 0);
  while (!pending.empty() && !solved() && sizes_[0] > 0 && sizes_[1] > 0) {
    const NodeId node = pending.back();
    pending.pop_back();
    const auto is_outside = [&](NodeId sender) { return roles_[sender] != roles_[node]; };
    if ((roles_[node] & role::either_side) == 0 ||
        (excess_if(0, node, roles_[node]) <= 0 && excess_if(1, node, roles_[node]) <= 0 &&
         std::ranges::none_of(graph_.trusted_senders(node), is_outside)))
      continue;
    move(node, role::centre);
    pending.insert(pending.end(), graph_.receivers(node).begin(), graph_.receivers(node).end());
  }
  return solved();
}

}  // namespace iabc::solver
