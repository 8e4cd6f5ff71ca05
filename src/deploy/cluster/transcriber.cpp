#include "deploy/cluster/transcriber.hpp"

#include <algorithm>
#include <cmath>

#include "core/network/parallel.hpp"

namespace iabc::cluster {
namespace {

void append_values(std::vector<Fault>& faults, Fault fault, std::span<const double> values) {
  for (const double value : values) {
    fault.value = std::isnan(value) ? std::nullopt : std::optional(value);
    faults.push_back(fault);
  }
}

}  // namespace

Transcriber::Transcriber(const Network& network, const simulation::Roster& roster, const RunOptions& run)
    : network_(network), roster_(roster), run_(run), memories_(network.link_count()) {}

void Transcriber::expect(std::uint64_t round, std::span<const Fault> planned) {
  for (const Fault& fault : planned) {
    if (!fault.value && fault.kind != Fault::Kind::late)
      withheld_[{round, fault.link, fault.number}] = fault.kind;
  }
}

void Transcriber::begin_round(const std::vector<double>& states) {
  ++round_;
  history_.push_front(states);
  if (history_.size() > run_.window() + 1) history_.pop_back();
  withheld_.erase(withheld_.begin(), withheld_.lower_bound({round_, {0, 0}, 0}));
  next_link_ = 0;
  faults_.clear();
  lies_in_use_.clear();
}

std::span<const double> Transcriber::state_of(NodeId node, std::uint64_t age) const {
  return std::span(history_.at(age)).subspan(node * run_.width(), run_.width());
}

void Transcriber::add(NodeId node, const runtime::NodeEvent* played) {
  const auto senders = network_.senders(node);
  const std::vector<double> nothing(run_.width(), std::nan(""));
  for (std::size_t place = 0; place < senders.size(); ++place) {
    Memory& memory = memories_[next_link_++];
    if (roster_.is_still(node, round_)) continue;
    const Fault fault{{senders[place], node}, std::nullopt, link_number(senders, place)};
    played != nullptr
        ? add_link(fault, std::span(played->received).subspan(place * run_.width(), run_.width()),
                   played->sent_in[place], memory)
        : add_link(fault, nothing, round_, memory);
  }
}

void Transcriber::add_silence(Fault fault) {
  if (!roster_.carries(fault.link, round_)) return;
  // To nodes with no memory, a packet that is lost is one of the f faults.
  fault.kind = run_.window() > 0 ? Fault::Kind::lost : Fault::Kind::faulty;
  if (const auto planned = withheld_.find({round_, fault.link, fault.number}); planned != withheld_.end())
    fault.kind = planned->second;
  faults_.insert(faults_.end(), run_.width(), fault);
}

void Transcriber::add_link(Fault fault, std::span<const double> value, std::uint64_t sent_in,
                           Memory& memory) {
  const bool is_remembered = memory.kept_until >= round_;
  if (std::ranges::all_of(value, [](double each) { return std::isnan(each); })) {
    if (!is_remembered) return add_silence(fault);
    // The node was held up, and has forgotten it. Its own value, at the greatest age, has the same effect.
    fault.age = static_cast<std::uint32_t>(run_.window());
    memory = {};
    return append_values(faults_, fault, state_of(fault.link.to, 0));
  }
  fault.age = static_cast<std::uint32_t>(round_ - std::min(sent_in, round_));
  const bool is_true = std::ranges::equal(value, state_of(fault.link.from, fault.age));
  if (!is_true) append_values(lies_in_use_, fault, value);
  if (is_remembered && sent_in == memory.sent_in) return add_silence(fault);
  memory = {sent_in, round_ + run_.memory - (fault.age - std::min(fault.age, run_.lag))};
  if (!is_true) return append_values(faults_, fault, value);
  fault.kind = Fault::Kind::late;
  if (fault.age > 0) faults_.insert(faults_.end(), run_.width(), fault);
}

}  // namespace iabc::cluster
