#include "deploy/plan/scenarios.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace iabc::planning {
namespace {

NodeId with_few_senders(const Network& network, std::size_t rank) {
  std::vector<NodeId> nodes(network.node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  const auto place = nodes.begin() + static_cast<std::ptrdiff_t>(rank % nodes.size());
  std::ranges::nth_element(nodes, place, {},
                           [&](NodeId node) { return std::pair(network.in_degree(node), node); });
  return *place;
}

/// The half of the nodes from which values reach the centre soonest start high.
std::vector<double> inputs_around(const Network& network, const RoundsQuestion& question, NodeId centre) {
  std::vector<double> inputs(network.node_count(), question.low);
  std::vector<NodeId> near{centre};
  inputs[centre] = question.high;
  for (std::size_t next = 0; next < near.size(); ++next) {
    for (const NodeId sender : network.senders(near[next])) {
      if (2 * near.size() < inputs.size() && std::exchange(inputs[sender], question.high) != question.high)
        near.push_back(sender);
    }
  }
  return inputs;
}

/// Of a node's links, those that pull it hardest.
void take_links(const Network& network, NodeId node, std::size_t first_link, std::uint32_t count,
                Scenario& scenario) {
  const auto senders = network.senders(node);
  for (const bool differs : {true, false}) {
    for (std::size_t place = 0; place < senders.size() && count > 0; ++place) {
      if (scenario.is_absent[senders[place]] ||
          (scenario.inputs[senders[place]] != scenario.inputs[node]) != differs)
        continue;
      scenario.lies[first_link + place] = true;
      --count;
    }
  }
}

}  // namespace

Scenario hostile_scenario(const Network& network, const RoundsQuestion& question, const RunOptions& slowest,
                          std::size_t index) {
  const NodeId target = with_few_senders(network, index / 2);
  const bool keeps_inputs = index % 2 == 0 && slowest.inputs.size() == network.node_count();
  Scenario scenario{keeps_inputs ? slowest.inputs : inputs_around(network, question, target),
                    std::vector<bool>(network.link_count()), std::vector<bool>(network.node_count()),
                    question.lag};

  const auto heard = network.senders(target);
  std::vector<NodeId> around(heard.begin(), heard.end());
  around.erase(std::unique(around.begin(), around.end()), around.end());
  Random(index).shuffle(around);
  std::vector<bool> is_liar(network.node_count());
  // At least two honest nodes live.
  std::size_t spare = network.node_count() - 2;
  const auto remove = [&](const std::vector<NodeId>& nodes, std::size_t count, bool lie) {
    for (const NodeId node : nodes) {
      if (count == 0 || spare == 0 || scenario.is_absent[node]) continue;
      scenario.is_absent[node] = true;
      is_liar[node] = lie;
      --count;
      --spare;
    }
  };
  const bool keeps_liars = !slowest.faulty_nodes.empty() && (index == 0 || has_local_nodes(question.model));
  if (has_faulty_nodes(question.model))
    keeps_liars ? remove(slowest.faulty_nodes, slowest.faulty_nodes.size(), true)
                : remove(around, question.faults, true);
  std::vector<NodeId> doomed;
  doomed.reserve(slowest.deaths.size());
  for (const Death death : slowest.deaths) doomed.push_back(death.node);
  remove(index == 0 && !doomed.empty() ? doomed : around, question.lose, false);

  std::size_t link = 0;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (has_local_links(question.model) || (pools_links(question.model) && node == target))
      take_links(network, node, link, question.faults, scenario);
    for (const NodeId sender : network.senders(node)) {
      if (is_liar[sender]) scenario.lies[link] = true;
      ++link;
    }
  }
  return scenario;
}

Scenario calm_scenario(const Network& network, const RoundsQuestion& question, std::uint64_t seed) {
  Scenario scenario{std::vector<double>(network.node_count()), std::vector<bool>(network.link_count()),
                    std::vector<bool>(network.node_count())};
  Random random(seed);
  for (double& input : scenario.inputs) input = std::lerp(question.low, question.high, random.unit());
  return scenario;
}

}  // namespace iabc::planning
