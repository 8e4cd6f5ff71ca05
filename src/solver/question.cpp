#include "solver/question.hpp"

#include <algorithm>

#include "iabc/error.hpp"

namespace iabc::solver {
namespace {

/// Beyond the node limit every count behaves alike, and sums of these stay within an int.
int capped(std::uint32_t count) { return static_cast<int>(std::min<std::size_t>(count, max_nodes)); }

}  // namespace

Question fault_question(Model model, std::uint32_t faults) {
  const int f = capped(faults);
  if (f == 0) return {};
  switch (model) {
    case Model::link_local:
      return {2 * f, 0, Relief::links};
    case Model::node:
      return {f, f, Relief::removal};
    case Model::malicious:
      return {f, f, Relief::exemption};
    default:
      return {f, f, Relief::links};
  }
}

Question robustness_question(std::uint32_t r, std::uint32_t s) {
  return {capped(r - 1), capped(s - 1), s == 1 ? Relief::links : Relief::exemption};
}

void require_robustness_level(std::uint32_t s) {
  if (s == 0) throw InputError("s must be at least 1");
}

Roles allowed_roles(const Question& question) {
  Roles roles = role::either_side | role::centre;
  if (question.relief == Relief::removal) roles |= role::removed;
  if (question.relief == Relief::exemption) roles |= role::exempt_left | role::exempt_right;
  return roles;
}

Witness to_witness(const Network& network, const Solution& solution, int ignored_links) {
  Witness witness;
  for (NodeId node = 0; node < solution.size(); ++node) {
    const Roles roles = solution[node];
    if ((roles & role::paid) != 0) witness.faulty_nodes.push_back(node);
    if ((roles & (role::left | role::exempt_left)) != 0) witness.left.push_back(node);
    if ((roles & (role::right | role::exempt_right)) != 0) witness.right.push_back(node);
    if ((roles & role::either_side) == 0) continue;
    const Roles helpers = role::helper(roles == role::left ? 0 : 1);
    int outside = 0;
    for (const NodeId sender : network.senders(node)) {
      if ((solution[sender] & helpers) == 0 && ++outside > ignored_links) {
        witness.faulty_links.push_back({sender, node});
      }
    }
  }
  return witness;
}

}  // namespace iabc::solver
