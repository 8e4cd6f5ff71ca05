#include "deploy/runtime/agreement.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace iabc::runtime {

Agreement::Agreement(const Configuration& configuration, std::uint64_t period, std::uint32_t first_round)
    : configuration_(configuration),
      sender_ids_(configuration.senders.size()),
      value_(configuration.dimensions, std::nan("")),
      storage_(protocol::PeriodNode<double>::storage_for(sender_ids_.size(), value_.size())),
      links_(sender_ids_.size()),
      node_({{configuration.deployment, configuration.timetable.start_of(period)},
             configuration.id,
             configuration.faults,
             configuration.rule,
             sender_ids_.data(),
             sender_ids_.size()},
            configuration.schedule(), configuration.epsilon.value_or(HUGE_VAL), value_.data(), value_.size(),
            storage_.data(), links_.data(), first_round),
      received_(sender_ids_.size() * value_.size(), std::nan("")),
      sent_in_(sender_ids_.size()),
      tallies_(sender_ids_.size()),
      judgement_(node_.judgement()) {
  std::ranges::transform(configuration.senders, sender_ids_.begin(), &Peer::id);
  result_.period = period;
  for (std::size_t link = 0; link < links_.size(); ++link)
    links_[link].is_new =
        configuration.timetable.start_of(period) < configuration.senders[link].changing_until_us;
}

protocol::Reception Agreement::receive(const protocol::VectorPacket& packet) {
  const protocol::Reception reception = node_.receive_vector(packet);
  if (reception != protocol::Reception::accepted && reception != protocol::Reception::old_round)
    return reception;
  Tally& tally = tallies_[node_.link_from(packet.from)];
  tally.arrivals.add(packet.round, node_.round());
  if (const auto& range = configuration_.range) {
    for (std::size_t column = 0; column < packet.dimensions; ++column)
      tally.out_of_range |=
          packet.coordinate(column) < (*range)[0] || packet.coordinate(column) > (*range)[1];
  }
  return reception;
}

std::size_t Agreement::encode_for(const Peer& receiver, std::uint8_t* bytes) const {
  protocol::Packet packet = node_.packet_for(receiver.id);
  packet.from += receiver.link - 1;
  return protocol::encode_vector(packet, value_.data(), value_.size(), bytes);
}

void Agreement::begin(const NodeResult& start) {
  const std::uint64_t own_period = period();
  result_ = start;
  result_.period = own_period;
  std::ranges::copy(start.input, value_.begin());
}

std::size_t Agreement::finish_slot() {
  node_.close_slot();
  judgement_ = node_.judgement();
  if (node_.is_checking() && configuration_.is_plain() && !configuration_.timetable.is_periodic() &&
      value_.size() == 1)
    fill_in_for_early_leavers();
  std::size_t silent = 0;
  for (std::size_t link = 0; link < links_.size(); ++link) {
    double distance = 0;
    for (std::size_t column = 0; column < value_.size(); ++column) {
      received_[link * value_.size() + column] = node_.received(link, column);
      distance = std::max(distance, std::abs(node_.received(link, column) - value_[column]));
    }
    tallies_[link].distance.reset();
    if (node_.has_value() && !node_.is_silent(link))
      tallies_[link].distance = std::min(distance, std::numeric_limits<double>::max());
    sent_in_[link] = std::max(sent_in_[link], links_[link].held);
    silent += node_.is_silent(link) ? 1 : 0;
  }
  node_.open_next_slot();
  ++slots_played_;
  return silent;
}

bool Agreement::was_silent(std::size_t link) const {
  return std::ranges::any_of(std::span(received_).subspan(link * value_.size(), value_.size()),
                             [](double value) { return std::isnan(value); });
}

// Nodes of iabc 0.1 leave a single run before its check round, so their last values must do. The node keeps
// any value that has come since.
void Agreement::fill_in_for_early_leavers() {
  protocol::Packet last = node_.packet_for(configuration_.id);
  for (std::size_t link = 0; link < received_.size(); ++link) {
    last.from = sender_ids_[link];
    last.value = received_[link];
    node_.receive(last);
  }
  if (std::isfinite(judgement_.local_spread) || !node_.has_value()) return;
  node_.close_slot();
  judgement_ = node_.judgement();
}

NodeResult Agreement::result() const {
  NodeResult result = result_;
  result.local_spread = judgement_.local_spread;
  result.value = value();
  for (std::size_t link = 0; link < links_.size(); ++link) {
    const std::string& name = configuration_.senders[link].name;
    if (was_silent(link)) result.silent.push_back(name);
    if (links_[link].standing == protocol::Standing::excused) result.excused.push_back(name);
    const Tally& tally = tallies_[link];
    const double delivery = std::min(tally.arrivals.count() / std::max<double>(slots_played_, 1), 1.0);
    // Four digits keep the line short. Rounding up leaves 0 for a sender that was never heard.
    result.senders.push_back({name, std::abs(std::ceil(1e4 * delivery - 1e-9)) / 1e4, tally.arrivals.late(),
                              tally.distance, tally.out_of_range});
  }
  result.settled = judgement_.settled();
  if (!configuration_.epsilon && judgement_.settled()) result.settled.reset();
  result.cause = judgement_.cause;
  if (configuration_.allowances.levels > 0) result.confirmed = judgement_.confirmed;
  return result;
}

}  // namespace iabc::runtime
