#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "iabc/network.hpp"

namespace iabc {

enum class Model {
  link,        ///< f links per round, anywhere (Tseng and Vaidya's Condition P)
  link_local,  ///< f links into every node, per round
  node,        ///< f Byzantine nodes
  malicious,   ///< f nodes that tell all their neighbours the same lie
  node_local,  ///< Byzantine nodes, at most f among any honest node's senders
};

std::string_view to_string(Model model);
/// Throws InputError for an unknown name.
Model parse_model(std::string_view name);
std::vector<std::string_view> model_names();

inline bool has_faulty_nodes(Model model) { return model != Model::link && model != Model::link_local; }

/// The harshest in which strong (2f + 1)-robustness is enough.
inline Model model_for_leaders(const Network& network) {
  return network.has_parallel_links() ? Model::link_local : Model::node_local;
}

/// Two groups that the faults can keep apart for ever. Byzantine nodes belong to neither group;
/// malicious nodes belong to the group whose value they repeat.
struct Witness {
  std::vector<NodeId> left;
  std::vector<NodeId> right;
  std::vector<Link> faulty_links;
  std::vector<NodeId> faulty_nodes;
  /// Dead, and in neither group.
  std::vector<NodeId> lost_nodes{};
  /// Which of its parallel links each faulty link is. Empty where the network has none.
  std::vector<std::uint32_t> faulty_link_numbers{};

  std::uint32_t faulty_link_number(std::size_t index) const {
    return index < faulty_link_numbers.size() ? faulty_link_numbers[index] : 1;
  }
};

/// Why the witness does not show that the network fails, or nothing if it does.
std::optional<std::string> find_flaw(const Network& network, const Witness& witness, Model model,
                                     std::uint32_t faults);

/// The same where up to `lose` nodes may be dead as well.
std::optional<std::string> find_flaw_with_losses(const Network& network, const Witness& witness, Model model,
                                                 std::uint32_t faults, std::uint32_t lose);

/// Why the left group is not a set of followers that each have fewer than r links from outside it, or nothing
/// if it is.
std::optional<std::string> find_leader_flaw(const Network& network, const Witness& witness,
                                            const std::vector<NodeId>& leaders, std::uint32_t r);

/// Why the two groups do not show that the network is not (r, s)-robust, or nothing if they do.
std::optional<std::string> find_robustness_flaw(const Network& network, const Witness& witness,
                                                std::uint32_t r, std::uint32_t s);

/// The link-reduced graph of a `link` witness. It has two or more source components, which violates
/// Condition S. Throws InputError if the witness is flawed.
Network link_reduced_graph(const Network& network, const Witness& witness, std::uint32_t faults);

}  // namespace iabc
