#include "runtime/agreement.hpp"

#include <algorithm>
#include <cmath>

namespace iabc::runtime {

Agreement::Agreement(const Configuration& configuration, std::uint64_t period, std::uint32_t first_round)
    : configuration_(configuration),
      sender_ids_(configuration.senders.size()),
      storage_(protocol::Node<double>::storage_per_sender * sender_ids_.size()),
      received_(sender_ids_.size(), std::nan("")) {
  std::ranges::transform(configuration.senders, sender_ids_.begin(), &Peer::id);
  result_.period = period;
  make_node(std::nan(""), first_round);
}

void Agreement::make_node(double value, std::uint32_t round) {
  const protocol::RunId run{configuration_.deployment, configuration_.timetable.start_of(period())};
  node_.emplace(protocol::NodeSetup{run, configuration_.id, configuration_.faults, configuration_.rule,
                                    sender_ids_.data(), sender_ids_.size()},
                value, storage_.data(), round);
}

void Agreement::begin(const NodeResult& start) {
  const std::uint64_t own_period = period();
  result_ = start;
  result_.period = own_period;
  node_->set_value(start.input.value_or(std::nan("")));
  over_ = configuration_.timetable.rounds == 0;
}

const std::vector<double>& Agreement::finish_round() {
  const Timetable& timetable = configuration_.timetable;
  over_ = node_->round() >= timetable.slots();
  if (std::isnan(node_->value())) node_->adopt_median();
  if (node_->round() > timetable.rounds) {
    check();
    return received_;
  }
  for (std::size_t link = 0; link < received_.size(); ++link) received_[link] = node_->received(link);
  result_.local_spread = node_->assess().local_spread;
  heard_anyone_ |= node_->finish_round() < received_.size();
  return received_;
}

void Agreement::check() {
  // Nodes of the first release leave a single run before its check round, so there the last round must do.
  const bool may_have_left = !configuration_.timetable.is_periodic();
  const double local_spread = node_->assess().local_spread;
  if (may_have_left && std::isinf(local_spread)) return;
  result_.local_spread = local_spread;
  for (std::size_t link = 0; link < received_.size(); ++link) {
    if (!may_have_left || !node_->is_silent(link)) received_[link] = node_->received(link);
  }
}

void Agreement::skip_to(std::uint32_t round) { make_node(node_->value(), round); }

NodeResult Agreement::result() const {
  NodeResult result = result_;
  if (!std::isnan(node_->value())) result.value = node_->value();
  for (std::size_t link = 0; link < received_.size(); ++link) {
    if (std::isnan(received_[link])) result.silent.push_back(configuration_.senders[link].name);
  }
  if (configuration_.epsilon) {
    result.settled = result.local_spread < *configuration_.epsilon;
  } else if (std::isfinite(result.local_spread)) {
    result.settled.reset();
  }
  return result;
}

}  // namespace iabc::runtime
