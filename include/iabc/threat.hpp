/// @file
/// What may go wrong: the fault models, and a threat as one value.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "iabc/names.hpp"
#include "iabc/network.hpp"
#include "iabc/protocol/rule.hpp"

namespace iabc {

/// What is faulty, and how the f faults are counted.
enum class Model {
  link,        ///< f links per round, anywhere (Tseng and Vaidya's Condition P)
  link_local,  ///< f links into every node, per round
  node,        ///< f Byzantine nodes
  malicious,   ///< f nodes that tell all their neighbours the same lie
  node_local,  ///< Byzantine nodes, at most f among any honest node's senders
};

/// All that the verifier, the simulator and the answers know of a model.
struct ModelTraits {
  std::string_view name{};
  /// One fault, and where f of them are counted, as in "2 faulty links into every node".
  const char* fault = "";
  const char* scope = "";
  /// Nodes are faulty for a whole run. Otherwise links are, and they may change in every round.
  bool has_faulty_nodes = false;
  /// f limits what each node hears. Otherwise it limits the faults in the whole network.
  bool is_local = false;
  /// A faulty node tells all its listeners the same.
  bool broadcasts = false;
  /// The rule that agrees on every network that passes.
  Rule rule = Rule::trimmed;
  /// For f of 1 or more, every node needs 2f senders and so many more.
  std::uint32_t spare_senders = 1;
  /// The smallest network that passes is complete, and has `nodes_per_fault` * f + `spare_nodes` nodes.
  std::uint32_t nodes_per_fault = 0;
  std::uint32_t spare_nodes = 1;
};

/// The table of models. The name is empty for a number that is no model's.
/// Inlined, so that asking for one trait in a hot loop does not build the whole row.
[[gnu::always_inline]] constexpr ModelTraits traits_of(Model model) {
  switch (model) {
    case Model::link:
      return {.name = "link",
              .fault = "faulty link",
              .scope = " per round",
              .nodes_per_fault = 2,
              .spare_nodes = 2};  // With 2f + 1 nodes, none has 2f + 1 senders.
    case Model::link_local:
      return {.name = "link-local",
              .fault = "faulty link",
              .scope = " into every node",
              .is_local = true,
              .nodes_per_fault = 4};  // Each of two halves of 2f can ignore the whole of the other.
    case Model::node:
      return {.name = "node",
              .fault = "Byzantine node",
              .has_faulty_nodes = true,
              .nodes_per_fault = 3};  // One third lies, and the other two ignore each other.
    case Model::malicious:
      return {.name = "malicious",
              .fault = "malicious node",
              .has_faulty_nodes = true,
              .broadcasts = true,
              .rule = Rule::wmsr,  // The trimmed rule never moves a node that has just 2f senders.
              .spare_senders = 0,
              .nodes_per_fault = 2};
    case Model::node_local:
      return {.name = "node-local",
              .fault = "Byzantine node",
              .scope = " among every node's senders",
              .has_faulty_nodes = true,
              .is_local = true,
              .nodes_per_fault = 3};  // In a complete network it is the `node` model.
  }
  return {};
}

std::string_view to_string(Model model);
/// Throws InputError for an unknown name.
Model parse_model(std::string_view name);

inline bool has_faulty_nodes(Model model) { return traits_of(model).has_faulty_nodes; }
inline bool broadcasts(Model model) { return traits_of(model).broadcasts; }
/// The whole network shares f faulty links.
inline bool pools_links(Model model) { return !has_faulty_nodes(model) && !traits_of(model).is_local; }
/// Every node has f faulty links of its own.
inline bool has_local_links(Model model) { return !has_faulty_nodes(model) && traits_of(model).is_local; }
/// Any nodes may be faulty, as long as each honest one hears at most f of them.
inline bool has_local_nodes(Model model) { return has_faulty_nodes(model) && traits_of(model).is_local; }
inline Rule default_rule(Model model) { return traits_of(model).rule; }

/// The harshest model in which strong (2f + 1)-robustness is enough.
inline Model model_for_leaders(const Network& network) {
  return network.has_parallel_links() ? Model::link_local : Model::node_local;
}

/// Everything that a guarantee must withstand. A threat that exists is one whose parts go together.
class Threat {
 public:
  struct Parts {
    Model model = Model::link;
    std::uint32_t faults = 0;
    /// Besides the faults, any so many nodes may be dead: silent for good.
    std::uint32_t lose = 0;
    /// These keep their inputs, and the others must reach their range.
    std::vector<NodeId> leaders{};
    /// Besides the faults, each node may go without any so many messages in every round.
    std::uint32_t miss = 0;
    /// A received value may be so many rounds old.
    std::uint32_t lag = 0;
    /// Their messages are never false or missed, and never trimmed. They may be late, and may die.
    std::vector<NodeId> trusted{};
  };

  /// Throws InputError for parts that do not go together.
  explicit Threat(Parts parts);
  Threat(Model model = Model::link, std::uint32_t faults = 0) : Threat(Parts{model, faults}) {}

  const Parts& parts() const { return parts_; }
  Model model() const { return parts_.model; }
  std::uint32_t faults() const { return parts_.faults; }
  std::uint32_t lose() const { return parts_.lose; }
  const std::vector<NodeId>& leaders() const { return parts_.leaders; }
  std::uint32_t miss() const { return parts_.miss; }
  std::uint32_t lag() const { return parts_.lag; }
  /// Sorted and distinct.
  const std::vector<NodeId>& trusted() const { return parts_.trusted; }

  /// The model whose condition decides it. Delays can hand each listener another of a node's broadcasts.
  Model condition() const { return broadcasts(model()) && lag() > 0 ? Model::node : model(); }

  Threat with_faults(std::uint32_t faults) const;
  Threat trusting(std::vector<NodeId> nodes) const;
  Threat losing(std::uint32_t nodes) const;
  /// Throws InputError if the network is too small for it, or lacks a node that it names.
  void require_fit(const Network& network) const;

 private:
  Parts parts_;
};

/// Calls `visit` with each of a threat's parts and the field that holds it in a struct of options or results.
/// Some of those have no `faults` or no `leaders`. Any other part that one lacks stops the build.
void each_threat_field(auto& parts, auto& holder, const auto& visit) {
  [[maybe_unused]] auto& [model, faults, lose, leaders, miss, lag, trusted] = parts;
  visit(model, holder.model);
  visit(lose, holder.lose);
  visit(miss, holder.miss);
  visit(lag, holder.lag);
  visit(trusted, holder.trusted);
  if constexpr (requires { holder.faults; }) visit(faults, holder.faults);
  if constexpr (requires { holder.leaders; }) visit(leaders, holder.leaders);
}

/// The threat that some options or a result are about. Throws InputError as `Threat` does.
Threat threat_of(const auto& holder) {
  Threat::Parts parts;
  each_threat_field(parts, holder, [](auto& part, const auto& field) { part = field; });
  return Threat(std::move(parts));
}

/// The options or the result, made to be about this threat.
template <class Holder>
Holder under(const Threat& threat, Holder holder = {}) {
  each_threat_field(threat.parts(), holder, [](const auto& part, auto& field) { field = part; });
  return holder;
}

}  // namespace iabc
