#include "simulate/rounds/planner.hpp"

#include <algorithm>
#include <cmath>

#include "core/network/parallel.hpp"
#include "simulate/runs/run.hpp"

namespace iabc::analysis {
namespace {

constexpr std::size_t most_remembered_bytes = 32 << 20;
/// The newest run's weight in the average. Plans that follow it alone swing from one split to another.
constexpr double newest_share = 0.3;

struct Heard {
  double value;
  /// Whose state it follows. A lie that is kept is taken to follow the listener's.
  NodeId source;
};

/// Equal values share their weight, since any of them might have been the one that was kept.
void credit_kept(std::span<const Heard> sorted, std::size_t first, std::size_t end, double weight,
                 std::vector<double>& before) {
  for (std::size_t tie = 0, next = 0; tie < end; tie = next) {
    while (next < sorted.size() && sorted[next].value == sorted[tie].value) ++next;
    if (next <= first) continue;
    const double share = weight * static_cast<double>(std::min(next, end) - std::max(tie, first)) /
                         static_cast<double>(next - tie);
    for (const Heard& heard : sorted.subspan(tie, next - tie)) before[heard.source] += share;
  }
}

void scale_to_one(std::vector<double>& derivative) {
  double total = 0;
  for (const double part : derivative) total += std::abs(part);
  for (double& part : derivative) part = total > 0 ? part / total : 0;
}

}  // namespace

void Planner::observe(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults) {
  if (round == 0) {
    rounds_.clear();
    remembered_bytes_ = 0;
  }
  remembered_bytes_ += states.size_bytes() + faults.size_bytes() + sizeof(Round);
  if (remembered_bytes_ <= most_remembered_bytes)
    rounds_.push_back({{faults.begin(), faults.end()}, {states.begin(), states.end()}});
}

std::vector<double> Planner::final_derivative(std::span<const NodeId> left_out) const {
  const std::vector<double>& states = rounds_.back().states;
  const simulation::Range range = simulation::honest_range(states, left_out);
  std::vector<double> derivative(states.size());
  for (const auto& [end, sign] : {std::pair(range.low, -1.0), {range.high, 1.0}}) {
    const auto ties = static_cast<double>(std::ranges::count(states, end));
    for (NodeId node = 0; node < states.size(); ++node)
      derivative[node] += states[node] == end ? sign / ties : 0;
  }
  for (const NodeId node : left_out) derivative[node] = 0;
  return derivative;
}

std::vector<double> Planner::carry_back(std::size_t round, const std::vector<double>& after, Rule rule,
                                        const simulation::Roster& roster) const {
  const std::vector<double>& states = rounds_[round - 1].states;
  std::vector<double> before(states.size());
  std::vector<Heard> heard;
  auto fault = rounds_[round].faults.begin();
  for (NodeId node = 0; node < states.size(); ++node) {
    heard.clear();
    const auto senders = network_.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place) {
      const NodeId sender = roster.is_dead(senders[place], round) ? node : senders[place];
      const bool lies = fault != rounds_[round].faults.end() && fault->link == Link{sender, node} &&
                        fault->number == link_number(senders, place);
      heard.push_back(lies ? Heard{(fault++)->value.value_or(states[node]), node}
                           : Heard{states[sender], sender});
    }
    if (after[node] == 0) continue;
    std::ranges::sort(heard, {}, &Heard::value);
    const auto trimmed = [&](auto is_beyond) {
      const auto most = trimming_of(rule) == Trimming::beyond_own
                            ? std::ranges::count_if(heard, is_beyond, &Heard::value)
                            : std::ssize(heard);
      return std::min<std::size_t>(most, question_.faults);
    };
    const std::size_t first = trimmed([&](double value) { return value < states[node]; });
    const std::size_t end =
        std::max(first, heard.size() - trimmed([&](double value) { return value > states[node]; }));
    const double weight = after[node] / static_cast<double>(end - first + 1);
    before[node] += weight;
    credit_kept(heard, first, end, weight, before);
  }
  return before;
}

bool Planner::plan(RunOptions& options) {
  if (rounds_.size() < 2 || remembered_bytes_ > most_remembered_bytes) return false;
  const Rule rule = simulation::rule_of(network_, options);
  const simulation::Roster roster(network_, options);
  std::vector<NodeId> left_out;
  std::ranges::set_union(options.faulty_nodes, roster.dead_in(1), std::back_inserter(left_out));
  const std::size_t known = worths_.size();
  worths_.resize(rounds_.size());
  std::vector<double> derivative = final_derivative(left_out);
  for (std::size_t round = rounds_.size(); round-- > 0;) {
    scale_to_one(derivative);
    if (round >= known) worths_[round] = derivative;
    for (NodeId node = 0; node < derivative.size(); ++node)
      worths_[round][node] += newest_share * (derivative[node] - worths_[round][node]);
    if (round > 0) derivative = carry_back(round, derivative, rule, roster);
  }
  for (NodeId node = 0; node < derivative.size(); ++node) {
    if (worths_[0][node] != 0) options.inputs[node] = worths_[0][node] > 0 ? question_.high : question_.low;
  }
  options.adversary = simulation::planned_attack(options, rule, {worths_.begin() + 1, worths_.end()});
  return true;
}

}  // namespace iabc::analysis
