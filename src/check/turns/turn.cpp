#include "check/turns/turn.hpp"

namespace iabc::solver {
namespace {

constexpr std::uint64_t first_effort = 10'000;

#define IABC_ADDRESS(name) &method::name,
constexpr std::array method_entries{IABC_METHODS(IABC_ADDRESS)};
#undef IABC_ADDRESS

}  // namespace

Turns::Turns(Workshop& workshop, const Question& question, Standing& standing, const Deadline& deadline,
             bool only_certifiable)
    : turn_{workshop, question, standing, deadline} {
  for (const MethodEntry* entry : method_entries) {
    if (only_certifiable && !entry->is_certifiable) continue;
    if (entry->applies == nullptr || entry->applies(question)) players_.push_back(entry->make());
  }
}

void Turns::take() {
  Standing& standing = turn_.standing;
  turn_.effort = std::min(first_effort << std::min(turn_.taken, 20U), greatest_effort) +
                 turn_.workshop.graph.network().link_count();
  turn_.workshop.effort_spent += turn_.effort;
  standing.progress.effort += turn_.effort;
  for (const auto& player : players_) {
    if (turn_.taken == 0 && standing.verdict == Verdict::undecided) player->resume(turn_);
  }
  for (const auto& player : players_) {
    if (standing.verdict == Verdict::undecided) player->play(turn_);
  }
  ++turn_.taken;
  ++standing.turns;
}

std::optional<std::string_view> reason_of_proof(std::string_view name) {
  std::vector all{proof::definition,       proof::source_components,  proof::enumeration,
                  proof::losses_by_groups, proof::reach_from_leaders, proof::pair_bound,
                  proof::trusted_links,    proof::one_window,         proof::best_windows,
                  proof::every_window};
  for (const MethodEntry* entry : method_entries)
    all.insert(all.end(), entry->proofs.begin(), entry->proofs.end());
  const auto found = std::ranges::find(all, name, &Proof::name);
  return found == all.end() ? std::nullopt : std::optional(found->reason);
}

}  // namespace iabc::solver
