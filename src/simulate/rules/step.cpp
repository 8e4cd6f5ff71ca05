#include "iabc/step.hpp"

#include "core/network/degrees.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "simulate/rules/plain_rule.hpp"
#include "simulate/rules/tiles.hpp"

namespace iabc {
namespace simulation {
namespace {

/// See protocol/rule.hpp.
constexpr std::size_t most_float_senders = 2048;

template <class Real>
void take_step(const Network& network, std::span<const Real> states, std::span<Real> next,
               std::uint32_t faults, const StepOptions& options) {
  const std::size_t size = network.node_count();
  if (size == 0) throw InputError("the network has no nodes");
  if (states.empty() || states.size() % size != 0)
    throw InputError("every node needs equally many values, and at least one");
  if (next.size() != states.size()) throw InputError("the next states need as much room as the present ones");
  const std::less<const Real*> before;
  if (before(states.data(), next.data() + next.size()) && before(next.data(), states.data() + states.size()))
    throw InputError("the next states may not overlap the present ones");
  const Rule named = options.tuning.has_function() ? Rule::function : options.rule;
  if (std::is_same_v<Real, float> && entry_of(named).trims() &&
      in_degree_extremes(network).greatest > most_float_senders)
    throw InputError(
        "with over 2,048 senders at a node, rounding in 32 bits could leave the range; use 64 bits");
  validate_rule(network, named, states.size() / size, options.tuning);
  RuleInUse rule(network, entry_of(named), faults, options.tuning);
  rule.round = options.round;
  if (!options.trusted.empty() && !rule.entry().trims())
    throw InputError("only the rules that trim have a use for " + option::trusted());
  std::vector<Fault> lies(options.lies.begin(), options.lies.end());
  if (std::ranges::count(lies, Fault::Kind::late, &Fault::kind) > 0)
    throw InputError("one step has no earlier states, so give a late value as a lie");
  if (std::ranges::any_of(options.trusted, [&](NodeId node) { return node >= size; }))
    throw InputError("a trusted node is not a node of the network");
  const Trust trust(options.trusted);
  PlainRule<Real> plain(rule, states.size() / size);
  if (named == Rule::function) return plain.apply_to_all(lies, states.data(), next.data());
  Workers workers(options.threads);
  advance_vectors(rule, states, next, workers);
  plain.heed(trust);
  for (NodeId node = 0; !trust.empty() && node < size; ++node) {
    if (trust.has_any(network.senders(node)))
      plain.update(node, 0, states.size() / size, states.data(), {}, next.data());
  }
  plain.apply(lies, states.data(), next.data());
}

}  // namespace
}  // namespace simulation

void step(const Network& network, std::span<const double> states, std::span<double> next,
          std::uint32_t faults, const StepOptions& options) {
  simulation::take_step(network, states, next, faults, options);
}

void step(const Network& network, std::span<const float> states, std::span<float> next, std::uint32_t faults,
          const StepOptions& options) {
  simulation::take_step(network, states, next, faults, options);
}

}  // namespace iabc
