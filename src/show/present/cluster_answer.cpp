#include <fmt/format.h>

#include "core/support/words.hpp"
#include "deploy/runtime/node_log.hpp"
#include "iabc/answers.hpp"
#include "iabc/cluster.hpp"
#include "show/present/json_parts.hpp"

namespace iabc::present {
namespace {

std::vector<NodeId> nodes_that_are(const ClusterResult& result, std::optional<bool> NodeResult::*flag) {
  std::vector<NodeId> nodes;
  for (const auto& [node, check] : result.checks) {
    if (check.*flag == true) nodes.push_back(node);
  }
  return nodes;
}

bool confirms(const ClusterResult& result) {
  return !result.checks.empty() && result.checks[0].second.confirmed;
}

}  // namespace

std::string cluster_details(const Network& network, const ClusterResult& result) {
  const std::string ignored = runtime::ignored_packets(result.packets);
  std::string lines =
      fmt::format("  Cluster: one process for each of {}, in slots of {:g} ms. They accepted {}{}.\n",
                  counted(network.node_count(), "node"), result.slot_ms, counted(result.packets[0], "packet"),
                  ignored.empty() ? "" : ", and ignored " + ignored);
  if (result.checks.empty()) return lines;
  return lines +
         fmt::format("  After {}, {} of {} had settled{}.\n", counted(result.check_slots, "check slot"),
                     nodes_that_are(result, &NodeResult::settled).size(),
                     counted(result.checks.size(), "honest live node"),
                     confirms(result) ? fmt::format(", with {} confirmed",
                                                    nodes_that_are(result, &NodeResult::confirmed).size())
                                      : "");
}

std::string json(const Network& network, const RunOptions& options, const ClusterResult& result) {
  Json answer = run_json(network, options, result.run);
  // To nodes with no memory, a lost packet is a fault.
  if (options.window() == 0) answer.erase("lost_messages");
  answer["slot_ms"] = result.slot_ms;
  for (std::size_t kind = 0; kind < result.packets.size(); ++kind)
    answer["packets"][reception_names[kind]] = result.packets[kind];
  if (result.checks.empty()) return one_line(answer);
  answer["check_slots"] = result.check_slots;
  answer["settled_nodes"] = names_json(network, nodes_that_are(result, &NodeResult::settled));
  if (confirms(result))
    answer["confirmed_nodes"] = names_json(network, nodes_that_are(result, &NodeResult::confirmed));
  for (const auto& [node, check] : result.checks)
    answer["results"][network.name(node)] = runtime::result_fields(check);
  return one_line(answer);
}

}  // namespace iabc::present
