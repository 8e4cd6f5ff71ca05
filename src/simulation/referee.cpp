#include "simulation/referee.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "simulation/attack.hpp"

namespace iabc::simulation {
namespace {

/// Inputs at both ends of the doubles are further apart than a double can say.
double finite_width(Range range) { return std::min(range.width(), std::numeric_limits<double>::max()); }

}  // namespace

Referee::Referee(const RunOptions& options, Rule rule, std::span<const double> inputs,
                 std::vector<NodeId> faulty_nodes)
    : options_(options), box_(options.width()), box_before_(options.width()) {
  find_honest_box(inputs, faulty_nodes, box_);
  range_ = box_[widest_coordinate(box_)];
  if (options.model == Model::malicious) states_.assign(inputs.begin(), inputs.end());
  result_.rule = rule;
  result_.faulty_nodes = std::move(faulty_nodes);
  result_.input_low = std::ranges::min(box_, {}, &Range::low).low;
  result_.input_high = std::ranges::max(box_, {}, &Range::high).high;
  for (std::size_t column = 0; column < options.dimensions; ++column)
    result_.input_box.push_back({box_[column].low, box_[column].high});
  if (options.on_round) options.on_round(0, inputs, {});
}

bool Referee::wants_another_round() const {
  if (options_.cancel != nullptr && options_.cancel->load(std::memory_order_relaxed)) return false;
  if (options_.rounds) return result_.rounds < *options_.rounds;
  return result_.rounds < options_.max_rounds && !(range_.width() < options_.epsilon);
}

bool Referee::is_faulty(NodeId node) const { return std::ranges::binary_search(result_.faulty_nodes, node); }

void Referee::find_violation(std::span<const double> states) {
  for (std::size_t column = 0; column < box_.size() && !result_.violation; ++column) {
    const Range before = box_before_[column];
    if (box_[column].low >= before.low && box_[column].high <= before.high) continue;
    for (NodeId node = 0; node < states.size() / box_.size() && !result_.violation; ++node) {
      const double state = states[node * box_.size() + column];
      if ((state < before.low || state > before.high) && !is_faulty(node))
        result_.violation = Violation{result_.rounds, node, state, before.low, before.high, column};
    }
  }
}

void Referee::observe(std::span<const double> states, std::span<const Fault> faults,
                      const std::optional<Network>& receivers) {
  const std::uint64_t round = ++result_.rounds;
  box_.swap(box_before_);
  find_honest_box(states, result_.faulty_nodes, box_);
  const Range before = std::exchange(range_, box_[widest_coordinate(box_)]);
  result_.total_faults += faults.size() / box_.size();
  if (range_.width() < before.width()) result_.last_progress_round = round;
  if (!result_.first_excess_round && exceeds_assumption(faults, receivers))
    result_.first_excess_round = round;
  find_violation(states);
  if (options_.model == Model::malicious) states_.assign(states.begin(), states.end());
  if (options_.on_round) options_.on_round(round, states, faults);
}

bool Referee::exceeds_assumption(std::span<const Fault> faults,
                                 const std::optional<Network>& receivers) const {
  const std::size_t assumed = options_.faults * box_.size();
  if (options_.model == Model::link) return faults.size() > assumed;
  if (options_.model == Model::link_local) {
    for (std::size_t index = assumed; index < faults.size(); ++index) {
      if (faults[index].link.to == faults[index - assumed].link.to) return true;
    }
    return false;
  }
  if (faults.empty()) return false;
  if (result_.faulty_nodes.size() > options_.faults) return true;
  if (!std::ranges::all_of(faults, [&](const Fault& fault) { return is_faulty(fault.link.from); }))
    return true;
  for (std::size_t column = 0; options_.model == Model::malicious && column < box_.size(); ++column) {
    if (is_two_faced(faults, column, receivers.value())) return true;
  }
  return false;
}

bool Referee::is_two_faced(std::span<const Fault> faults, std::size_t column,
                           const Network& receivers) const {
  struct Broadcast {
    double lie;
    std::ptrdiff_t honest_listeners = 0;
  };
  std::map<NodeId, Broadcast> broadcasts;
  for (std::size_t index = column; index < faults.size(); index += box_.size()) {
    const Fault& fault = faults[index];
    // A drop, a NaN or an infinity counts as each listener's own value, so it is not one lie to all.
    if (!fault.value || !protocol::is_finite(*fault.value)) return true;
    Broadcast& broadcast = broadcasts.try_emplace(fault.link.from, Broadcast{*fault.value}).first->second;
    if (broadcast.lie != *fault.value) return true;
    broadcast.honest_listeners += is_faulty(fault.link.to) ? 0 : 1;
  }
  // A link with no fault delivers the truth.
  return std::ranges::any_of(broadcasts, [&](const auto& entry) {
    const auto& [liar, broadcast] = entry;
    return broadcast.honest_listeners > 0 && broadcast.lie != states_[liar * box_.size() + column] &&
           broadcast.honest_listeners <
               std::ranges::count_if(
                   receivers.senders(liar), [&](NodeId node) { return !is_faulty(node); });
  });
}

RunResult Referee::finish(std::vector<double> states) && {
  result_.values = std::move(states);
  result_.spread = finite_width(range_);
  result_.agreed = range_.width() < options_.epsilon;
  const bool complete = options_.rounds ? result_.rounds == *options_.rounds
                                        : result_.agreed || result_.rounds == options_.max_rounds;
  result_.interrupted = !complete;
  return std::move(result_);
}

}  // namespace iabc::simulation
