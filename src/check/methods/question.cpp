#include "check/methods/question.hpp"

#include <algorithm>

#include "core/network/degrees.hpp"
#include "core/network/parallel.hpp"
#include "core/network/refusal.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc::solver {
namespace {

/// Sums of these stay within an int. Beyond every degree all counts behave alike; see `require_exact`.
int capped(std::uint32_t count) { return static_cast<int>(std::min<std::size_t>(count, max_nodes)); }

}  // namespace

Question fault_question(const Threat& threat) {
  const int f = capped(threat.faults());
  const int lost = capped(threat.lose());
  if (f == 0) return {0, 0, Relief::links, lost};
  switch (threat.model()) {
    case Model::link:
      return {f, f, Relief::links, lost};
    case Model::link_local:
      return {2 * f, 0, Relief::links, lost};
    case Model::node:
      return {f, f, Relief::removal, lost};
    case Model::malicious:
      return {f, f, Relief::exemption, lost};
    case Model::node_local:
      return {f, f, Relief::local_removal, lost};
  }
  std::terminate();
}

Question robustness_question(std::uint32_t r, std::uint32_t s) {
  return {capped(r - 1), capped(s - 1), s == 1 ? Relief::links : Relief::exemption};
}

void require_robustness_level(std::uint32_t s) {
  if (s == 0) throw InputError("s must be at least 1");
}

void require_exact(const Network& network, const Question& question) {
  if (question.threshold >= static_cast<int>(max_nodes) && in_degree_extremes(network).greatest > max_nodes)
    refuse(network,
           "a node has over " + counted(max_nodes, "link") + ", and f and r must then stay below that");
}

Roles allowed_roles(const Question& question) {
  Roles roles = role::either_side | role::centre;
  if (question.removes()) roles |= role::removed;
  if (question.relief == Relief::exemption) roles |= role::exempt_left | role::exempt_right;
  return roles;
}

Witness to_witness(const Network& network, const Solution& solution, int ignored_links) {
  Witness witness;
  for (NodeId node = 0; node < solution.size(); ++node) {
    const Roles roles = solution[node];
    if (roles == role::lost) witness.lost_nodes.push_back(node);
    if ((roles & role::paid) != 0) witness.faulty_nodes.push_back(node);
    if ((roles & (role::left | role::exempt_left)) != 0) witness.left.push_back(node);
    if ((roles & (role::right | role::exempt_right)) != 0) witness.right.push_back(node);
    if ((roles & role::either_side) == 0) continue;
    const Roles harmless = role::harmless(roles == role::left ? 0 : 1);
    const auto senders = network.senders(node);
    int outside = 0;
    for (std::size_t place = 0; place < senders.size(); ++place) {
      if ((solution[senders[place]] & harmless) != 0 || ++outside <= ignored_links) continue;
      witness.faulty_links.push_back({senders[place], node});
      if (network.has_parallel_links()) witness.faulty_link_numbers.push_back(link_number(senders, place));
    }
  }
  return witness;
}

}  // namespace iabc::solver
