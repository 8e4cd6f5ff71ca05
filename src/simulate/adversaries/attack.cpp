#include "simulate/adversaries/attack.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>

#include "core/support/random.hpp"
#include "core/support/words.hpp"
#include "core/threat/trust.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

#define IABC_QUOTED(name) std::string_view(#name),
constexpr std::array names_of_attacks{IABC_ATTACKS(IABC_QUOTED)};
#undef IABC_QUOTED

}  // namespace

std::string_view to_string(Attack attack) { return names_of_attacks.at(static_cast<std::size_t>(attack)); }

Attack parse_attack(std::string_view name) {
  return static_cast<Attack>(choose("adversary", name, names_of_attacks));
}

std::vector<std::string_view> attack_names() { return {names_of_attacks.begin(), names_of_attacks.end()}; }

std::mt19937_64 RoundView::generator() const {
  return std::mt19937_64(Random(Random(seed, 7).bits(), round).bits());
}

void RoundView::broadcast(NodeId node, std::span<const double> value, std::vector<Fault>& faults) const {
  if (node >= network.node_count() || value.size() != width)
    throw InputError("a broadcast needs a node of the network, and a value for each coordinate");
  for (NodeId listener = 0; listener < network.node_count(); ++listener) {
    for (std::uint32_t number = 1; number <= network.multiplicity({node, listener}); ++number) {
      for (const double coordinate : value) faults.push_back({{node, listener}, coordinate, number});
    }
  }
}

namespace {

struct ScriptPlayer {
  std::shared_ptr<const std::vector<ScriptedFault>> script;
  bool has_named_liars = false;

  void operator()(const RoundView& view, std::vector<Fault>& faults) const {
    auto entry = std::ranges::lower_bound(*script, view.round, {}, &ScriptedFault::round);
    for (; entry != script->end() && entry->round == view.round; ++entry) faults.push_back(entry->fault);
  }
};

}  // namespace

Adversary scripted_adversary(std::vector<ScriptedFault> script) {
  std::ranges::stable_sort(script, {}, &ScriptedFault::round);
  return ScriptPlayer{std::make_shared<const std::vector<ScriptedFault>>(std::move(script))};
}

void use_script(RunOptions& options, std::vector<ScriptedFault> script) {
  const bool names_liars = options.faulty_nodes.empty() && has_faulty_nodes(options.model);
  const Trust trust(options.trusted);
  for (const auto& [round, fault] : script) {
    if (names_liars && fault.kind == Fault::Kind::faulty && !trust.has(fault.link.from))
      options.faulty_nodes.push_back(fault.link.from);
  }
  options.adversary = scripted_adversary(std::move(script));
  options.adversary.target<ScriptPlayer>()->has_named_liars = names_liars;
}

namespace simulation {

bool has_liars_from_script(const RunOptions& options) {
  const auto* const player = options.adversary.target<ScriptPlayer>();
  return player != nullptr && player->has_named_liars;
}

std::string_view adversary_name(const RunOptions& options) {
  if (!options.adversary) return to_string(options.attack);
  return options.adversary.target<ScriptPlayer>() != nullptr ? "script" : "function";
}

double far_lie(Range inputs, bool upwards) {
  constexpr double largest = std::numeric_limits<double>::max();
  const double reach = 100 * (inputs.width() > 0 ? inputs.width() : std::max(1.0, std::abs(inputs.low)));
  return upwards ? std::min(inputs.high + reach, largest) : std::max(inputs.low - reach, -largest);
}

Fault Scene::far_lie_on(Link link, bool upwards, std::uint64_t round) const {
  const bool is_late = broadcasts(model) && lag > 0 && upwards != (round % 2 == 1);
  return {link, far_lie(inputs, upwards), 1, Fault::Kind::faulty, is_late ? 1U : 0U};
}

Range honest_range(std::span<const double> states, std::span<const NodeId> faulty_nodes) {
  Range range{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
  std::size_t begin = 0;
  const auto include_up_to = [&](std::size_t end) {
    if (begin < end) {
      const Range part = range_of(states.subspan(begin, end - begin));
      range = {std::min(range.low, part.low), std::max(range.high, part.high)};
    }
    begin = end + 1;
  };
  for (const NodeId node : faulty_nodes) include_up_to(node);
  include_up_to(states.size());
  return range;
}

void find_honest_box(std::span<const double> states, std::span<const NodeId> faulty_nodes,
                     std::span<Range> box) {
  if (box.size() == 1) {
    box[0] = honest_range(states, faulty_nodes);
    return;
  }
  std::ranges::fill(box, Range{HUGE_VAL, -HUGE_VAL});
  for (NodeId node = 0; node < states.size() / box.size(); ++node) {
    if (std::ranges::binary_search(faulty_nodes, node)) continue;
    const double* value = &states[node * box.size()];
    for (Range& range : box) {
      range = {std::min(range.low, *value + 0.0), std::max(range.high, *value + 0.0)};
      ++value;
    }
  }
}

std::size_t widest_coordinate(std::span<const Range> box) {
  return static_cast<std::size_t>(std::ranges::max_element(box, {}, &Range::width) - box.begin());
}

std::optional<double> outward_lie(const Target& target, Random& /*random*/) {
  return far_lie(target.inputs, target.is_high());
}

const AttackEntry attacks::none{.story = "Nothing attacks this run."};

const AttackEntry& entry_of(Attack attack) {
#define IABC_ADDRESS(name) &attacks::name,
  static constexpr std::array entries{IABC_ATTACKS(IABC_ADDRESS)};
#undef IABC_ADDRESS
  return *entries.at(static_cast<std::size_t>(attack));
}

}  // namespace simulation
}  // namespace iabc
