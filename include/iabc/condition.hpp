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
};

std::string_view to_string(Model model);
/// Throws InputError for an unknown name.
Model parse_model(std::string_view name);

/// Two groups that the faults can keep apart for ever. Byzantine nodes belong to neither group;
/// malicious nodes belong to the group whose value they repeat.
struct Witness {
  std::vector<NodeId> left;
  std::vector<NodeId> right;
  std::vector<Link> faulty_links;
  std::vector<NodeId> faulty_nodes;
};

/// Why the witness does not show that the network fails, or nothing if it does.
std::optional<std::string> find_flaw(const Network& network, const Witness& witness, Model model,
                                     std::uint32_t faults);

/// Why the two groups do not show that the network is not (r, s)-robust, or nothing if they do.
std::optional<std::string> find_robustness_flaw(const Network& network, const Witness& witness,
                                                std::uint32_t r, std::uint32_t s);

/// The link-reduced graph of a `link` witness. It has two or more source components, which violates
/// Condition S. Throws InputError if the witness is flawed.
Network link_reduced_graph(const Network& network, const Witness& witness, std::uint32_t faults);

}  // namespace iabc
