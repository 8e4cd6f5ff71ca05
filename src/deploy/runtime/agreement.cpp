#include "deploy/runtime/agreement.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace iabc::runtime {

Agreement::Agreement(const Configuration& configuration, std::uint64_t period, std::uint32_t first_round)
    : configuration_(configuration),
      sender_ids_(configuration.senders.size()),
      value_(configuration.dimensions, std::nan("")),
      storage_(protocol::VectorNode<double>::storage_for(sender_ids_.size(), value_.size())),
      received_(sender_ids_.size() * value_.size(), std::nan("")) {
  std::ranges::transform(configuration.senders, sender_ids_.begin(), &Peer::id);
  result_.period = period;
  make_node(first_round);
}

void Agreement::make_node(std::uint32_t round) {
  const protocol::RunId run{configuration_.deployment, configuration_.timetable.start_of(period())};
  node_.emplace(protocol::NodeSetup{run, configuration_.id, configuration_.faults, configuration_.rule,
                                    sender_ids_.data(), sender_ids_.size()},
                value_.data(), value_.size(), storage_.data(), round);
}

std::size_t Agreement::encode_for(const Peer& receiver, std::uint8_t* bytes) const {
  protocol::Packet packet = node_->packet_for(receiver.id);
  packet.from += receiver.link - 1;
  return protocol::encode_vector(packet, value_.data(), value_.size(), bytes);
}

void Agreement::begin(const NodeResult& start) {
  const std::uint64_t own_period = period();
  result_ = start;
  result_.period = own_period;
  std::ranges::copy(start.input, value_.begin());
  over_ = configuration_.timetable.rounds == 0;
}

std::size_t Agreement::finish_round() {
  const Timetable& timetable = configuration_.timetable;
  over_ = node_->round() >= timetable.slots();
  if (std::isnan(value_[0])) node_->adopt_median();
  if (node_->round() > timetable.rounds) {
    check();
    return 0;
  }
  note_round();
  heard_anyone_ |= seen_.silent < sender_ids_.size();
  return node_->finish_round();
}

void Agreement::note_round() {
  for (std::size_t index = 0; index < received_.size(); ++index)
    received_[index] = node_->received(index / value_.size(), index % value_.size());
  seen_ = node_->assess();
}

bool Agreement::was_silent(std::size_t link) const {
  return std::ranges::any_of(std::span(received_).subspan(link * value_.size(), value_.size()),
                             [](double value) { return std::isnan(value); });
}

void Agreement::check() {
  const protocol::Assessment<double> by_itself = node_->assess();
  // Nodes of iabc 0.1 leave a single run before its check round, so their last values must do. The
  // node keeps any value that has come since.
  protocol::Packet last = node_->packet_for(configuration_.id);
  const bool may_be_mixed = !configuration_.timetable.is_periodic() && value_.size() == 1;
  for (std::size_t link = 0; may_be_mixed && link < received_.size(); ++link) {
    last.from = sender_ids_[link];
    last.value = received_[link];
    node_->receive(last);
  }
  note_round();
  if (std::isfinite(by_itself.local_spread)) seen_ = by_itself;
}

void Agreement::skip_to(std::uint32_t round) { make_node(round); }

NodeResult Agreement::result() const {
  NodeResult result = result_;
  result.local_spread = seen_.local_spread;
  result.value = value();
  for (std::size_t link = 0; link < sender_ids_.size(); ++link) {
    if (was_silent(link)) result.silent.push_back(configuration_.senders[link].name);
  }
  if (configuration_.epsilon) {
    result.settled = seen_.settled(*configuration_.epsilon);
  } else if (std::isfinite(result.local_spread)) {
    result.settled.reset();
  }
  return result;
}

}  // namespace iabc::runtime
