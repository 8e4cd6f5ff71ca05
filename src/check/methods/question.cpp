#include "check/methods/question.hpp"

#include <algorithm>

#include "core/network/degrees.hpp"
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
  // What a member misses, it need not ignore.
  const int threshold = f + capped(threat.miss());
  if (f == 0) return {threshold, 0, Relief::links, lost};
  switch (threat.condition()) {
    case Model::link:
      return {threshold, f, Relief::links, lost};
    case Model::link_local:
      return {threshold + f, 0, Relief::links, lost};
    case Model::node:
      return {threshold, f, Relief::removal, lost};
    case Model::malicious:
      return {threshold, f, Relief::exemption, lost};
    case Model::node_local:
      return {threshold, f, Relief::local_removal, lost};
  }
  std::terminate();
}

Question robustness_question(std::uint32_t r, std::uint32_t s, std::uint32_t lose) {
  return {capped(r - 1), capped(s - 1), s == 1 ? Relief::links : Relief::exemption, capped(lose)};
}

void require_robustness_level(std::uint32_t s) {
  if (s == 0) throw InputError("s must be at least 1");
}

void require_exact(const Network& network, const Question& question) {
  if (question.threshold >= static_cast<int>(max_nodes) && in_degree_extremes(network).greatest > max_nodes)
    refuse(network,
           "a node has over " + counted(max_nodes, "link") + ", and f and r must then stay below that");
}

Graph::Graph(const Network& network, Trust trust)
    : network_(network), reversed_(network.reversed()), trust_(std::move(trust)), width_(in_blocks(size())) {
  if (!trust_.empty()) trusted_links_ = trust_.links_of(network.simple());
  // Walking a list costs about as much for one link as a mask does for this many nodes.
  constexpr std::size_t nodes_per_link = 12;
  if (size() > most_dense_nodes || network.has_parallel_links() ||
      size() * width_ > nodes_per_link * network.link_count())
    return;
  masks_.resize(2 * width_ * size());
  for (NodeId node = 0; node < size(); ++node) {
    for (const NodeId sender : senders(node))
      masks_[2 * width_ * node + sender] = masks_[2 * width_ * sender + width_ + node] = -1;
  }
}

Roles allowed_roles(const Question& question) {
  Roles roles = role::either_side | role::centre;
  if (question.removes()) roles |= role::removed;
  if (question.relief == Relief::exemption) roles |= role::exempt_left | role::exempt_right;
  if (question.lost > 0) roles |= role::lost;
  return roles;
}

Witness groups_of(const Solution& solution) {
  Witness witness;
  for (NodeId node = 0; node < solution.size(); ++node) {
    const Roles roles = solution[node];
    if (roles == role::lost) witness.lost_nodes.push_back(node);
    if ((roles & role::paid) != 0) witness.faulty_nodes.push_back(node);
    if ((roles & (role::left | role::exempt_left)) != 0) witness.left.push_back(node);
    if ((roles & (role::right | role::exempt_right)) != 0) witness.right.push_back(node);
  }
  return witness;
}

bool respects(const Trust& trust, const Network& network, const Solution& solution) {
  for (NodeId node = 0; !trust.empty() && node < solution.size(); ++node) {
    const Roles roles = solution[node];
    if ((roles & role::paid) != 0 && trust.has(node)) return false;
    const auto pulls = [&](NodeId sender) { return trust.has(sender) && solution[sender] != roles; };
    if ((roles & role::either_side) != 0 && std::ranges::any_of(network.senders(node), pulls)) return false;
  }
  return true;
}

}  // namespace iabc::solver
