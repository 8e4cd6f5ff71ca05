#include "deploy/plan/rehearsal.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace iabc::planning {

Rehearsal::Rehearsal(const Setting& setting, const Scenario& scenario, const protocol::Schedule& schedule,
                     std::uint64_t seed, Watch watch)
    : setting_(setting),
      scenario_(scenario),
      random_(seed, 7),
      watch_(watch),
      links_(setting.links),
      values_(scenario.inputs),
      sender_ids_(links_.size()),
      storage_(Node::storage_for(links_.size(), 1)),
      memories_(links_.size()),
      sent_((scenario.lag + std::size_t{1}) * values_.size()),
      arrivals_((scenario.lag + std::size_t{1}) * links_.size()) {
  // A link's number is its sender's id, which tells parallel links apart.
  std::iota(sender_ids_.begin(), sender_ids_.end(), 0);
  std::size_t first = 0;
  for (NodeId node = 0; node < values_.size(); first += setting.network.in_degree(node++)) {
    nodes_.emplace_back(
        protocol::NodeSetup{
            {}, 0, setting.faults, setting.rule, sender_ids_.data() + first, setting.network.in_degree(node)},
        schedule, setting.epsilon, &values_[node], 1, storage_.data() + Node::storage_for(first, 1),
        memories_.data() + first);
  }
  measure();
}

void Rehearsal::measure() {
  low_ = HUGE_VAL;
  high_ = -HUGE_VAL;
  for (NodeId node = 0; node < values_.size(); ++node) {
    if (scenario_.is_absent[node]) continue;
    low_ = std::min(low_, values_[node]);
    high_ = std::max(high_, values_[node]);
  }
}

void Rehearsal::deliver_to(NodeId receiver, std::size_t first_link) {
  constexpr double far = std::numeric_limits<double>::max();
  const std::uint32_t ring = scenario_.lag + 1;
  const std::uint32_t now = slot_ % ring;
  Node& node = nodes_[receiver];
  auto link = static_cast<std::uint32_t>(first_link);
  for (const NodeId sender : setting_.network.senders(receiver)) {
    std::uint32_t* const arrivals = &arrivals_[std::size_t{link} * ring];
    if (scenario_.lies[link]) {
      node.receive({{}, slot_, link, 0, values_[receiver] > low_ / 2 + high_ / 2 ? far : -far});
    } else if (!scenario_.is_absent[sender] && !links_[link].loses(random_)) {
      const auto then = static_cast<std::uint32_t>(now + (ring > 1 ? random_.below(ring) : 0));
      arrivals[then < ring ? then : then - ring] = slot_;
    }
    if (const std::uint32_t round = std::exchange(arrivals[now], 0); round > 0) {
      const std::uint32_t age = slot_ - round;
      protocol::Packet packet = sent_[(age <= now ? now - age : now + ring - age) * values_.size() + sender];
      packet.from = link;
      node.receive(packet);
    }
    ++link;
  }
}

void Rehearsal::play_slot() {
  watch_.spend(16 * (links_.size() + values_.size()));
  ++slot_;
  for (NodeId node = 0; node < values_.size(); ++node)
    sent_[slot_ % (scenario_.lag + 1) * values_.size() + node] = nodes_[node].packet_for(0);
  std::size_t first = 0;
  for (NodeId node = 0; node < values_.size(); first += setting_.network.in_degree(node++)) {
    if (scenario_.is_absent[node]) continue;
    deliver_to(node, first);
    if (nodes_[node].is_checking()) nodes_[node].close_slot();
    nodes_[node].open_next_slot();
  }
  measure();
}

bool Rehearsal::is_true_of_all(bool (*test)(const protocol::Judgement<double>&)) const {
  for (NodeId node = 0; node < values_.size(); ++node) {
    if (!scenario_.is_absent[node] && !test(nodes_[node].judgement())) return false;
  }
  return true;
}

bool Rehearsal::have_all_settled() const {
  return is_true_of_all([](const protocol::Judgement<double>& judgement) { return judgement.settled(); });
}

bool Rehearsal::are_all_confirmed() const {
  return is_true_of_all([](const protocol::Judgement<double>& judgement) { return judgement.confirmed; });
}

}  // namespace iabc::planning
