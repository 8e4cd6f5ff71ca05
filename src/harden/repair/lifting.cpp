#include "harden/repair/lifting.hpp"

#include "harden/repair/closed_sets.hpp"

namespace iabc::hardening {
namespace {

constexpr unsigned lifting_turns = 3;

/// The loose links come from one more node, which hears too much to join a side. So they count against both
/// sides.
Network with_loose_ends(const Problem& problem, const Choice& kept, const Choice& loose) {
  const NodeId stranger = problem.size();
  std::vector<Link> links = problem.network_with(kept).links();
  for (const Link link : problem.links_of(loose)) {
    links.push_back({stranger, link.to});
    if (problem.two_way()) links.push_back({stranger, link.from});
  }
  for (NodeId node = 0; node < stranger; ++node)
    links.insert(links.end(), problem.question().most_outside() + 1, {node, stranger});
  return {stranger + std::size_t{1}, std::move(links), Direction::directed, {}, Repeats::keep};
}

}  // namespace

solver::Solution lifted(const Problem& problem, Choice choice, solver::Solution roles, Random& random) {
  const solver::Question& question = problem.question();
  if (!problem.trust().empty()) {
    const Network network = problem.network_with(choice);
    solver::Solution fewer = with_fewest_members(network, question, roles, random);
    return solver::respects(problem.trust(), network, fewer) ? fewer : roles;
  }
  // In the other models, the stranger could be taken for a faulty node.
  if (question.relief != solver::Relief::links || question.lost > 0)
    return with_fewest_members(problem.network_with(choice), question, std::move(roles), random);
  roles.push_back(solver::role::centre);
  random.shuffle(choice);
  Choice loose;
  for (const std::uint32_t candidate : Choice(choice)) {
    std::erase(choice, candidate);
    loose.push_back(candidate);
    Judgement judgement =
        problem.decide(with_loose_ends(problem, choice, loose), lifting_turns, random.bits());
    if (judgement.verdict == Verdict::fails && judgement.roles.back() == solver::role::centre) {
      roles = std::move(judgement.roles);
    } else {
      loose.pop_back();
      choice.push_back(candidate);
    }
  }
  roles = with_fewest_members(with_loose_ends(problem, choice, loose), question, std::move(roles), random);
  roles.pop_back();
  return roles;
}

}  // namespace iabc::hardening
