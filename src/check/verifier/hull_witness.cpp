// Three groups at the corners of a triangle. A member leaves out all that it hears from one other group and
// from no group, and what is left lies on one side of the triangle. The two sides that it gets so meet in its
// own corner.
#include <fmt/format.h>

#include <array>

#include "core/support/words.hpp"
#include "iabc/hull.hpp"

namespace iabc {

std::optional<std::string> find_hull_flaw(const Network& network, const HullWitness& witness,
                                          const Threat& threat) {
  if (threat.model() != Model::node || !threat.trusted().empty())
    return "a witness against the hull rule is for the node model, with no trusted node";
  if (witness.third.empty()) return find_flaw_under(network, witness, threat);
  if (witness.left.empty() || witness.right.empty()) return "one of the three groups is empty";
  if (witness.faulty_nodes.size() > threat.faults() || witness.lost_nodes.size() > threat.lose())
    return "it has too many faulty or lost nodes";
  const std::array lists{&witness.left, &witness.right, &witness.third, &witness.faulty_nodes,
                         &witness.lost_nodes};
  constexpr std::size_t centre = 5;
  std::vector<std::size_t> roles(network.node_count(), centre);
  for (std::size_t role = 0; role < lists.size(); ++role) {
    for (const NodeId node : *lists[role]) {
      if (node >= roles.size()) return "it names no node of the network";
      if (roles[node] != centre) return fmt::format("node {} is listed twice", quote(network.name(node)));
      roles[node] = role;
    }
  }
  for (NodeId node = 0; node < roles.size(); ++node) {
    if (roles[node] >= 3) continue;
    std::array<std::size_t, centre + 1> heard{};
    for (const NodeId sender : network.simple().senders(node)) ++heard[roles[sender]];
    if (std::max(heard[(roles[node] + 1) % 3], heard[(roles[node] + 2) % 3]) + heard[centre] >
        threat.faults())
      return fmt::format("node {} hears more than {} of another group and of no group",
                         quote(network.name(node)), counted(threat.faults(), "node"));
  }
  return std::nullopt;
}

}  // namespace iabc
