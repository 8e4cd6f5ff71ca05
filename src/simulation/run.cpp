#include "simulation/run.hpp"

#include <algorithm>
#include <cmath>

#include "iabc/error.hpp"
#include "support/random.hpp"

namespace iabc {
namespace simulation {
namespace {

bool plays(const RunOptions& options, Attack attack) {
  return !options.adversary && options.attack == attack;
}

const Network& validated(const Network& network, const RunOptions& options) {
  const std::size_t size = network.node_count();
  const auto in_network = [&](const std::vector<NodeId>& nodes) {
    return std::ranges::all_of(nodes, [&](NodeId node) { return node < size; });
  };
  if (size == 0) throw InputError("the network has no nodes");
  if (!(options.epsilon > 0)) throw InputError("epsilon must be above 0");
  if (!options.inputs.empty() && options.inputs.size() != size)
    throw InputError("every node needs one input");
  if (!std::ranges::all_of(options.inputs, protocol::is_finite<double>))
    throw InputError("inputs must be finite");
  if (!in_network(options.faulty_nodes)) throw InputError("a faulty node is not in the network");
  if (!options.faulty_nodes.empty() && !has_faulty_nodes(options.model)) {
    throw InputError("only the node and malicious models have faulty nodes");
  }
  if (plays(options, Attack::split)) {
    const auto& split = options.split;
    if (!split || split->left.empty() || split->right.empty() || !in_network(split->left) ||
        !in_network(split->right) || !in_network(split->faulty_nodes)) {
      throw InputError("the split adversary needs two groups of the network's nodes");
    }
  }
  return network;
}

std::vector<double> starting_states(const Network& network, const RunOptions& options) {
  if (!options.inputs.empty()) return options.inputs;
  std::vector<double> states(network.node_count(), 0.5);
  if (plays(options, Attack::split)) {
    for (const NodeId node : options.split->left) states[node] = 0;
    for (const NodeId node : options.split->right) states[node] = 1;
  } else {
    Random random(options.seed);
    for (double& state : states) state = random.unit();
  }
  return states;
}

std::vector<NodeId> faulty_nodes_of(const Stage& stage, const RunOptions& options) {
  std::vector<NodeId> nodes = options.faulty_nodes;
  if (nodes.empty() && stage.receivers && !options.adversary)
    nodes = choose_faulty_nodes(*stage.receivers, options);
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  if (nodes.size() == stage.network.node_count()) throw InputError("at least one node must be honest");
  return nodes;
}

}  // namespace

Stage::Stage(const Network& network, const RunOptions& options)
    : network(network), layout(validated(network, options)) {
  if (has_faulty_nodes(options.model)) receivers = network.reversed();
}

Rule rule_of(const RunOptions& options) { return options.rule.value_or(default_rule(options.model)); }

Run::Run(const Stage& stage, const RunOptions& options)
    : network_(stage.network),
      seed_(options.seed),
      states_(starting_states(stage.network, options)),
      next_(states_.size()),
      referee_(options, rule_of(options), stage.receivers, states_, faulty_nodes_of(stage, options)),
      engine_(stage.network, stage.layout, rule_of(options), options.faults, options.threads),
      adversary_(options.adversary) {
  const std::uint32_t budget = options.actual_faults.value_or(options.faults);
  const std::vector<NodeId>& faulty_nodes = referee_.result().faulty_nodes;
  if (adversary_ || options.attack == Attack::none || (budget == 0 && faulty_nodes.empty())) return;
  if (options.attack == Attack::greedy && options.model == Model::link) leverage_.resize(states_.size());
  const Scene scene{network_,       stage.receivers ? &*stage.receivers : nullptr,
                    options.model,  rule_of(options),
                    options.faults, budget,
                    faulty_nodes,   referee_.range(),
                    options.seed,   leverage_};
  if (options.attack == Attack::greedy) {
    adversary_ = greedy_attack(scene);
  } else if (options.attack == Attack::split) {
    adversary_ = split_attack(scene, *options.split);
  } else {
    adversary_ = chance_attack(scene, options.attack);
  }
}

std::vector<Fault>& Run::plan_faults(std::uint64_t round, std::span<const double> states) {
  const bool range_is_known = states.data() == states_.data() && referee_.result().faulty_nodes.empty();
  engine_.advance(states, range_is_known ? referee_.range() : range_of(states), next_, leverage_);
  faults_.clear();
  if (adversary_) adversary_({network_, round, seed_, states, next_}, faults_);
  return faults_;
}

void Run::play_round() {
  engine_.apply(plan_faults(referee_.result().rounds + 1, states_), states_, next_);
  states_.swap(next_);
  referee_.observe(states_, faults_);
}

RunResult Run::finish() && { return std::move(referee_).finish(std::move(states_)); }

RunResult run_to_end(const Stage& stage, const RunOptions& options) {
  Run run(stage, options);
  while (run.referee().wants_another_round()) run.play_round();
  return std::move(run).finish();
}

}  // namespace simulation

RunResult simulate(const Network& network, const RunOptions& options) {
  return simulation::run_to_end(simulation::Stage(network, options), options);
}

}  // namespace iabc
