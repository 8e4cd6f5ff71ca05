#include "check/verifier/windows.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "core/network/degrees.hpp"
#include "core/network/sliding_window.hpp"
#include "core/support/random.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

std::uint64_t hash_of_links(const Network& network) {
  std::uint64_t hash = 0;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    for (const NodeId sender : network.senders(node))
      hash = Random::mix(hash + (std::uint64_t{node} << 32U) + sender + 1);
  }
  return hash;
}

}  // namespace

std::optional<std::string> repeating_objection(const Threat& threat, const Repetition& repetition) {
  if (!threat.leaders().empty()) return option::repeating() + " is about agreement, and not about leaders";
  if (const Trimming trimming = trimming_of(repetition.rule.value_or(Rule::wmsr));
      trimming != Trimming::extremes && trimming != Trimming::beyond_own)
    return fmt::format("no condition is known for that rule; use {} or {}", option::rule("trimmed"),
                       option::rule("wmsr"));
  if (repetition.memory.value_or(0) == 0) return std::nullopt;
  if (threat.miss() > 0)
    return fmt::format(
        "no exact condition is known for {} with {}, since memory fills in for a missed message; "
        "leave out either",
        option::memory(), option::miss());
  const Model model = threat.condition();
  if (threat.faults() == 0 || (has_faulty_nodes(model) && !broadcasts(model))) return std::nullopt;
  return fmt::format(
      "no exact condition is known for {} in the {} model, since {}; the nearest that has one is {}",
      option::memory(), to_string(model),
      broadcasts(model) ? "listeners remember different broadcasts"
                        : "lies on different links pile up in memory",
      option::model(has_local_links(model) ? "node-local" : "node"));
}

void require_exact_condition(const Threat& threat, const Repetition& repetition) {
  if (const auto objection = repeating_objection(threat, repetition)) throw InputError(*objection);
}

Windows::Windows(const Snapshots& snapshots, std::uint32_t memory, Model model, Watch watch)
    : merged_(snapshots.nodes().network), memory_(memory) {
  SlidingWindow window(memory);
  SlidingWindow ever(~std::uint64_t{0});
  // The first window has the last snapshots too, from the time before.
  std::uint64_t left = snapshots.size();
  for (const Snapshots::Cursor next = snapshots.cursor(); memory > 0 && left > 0; --left) {
    const std::optional<Network> snapshot = next();
    if (!snapshot) break;
    watch.spend(64 * (snapshot->link_count() + snapshot->node_count()));
    if (left <= memory) window.advance(*snapshot);
  }
  std::unordered_multimap<std::uint64_t, std::size_t> known;
  const Snapshots::Cursor next = snapshots.cursor();
  while (const std::optional<Network> snapshot = next()) {
    const Network whole = memory > 0 ? window.advance(*snapshot) : *snapshot;
    const Network& links = links_that_count(whole, model);
    watch.spend(64 * (links.link_count() + merged_.link_count() + links.node_count()));
    const std::uint64_t hash = hash_of_links(links);
    const auto [first, last] = known.equal_range(hash);
    if (std::any_of(first, last,
                    [&](const auto& entry) { return have_same_links(windows_[entry.second], links); }))
      continue;
    known.emplace(hash, windows_.size());
    windows_.emplace_back(links).set_origin(snapshot->origin());
    merged_ = ever.advance(links);
  }
  merged_.set_origin(snapshots.nodes().network.origin());
}

std::optional<std::string> Windows::find_flaw(const Witness& witness, const Threat& threat, Rule rule) const {
  for (const Network& window : windows_) {
    if (const auto flaw = flaw_in(window, witness, threat, rule))
      return fmt::format("at time {}, {}", window.origin().time.value_or(Moment()).text, *flaw);
  }
  return std::nullopt;
}

std::optional<std::string> find_repeating_flaw(const Snapshots& snapshots, const Witness& witness,
                                               const Threat& threat, const Repetition& repetition) {
  require_exact_condition(threat, repetition);
  const Windows windows(snapshots, repetition.memory.value_or(0), threat.model());
  return windows.find_flaw(witness, threat, windows.rule_for(threat, repetition));
}

}  // namespace iabc
