#include "harden/repair/goal.hpp"

#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"

namespace iabc::hardening {

Goal fault_goal(const Network& network, const Threat& threat) {
  threat.require_fit(network);
  Goal goal{solver::fault_question(threat), !has_faulty_nodes(threat.model()),
            1 + std::uint64_t{threat.lose()}, needed_in_degree(threat), threat};
  if (threat.faults() > 0 || threat.miss() > 0) {
    goal.core_size = least_nodes(threat);
  } else if (threat.lose() > 0 && network.direction() == Direction::undirected) {
    goal.needed_degree = goal.core_size;
  }
  return goal;
}

Goal robustness_goal(const Network& network, std::uint32_t r, std::uint32_t s) {
  if (r == 0) throw InputError("r must be at least 1");
  solver::require_robustness_level(s);
  const std::uint32_t malicious = network.repeats() == Repeats::keep ? 0 : std::min(r, s) - 1;
  const bool is_malicious = malicious > (r - 1) / 2;
  // A node with fewer senders is one side together with up to r - 2 of them, which all the others can ignore.
  const std::uint64_t degree = r == 1 ? 0 : std::uint64_t{r} + std::min(s - 1, r - 2);
  return {solver::robustness_question(r, s), true, 2 * std::uint64_t{r} - 1, degree,
          is_malicious ? Threat(Model::malicious, malicious) : Threat(Model::link_local, (r - 1) / 2)};
}

}  // namespace iabc::hardening
