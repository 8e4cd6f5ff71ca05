#include "simulate/runs/referee.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "iabc/error.hpp"
#include "simulate/adversaries/attack.hpp"
#include "simulate/rules/plain_rule.hpp"

namespace iabc::simulation {
namespace {

/// Inputs at both ends of the doubles are further apart than a double can say.
double finite_width(Range range) { return std::min(range.width(), std::numeric_limits<double>::max()); }

}  // namespace

Referee::Referee(const RunOptions& options, const Roster& roster, Rule rule, std::span<const double> inputs,
                 std::vector<NodeId> faulty_nodes)
    : options_(options),
      roster_(roster),
      trust_(options.trusted),
      window_(options.window()),
      measures_(options),
      left_out_(faulty_nodes),
      box_(options.width()),
      box_before_(options.width()) {
  result_.faulty_nodes = std::move(faulty_nodes);
  // In the record of an overloaded cluster, every node may seem to lie. They are then found round by round.
  if (has_liars_from_script(options) && missing_survivor(inputs.size() / options.width()) != nullptr)
    left_out_ = result_.faulty_nodes = {};
  if (const char* const missing = missing_survivor(inputs.size() / options.width()))
    throw InputError(missing);
  measure(inputs);
  measures_.take_inputs(inputs, left_out_);
  if (options.adversary && has_faulty_nodes(options.model) && result_.faulty_nodes.empty())
    inputs_.assign(inputs.begin(), inputs.end());
  remember(inputs);
  result_.rule = rule;
  describe_inputs(box_);
  if (options.on_round) options.on_round(0, inputs, {});
}

void Referee::remember(std::span<const double> states) {
  if (broadcasts(options_.model) || finds_liars()) states_.assign(states.begin(), states.end());
}

void Referee::describe_inputs(std::span<const Range> box) {
  result_.input_low = std::ranges::min(box, {}, &Range::low).low;
  result_.input_high = std::ranges::max(box, {}, &Range::high).high;
  result_.input_box.clear();
  for (const Range range : box.first(options_.dimensions))
    result_.input_box.push_back({range.low, range.high});
}

// Liars beyond the threat stay honest nodes with faulty links. Leaving them all out could pass for agreement.
void Referee::name_new_liars(std::span<const Fault> faults, const Network& receivers) {
  std::vector<NodeId> liars = result_.faulty_nodes;
  for (const Fault& fault : faults) {
    if (!is_faulty(fault.link.from) && !trust_.has(fault.link.from)) liars.push_back(fault.link.from);
  }
  if (liars.size() == result_.faulty_nodes.size()) return;
  std::ranges::sort(liars);
  liars.erase(std::unique(liars.begin(), liars.end()), liars.end());
  liars.swap(result_.faulty_nodes);
  if (has_too_many_faulty_nodes(receivers) || missing_survivor(receivers.node_count()) != nullptr)
    return liars.swap(result_.faulty_nodes);
  const auto box_without = [&](std::span<const double> states, const std::vector<NodeId>& dead) {
    left_out_.clear();
    std::ranges::set_union(result_.faulty_nodes, dead, std::back_inserter(left_out_));
    find_honest_box(states, left_out_, box_before_);
  };
  const std::vector<Range> window = box_before_;
  box_without(inputs_, roster_.dead_in(1));
  describe_inputs(box_before_);
  measures_.take_inputs(inputs_, left_out_);
  box_without(states_, result_.dead_nodes);
  if (options_.window() > 0) box_before_ = window;  // What it sent while honest may still arrive.
}

const char* Referee::missing_survivor(std::size_t node_count) const {
  if (result_.faulty_nodes.size() == node_count) return "at least one node must be honest";
  if (roster_.is_full()) return nullptr;
  std::array<bool, 2> survives{};
  for (NodeId node = 0; node < node_count; ++node)
    survives[roster_.is_leader(node) ? 1 : 0] |=
        !is_faulty(node) && !roster_.is_dead(node, Roster::in_the_end);
  if (roster_.leaders().empty()) return survives[0] ? nullptr : "at least one honest node must stay alive";
  if (!survives[0]) return "at least one follower must be honest and stay alive";
  return survives[1] ? nullptr : "at least one leader must be honest and stay alive";
}

// A state that no one will hear no longer counts, so a node is left out just before its first silent round.
void Referee::measure(std::span<const double> states) {
  if (roster_.has_death_in(result_.rounds + 1)) {
    result_.dead_nodes = roster_.dead_in(result_.rounds + 1);
    left_out_.clear();
    std::ranges::set_union(result_.faulty_nodes, result_.dead_nodes, std::back_inserter(left_out_));
  }
  find_honest_box(states, left_out_, box_);
  window_.widen(box_);
  range_ = box_[widest_coordinate(box_)];
  if (!roster_.leaders().empty()) result_.leader_gap = gap_to_leaders(states);
}

double Referee::gap_to_leaders(std::span<const double> states) const {
  double gap = 0;
  for (std::size_t column = 0; column < box_.size(); ++column) {
    Range led{HUGE_VAL, -HUGE_VAL};
    for (const NodeId leader : roster_.leaders()) {
      const double state = states[leader * box_.size() + column];
      if (!std::ranges::binary_search(left_out_, leader))
        led = {std::min(led.low, state), std::max(led.high, state)};
    }
    gap = std::max(gap, (led.low - box_[column].low) + (box_[column].high - led.high));
  }
  return std::min(gap, std::numeric_limits<double>::max());
}

bool Referee::wants_another_round() const {
  if (options_.cancel != nullptr && options_.cancel->load(std::memory_order_relaxed)) return false;
  if (options_.rounds) return result_.rounds < *options_.rounds;
  return result_.rounds < options_.max_rounds && !(distance_to_goal() < options_.epsilon);
}

bool Referee::is_faulty(NodeId node) const { return std::ranges::binary_search(result_.faulty_nodes, node); }

void Referee::find_violation(std::span<const double> states, bool are_measured) {
  for (std::size_t column = 0; column < box_.size() && !result_.violation; ++column) {
    const Range before = box_before_[column];
    if (are_measured && box_[column].low >= before.low && box_[column].high <= before.high) continue;
    for (NodeId node = 0; node < states.size() / box_.size() && !result_.violation; ++node) {
      const double state = states[node * box_.size() + column];
      if ((state < before.low || state > before.high) && !std::ranges::binary_search(left_out_, node))
        result_.violation = Violation{result_.rounds, node, state, before.low, before.high, column};
    }
  }
}

std::span<const Fault> Referee::sift(std::span<const Fault> faults) {
  const auto is_lie = [](const Fault& fault) { return fault.kind == Fault::Kind::faulty; };
  mistimed_.clear();
  if (std::ranges::all_of(faults, is_lie)) return faults;
  lies_.clear();
  std::ranges::partition_copy(faults, std::back_inserter(lies_), std::back_inserter(mistimed_), is_lie);
  const auto count = [&](Fault::Kind kind) {
    return std::ranges::count(mistimed_, kind, &Fault::kind) / box_.size();
  };
  result_.total_missed += count(Fault::Kind::missed);
  add({count(Fault::Kind::late), count(Fault::Kind::lost)});
  return lies_;
}

bool Referee::exceeds_timing(std::span<const Fault> faults) const {
  std::uint64_t missed = 0;
  for (std::size_t index = 0; index < faults.size() && !(mistimed_.empty() && trust_.empty());
       index += box_.size()) {
    const Fault& fault = faults[index];
    if (index > 0 && faults[index - 1].link.to != fault.link.to) missed = 0;
    if (fault.kind == Fault::Kind::late || fault.kind == Fault::Kind::lost) continue;
    if (trust_.has(fault.link.from) || (fault.kind == Fault::Kind::missed && ++missed > options_.miss))
      return true;
  }
  return false;
}

void Referee::observe(std::span<const double> states, std::span<const Fault> all_faults,
                      const std::optional<Network>& receivers, std::span<const Fault> in_use,
                      std::span<const double> ruled) {
  const std::span<const Fault> faults = sift(all_faults);
  const std::uint64_t round = ++result_.rounds;
  box_.swap(box_before_);
  const double before = distance_to_goal();
  if (finds_liars()) name_new_liars(faults, receivers.value());
  measure(states);
  result_.total_faults += faults.size() / box_.size();
  if (distance_to_goal() < before) result_.last_progress_round = round;
  std::vector<Fault> piled_up;
  if (options_.memory > 0) std::ranges::copy_if(in_use, std::back_inserter(piled_up), tells_a_value);
  if (!result_.first_excess_round && (exceeds_timing(all_faults) || exceeds_assumption(faults, receivers) ||
                                      exceeds_assumption(piled_up, receivers)))
    result_.first_excess_round = round;
  find_violation(ruled.empty() ? states : ruled, ruled.empty());
  measures_.observe(states, left_out_, box_);
  remember(states);
  if (options_.on_round) options_.on_round(round, states, all_faults);
}

bool Referee::exceeds_assumption(std::span<const Fault> faults,
                                 const std::optional<Network>& receivers) const {
  const std::size_t assumed = options_.faults * box_.size();
  if (pools_links(options_.model)) return faults.size() > assumed;
  if (has_local_links(options_.model)) {
    for (std::size_t index = assumed; index < faults.size(); ++index) {
      if (faults[index].link.to == faults[index - assumed].link.to) return true;
    }
    return false;
  }
  if (faults.empty()) return false;
  if (has_too_many_faulty_nodes(receivers.value())) return true;
  if (!std::ranges::all_of(faults, [&](const Fault& fault) { return is_faulty(fault.link.from); }))
    return true;
  // Old broadcasts differ from new ones anyway.
  for (std::size_t column = 0; broadcasts(options_.model) && options_.window() == 0 && column < box_.size();
       ++column) {
    if (is_two_faced(faults, column, receivers.value())) return true;
  }
  return false;
}

bool Referee::has_too_many_faulty_nodes(const Network& receivers) const {
  if (!has_local_nodes(options_.model)) return result_.faulty_nodes.size() > options_.faults;
  std::vector<std::uint32_t> heard(receivers.node_count());
  for (const NodeId liar : result_.faulty_nodes) {
    if (roster_.is_dead(liar, result_.rounds)) continue;
    for (const NodeId node : receivers.senders(liar)) {
      if (++heard[node] > options_.faults && listens(node)) return true;
    }
  }
  return false;
}

bool Referee::is_two_faced(std::span<const Fault> faults, std::size_t column,
                           const Network& receivers) const {
  struct Broadcast {
    double lie;
    std::ptrdiff_t honest_listeners = 0;
  };
  std::map<NodeId, Broadcast> told;
  for (std::size_t index = column; index < faults.size(); index += box_.size()) {
    const Fault& fault = faults[index];
    // A drop, a NaN or an infinity counts as each listener's own value, so it is not one lie to all.
    if (!fault.value || !protocol::is_finite(*fault.value)) return true;
    Broadcast& broadcast = told.try_emplace(fault.link.from, Broadcast{*fault.value}).first->second;
    if (broadcast.lie != *fault.value) return true;
    broadcast.honest_listeners += listens(fault.link.to) ? 1 : 0;
  }
  for (std::size_t index = column; index < mistimed_.size(); index += box_.size()) {
    const Link link = mistimed_[index].link;
    const auto found = told.find(link.from);
    if (found != told.end() && found->second.honest_listeners > 0 && listens(link.to))
      ++found->second.honest_listeners;
  }
  // A link with no fault delivers the truth.
  return std::ranges::any_of(told, [&](const auto& entry) {
    const auto& [liar, broadcast] = entry;
    return broadcast.honest_listeners > 0 && broadcast.lie != states_[liar * box_.size() + column] &&
           broadcast.honest_listeners <
               std::ranges::count_if(
                   receivers.senders(liar), [&](NodeId node) { return listens(node); });
  });
}

RunResult Referee::finish(std::vector<double> states) && {
  measures_.finish(states, left_out_, result_);
  result_.values = std::move(states);
  result_.spread = finite_width(range_);
  result_.agreed = range_.width() < options_.epsilon;
  result_.reached_leaders = result_.leader_gap && *result_.leader_gap < options_.epsilon;
  const bool complete = options_.rounds ? result_.rounds == *options_.rounds
                                        : result_.reached_goal() || result_.rounds == options_.max_rounds;
  result_.interrupted = !complete;
  return std::move(result_);
}

}  // namespace iabc::simulation
