#include "harden/repair/pairing.hpp"

#include <bit>

#include "harden/repair/lifting.hpp"

namespace iabc::hardening {
namespace {

constexpr int most_spare_ends = 4;
constexpr std::size_t most_pairing_cuts = 200'000;

// Baseline x86-64 has no instruction for this.
int ones_in(std::uint32_t bits) {
  bits -= bits >> 1U & 0x55555555U;
  bits = (bits & 0x33333333U) + (bits >> 2U & 0x33333333U);
  return static_cast<int>(((bits + (bits >> 4U)) & 0x0F0F0F0FU) * 0x01010101U >> 24U);
}

}  // namespace

bool Pairing::suits(const Problem& problem) {
  return problem.size() <= most_nodes && problem.two_way() && problem.costs().are_equal() &&
         !problem.may_double() && !problem.network().has_parallel_links() && !problem.is_sampled() &&
         remedy_count(problem.question()) == 1 && problem.trust().empty();
}

bool Pairing::begin() {
  budget_ = problem_.lower_bound();
  Partial whole;
  whole.spare = 2 * static_cast<int>(budget_);
  for (NodeId node = 0; node < problem_.size(); ++node) {
    for (const NodeId sender : problem_.network().senders(node)) whole.linked[node] |= 1U << sender;
    for (const Problem::Offer& offer : problem_.offers_to(node)) whole.offered[node] |= 1U << offer.sender;
    whole.ends[node] = std::max(problem_.missing_links(node), 0);
    whole.spare -= whole.ends[node];
  }
  stack_ = {whole};
  return whole.spare >= 0 && whole.spare <= most_spare_ends;
}

bool Pairing::may_meet_cuts(Partial& partial, Nodes open) const {
  while (partial.known < cuts_.size()) partial.unmet.push_back(partial.known++);
  const int threshold = problem_.question().threshold;
  std::size_t kept = 0;
  for (const std::uint32_t index : partial.unmet) {
    const Sides& cut = cuts_[index];
    int sure = 0;
    int possible = partial.spare;
    for (const int side : solver::sides) {
      for (Nodes rest = cut.members[side]; rest != 0; rest &= rest - 1) {
        const int node = std::countr_zero(rest);
        const int over = ones_in(partial.linked[node] & cut.outside[side]) - threshold;
        sure += std::max(over, 0);
        possible += std::max(
            over + std::min(partial.ends[node], ones_in(partial.offered[node] & cut.outside[side] & open)),
            0);
      }
    }
    if (possible < cut.needed) return false;
    if (sure < cut.needed) partial.unmet[kept++] = index;
  }
  partial.unmet.resize(kept);
  return true;
}

void Pairing::expand(Partial partial) {
  Nodes open = partial.spare > 0 ? ~Nodes{0} : 0;
  for (NodeId node = 0; node < problem_.size(); ++node) open |= partial.ends[node] > 0 ? 1U << node : 0;
  // The node with the least choice goes first.
  std::pair<int, NodeId> tightest{most_nodes, 0};
  for (NodeId node = 0; node < problem_.size(); ++node) {
    if (partial.ends[node] > 0)
      tightest = std::min(tightest, {ones_in(partial.offered[node] & open) - partial.ends[node], node});
  }
  if (tightest.first < 0 || !may_meet_cuts(partial, open)) return;
  if (open == 0) return judge(std::move(partial));
  if (partial.spare > 0) {
    for (NodeId node = partial.next; node < problem_.size(); ++node) {
      if (partial.ends[node] >= problem_.room_in(node)) continue;
      Partial& child = stack_.emplace_back(partial);
      child.next = node;
      --child.spare;
      ++child.ends[node];
    }
    return;
  }
  const NodeId node = tightest.second;
  while (ones_in(partial.offered[node] & open) >= partial.ends[node]) {
    const auto other = static_cast<NodeId>(std::countr_zero(partial.offered[node] & open));
    partial.offered[node] &= ~(1U << other);
    partial.offered[other] &= ~(1U << node);
    Partial& child = stack_.emplace_back(partial);
    child.linked[node] |= 1U << other;
    child.linked[other] |= 1U << node;
    --child.ends[node];
    --child.ends[other];
  }
}

void Pairing::judge(Partial partial) {
  Choice choice;
  for (std::uint32_t index = 0; index < problem_.candidates().size(); ++index) {
    const Link link = problem_.candidates()[index].link;
    if ((partial.linked[link.to] >> link.from & 1U) != 0) choice.push_back(index);
  }
  const Judgement judgement = problem_.judge(choice, turns_, random_.bits());
  if (judgement.verdict == Verdict::undecided) {
    ++turns_;
    return stack_.push_back(std::move(partial));
  }
  if (judgement.verdict == Verdict::holds) return;
  const Cut cut = remedies_for(problem_.question(), lifted(problem_, choice, judgement.roles, random_))[0];
  Sides& sides = cuts_.emplace_back(Sides{{}, {}, cut.needed});
  for (NodeId node = 0; node < problem_.size(); ++node) {
    for (const int side : solver::sides) {
      sides.members[side] |= cut.roles[node] == solver::role::member(side) ? 1U << node : 0;
      sides.outside[side] |= (cut.roles[node] & solver::role::harmless(side)) == 0 ? 1U << node : 0;
    }
  }
}

bool Pairing::run(const Deadline& deadline) {
  while (!deadline.passed() && !problem_.is_finished()) {
    if (cuts_.size() > most_pairing_cuts || (budget_ < problem_.lower_bound() && !begin())) return false;
    if (stack_.empty()) {
      problem_.raise_lower_bound(budget_ + 1);
      continue;
    }
    Partial partial = std::move(stack_.back());
    stack_.pop_back();
    expand(std::move(partial));
  }
  return true;
}

}  // namespace iabc::hardening
