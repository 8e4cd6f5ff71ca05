/// @file
/// A witness that a network fails, and the functions that check one against the definitions.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "iabc/threat.hpp"

namespace iabc {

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
  /// Their receivers go without them in every round. They are numbered like the faulty ones.
  std::vector<Link> missed_links{};
  std::vector<std::uint32_t> missed_link_numbers{};

  std::uint32_t faulty_link_number(std::size_t index) const {
    return index < faulty_link_numbers.size() ? faulty_link_numbers[index] : 1;
  }
  std::uint32_t missed_link_number(std::size_t index) const {
    return index < missed_link_numbers.size() ? missed_link_numbers[index] : 1;
  }
};

/// Why the witness does not show that the network fails under the threat, or nothing if it does.
std::optional<std::string> find_flaw_under(const Network& network, const Witness& witness,
                                           const Threat& threat);

inline std::optional<std::string> find_flaw(const Network& network, const Witness& witness, Model model,
                                            std::uint32_t faults) {
  return find_flaw_under(network, witness, {model, faults});
}
inline std::optional<std::string> find_flaw_with_losses(const Network& network, const Witness& witness,
                                                        Model model, std::uint32_t faults,
                                                        std::uint32_t lose) {
  return find_flaw_under(network, witness, Threat(model, faults).losing(lose));
}

/// The witness with the same nodes in the same roles, and with the faulty and the missed links that they need
/// in this network. A malicious node joins the group that suits, if any does. The result may be flawed. With
/// `Rule::trimmed`, a member of at most 2f senders needs no such links.
Witness refitted(const Network& network, Witness witness, const Threat& threat, Rule rule = Rule::wmsr);

/// As `find_flaw_under`, for nodes that follow this rule. The trimmed rule never moves a node of at most 2f
/// senders, unless it trusts one. That makes a difference only for one round of a network that moves.
std::optional<std::string> find_flaw_for_rule(const Network& network, const Witness& witness,
                                              const Threat& threat, Rule rule);

/// Why the left group is not a set of followers that each have fewer than r links from outside it, or nothing
/// if it is.
std::optional<std::string> find_leader_flaw(const Network& network, const Witness& witness,
                                            const std::vector<NodeId>& leaders, std::uint32_t r);

/// Why the two groups do not show that the network is not (r, s)-robust, or nothing if they do.
std::optional<std::string> find_robustness_flaw(const Network& network, const Witness& witness,
                                                std::uint32_t r, std::uint32_t s);

/// The same, where the witness may have up to `lose` lost nodes.
std::optional<std::string> find_robustness_flaw_after_losses(const Network& network, const Witness& witness,
                                                             std::uint32_t r, std::uint32_t s,
                                                             std::uint32_t lose);

/// The link-reduced graph of a `link` witness. It has two or more source components, which violates
/// Condition S. Throws InputError if the witness is flawed.
Network link_reduced_graph(const Network& network, const Witness& witness, std::uint32_t faults);

}  // namespace iabc
