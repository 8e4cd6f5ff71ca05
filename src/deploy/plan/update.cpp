#include "deploy/plan/update.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "core/network/parallel.hpp"
#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc::planning {
namespace {

using runtime::Configuration;
using runtime::Peer;

constexpr double default_overlap_seconds = 86'400;

void sort_peers(std::vector<Peer>& peers) {
  std::ranges::sort(peers, {}, [](const Peer& peer) { return std::pair(peer.id, peer.link); });
}

}  // namespace

Update::Update(const Network& network, const DeployOptions& options)
    : network_(network),
      options_(options.update),
      old_(options.update.from),
      now_us_(now_us()),
      next_id_(old_.manifest().next_id),
      addresses_(network.node_count()) {
  if (options_.lacks_model)
    throw InputError(
        old_.path(), 0,
        fmt::format(
            "this folder does not say which threat it was checked against; give {}, and {} if it had that",
            option::model.open(), option::lose()));
  if ((options_.rotate_keys || !options_.revoke.empty()) && !old_.common().keyed)
    throw InputError(old_.path(), 0, "this deployment has no keys to replace");
  if (network.most_parallel() > id_step())
    throw InputError(old_.path(), 0,
                     fmt::format("its ids leave room for {} between two nodes; deploy afresh for more",
                                 counted(id_step(), "link")));
  const double overlap_seconds = options_.overlap_seconds.value_or(default_overlap_seconds);
  if (!(overlap_seconds >= 0 && overlap_seconds <= 1e9))
    throw InputError(option::overlap() + " is from 0 to 1,000,000,000 s");
  if (overlap_seconds > 0) overlap_ends_us_ = now_us_ + to_microseconds(overlap_seconds);
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const OldFolder::Member* const member = before_.emplace_back(old_.find(network.name(node)));
    if (next_id_ > runtime::max_wire_id - id_step())
      throw InputError(old_.path(), 0, "its ids are used up; deploy afresh");
    ids_.push_back(member != nullptr ? member->configuration.id
                                     : std::exchange(next_id_, next_id_ + id_step()));
  }
  require_known_names();
  // The first few links into a node show its addresses, which they use in turn.
  for (const auto& [name, member] : old_.members()) {
    for (const Peer& receiver : member.configuration.receivers) {
      const std::optional<NodeId> node = network.find(receiver.name);
      if (node && before_[*node] != nullptr && addresses_[*node].size() + 1 == receiver.link &&
          std::ranges::count(addresses_[*node], receiver.address) == 0)
        addresses_[*node].push_back(receiver.address);
    }
  }
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (before_[node] != nullptr && addresses_[node].empty())
      addresses_[node] = {before_[node]->configuration.listen};
  }
}

void Update::require_known_names() const {
  std::set<std::string> known;
  for (const auto& [name, member] : old_.members()) {
    known.insert(name);
    for (const Peer& receiver : member.configuration.receivers) {
      known.insert(receiver.name);
      if (receiver.changing_until_us == 0 && network_.find(receiver.name) &&
          old_.find(receiver.name) == nullptr)
        throw InputError(
            old_.path(), 0,
            fmt::format("the file of node {} is missing, and an update needs it", quote(receiver.name)));
    }
  }
  for (const std::string& name : options_.revoke) {
    if (!known.contains(name))
      throw InputError(old_.path(), 0,
                       fmt::format("it has no node {} for {}", quote(name), option::revoke()));
  }
}

bool Update::is_revoked(const std::string& name) const {
  return std::ranges::count(options_.revoke, name) > 0;
}

runtime::KnownHosts Update::known_hosts() const {
  runtime::KnownHosts known{addresses_, ids_};
  for (std::uint32_t& number : known.numbers) number /= id_step();
  return known;
}

void Update::fit(runtime::DeploymentPlan& plan) const {
  const Configuration& old = old_.common();
  const auto keep = [&](const Option& option, const auto& wanted, const auto& kept) {
    if (wanted != kept)
      throw InputError(old_.path(), 0,
                       fmt::format("{} cannot change in an update, since nodes with old and new files play "
                                   "together; leave it out, or deploy afresh",
                                   option()));
  };
  keep(option::faults, plan.faults, old.faults);
  keep(option::start, plan.timetable.start_us, old.timetable.start_us);
  keep(option::slot, plan.timetable.slot_us, old.timetable.slot_us);
  keep(option::every, plan.timetable.every_us, old.timetable.every_us);
  keep(option::rounds, plan.timetable.rounds, old.timetable.rounds);
  keep(option::confirm, plan.allowances.levels > 0, old.allowances.levels > 0);
  keep(option::check_slots, plan.timetable.check_slots, old.timetable.check_slots);
  keep(old.allowances.memory > 0 ? option::memory : option::loss, plan.allowances.memory,
       old.allowances.memory);
  keep(option::miss, plan.allowances.miss, old.allowances.miss);
  keep(option::no_keys, plan.keyed, old.keyed);
  keep(option::broadcast, plan.frame_limit > 0, old.broadcasts());
  keep(option::dimensions, plan.dimensions, old.dimensions);
  if (old.epsilon) keep(option::epsilon, plan.epsilon, old.epsilon);
  if (old.range) keep(option::range, plan.range, old.range);
  if (plan.rule != old.rule)
    throw InputError(old_.path(), 0,
                     fmt::format("its nodes use the {} rule, and this network in this {} needs {}",
                                 to_string(old.rule), option::model(), to_string(plan.rule)));
  // More levels than nodes do no harm, and spare the nodes a new file.
  plan.allowances.levels = std::max(plan.allowances.levels, old.allowances.levels);
}

const Peer* Update::old_receiver(Link link, std::uint32_t number) const {
  if (before_[link.from] == nullptr || before_[link.to] == nullptr) return nullptr;
  const std::vector<Peer>& receivers = before_[link.from]->configuration.receivers;
  const auto place = [](const Peer& peer) { return std::pair(peer.id, peer.link); };
  const auto found = std::ranges::lower_bound(receivers, std::pair(ids_[link.to], number), {}, place);
  const bool exists = found != receivers.end() && place(*found) == std::pair(ids_[link.to], number);
  return exists && found->changing_until_us == 0 ? &*found : nullptr;
}

Verdict Update::check_meanwhile(const Threat& threat, const SearchOptions& search) const {
  // Only a model with faulty nodes covers a revoked one, which some neighbours hear and others do not.
  const auto counts = [&](NodeId node) {
    return has_faulty_nodes(threat.model()) ? before_[node] != nullptr : stays(node);
  };
  std::vector<NodeId> places;
  NodeId count = 0;
  places.reserve(network_.node_count());
  for (NodeId node = 0; node < network_.node_count(); ++node) places.push_back(counts(node) ? count++ : 0);
  std::vector<Link> links;
  for (NodeId node = 0; node < network_.node_count(); ++node) {
    const auto senders = network_.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place) {
      if (counts(node) && counts(senders[place]) &&
          old_receiver({senders[place], node}, link_number(senders, place)) != nullptr)
        links.push_back({places[senders[place]], places[node]});
    }
  }
  if (count < std::uint64_t{threat.lose()} + 2) return Verdict::fails;
  const Network both(count, std::move(links), Direction::directed, {}, network_.repeats());
  return check_under(both, threat, search).verdict;
}

void Update::carry_link(Link link, Peer& receiver, Peer& sender) const {
  receiver.id = ids_[link.to];
  sender.id = ids_[link.from] + receiver.link - 1;
  const Peer* const old = stays(link.from) && stays(link.to) ? old_receiver(link, receiver.link) : nullptr;
  if (old == nullptr) {
    sender.changing_until_us = overlap_ends_us_;
    return;
  }
  if (std::ranges::count(addresses_[link.to], receiver.address) > 0) receiver.address = old->address;
  const std::vector<Peer>& old_senders = before_[link.to]->configuration.senders;
  if (const auto found = std::ranges::lower_bound(old_senders, sender.id, {}, &Peer::id);
      found != old_senders.end() && found->id == sender.id)
    sender.changing_until_us = found->changing_until_us;
  for (Peer* const end : {&receiver, &sender}) {
    if (!options_.rotate_keys) end->key = old->key;
    end->old_key = options_.rotate_keys ? old->key : old->old_key;
    end->old_key_until_us = options_.rotate_keys ? overlap_ends_us_ : old->old_key_until_us;
  }
}

/// A receiver with an older file still counts on the link.
void Update::keep_sending(NodeId node, Configuration& configuration) const {
  for (Peer receiver : before_[node]->configuration.receivers) {
    const std::optional<NodeId> target = network_.find(receiver.name);
    const bool goes_on =
        target && ids_[*target] == receiver.id && network_.multiplicity({node, *target}) >= receiver.link;
    if (receiver.changing_until_us == 0) receiver.changing_until_us = overlap_ends_us_;
    if (!goes_on && !is_revoked(receiver.name) && receiver.changing_until_us > 0)
      configuration.receivers.push_back(std::move(receiver));
  }
}

Configuration Update::without_past_overlaps(Configuration configuration) const {
  const auto is_past = [this](std::uint64_t time_us) { return time_us > 0 && time_us <= now_us_; };
  std::erase_if(configuration.receivers, [&](const Peer& peer) { return is_past(peer.changing_until_us); });
  for (std::vector<Peer>* const peers : {&configuration.senders, &configuration.receivers}) {
    for (Peer& peer : *peers) {
      if (is_past(peer.changing_until_us)) peer.changing_until_us = 0;
      if (is_past(peer.old_key_until_us)) peer.old_key_until_us = 0;
    }
    sort_peers(*peers);
  }
  if (is_past(configuration.new_until_us)) configuration.new_until_us = 0;
  return configuration;
}

void Update::carry_over(std::vector<Configuration>& configurations) const {
  // `configure` lists each node's senders in the order in which this meets them.
  std::vector<std::size_t> senders_met(configurations.size());
  for (NodeId node = 0; node < configurations.size(); ++node) {
    for (Peer& receiver : configurations[node].receivers) {
      const NodeId target = receiver.id / network_.most_parallel();
      carry_link({node, target}, receiver, configurations[target].senders.at(senders_met[target]++));
    }
  }
  for (NodeId node = 0; node < configurations.size(); ++node) {
    Configuration& configuration = configurations[node];
    configuration.deployment = old_.common().deployment;
    configuration.id = ids_[node];
    if (before_[node] != nullptr &&
        (addresses_[node].size() > 1 || addresses_[node][0] == configuration.listen))
      configuration.listen = before_[node]->configuration.listen;
    const auto steady =
        std::ranges::count_if(network_.senders(node), [this](NodeId sender) { return stays(sender); });
    if (stays(node)) {
      configuration.new_until_us = before_[node]->configuration.new_until_us;
      keep_sending(node, configuration);
    } else if (static_cast<std::uint64_t>(steady) >= senders_to_trim(configuration.faults) && steady > 0) {
      configuration.new_until_us = overlap_ends_us_;
    }
    configuration = without_past_overlaps(std::move(configuration));
  }
}

bool Update::is_unchanged(NodeId node, const Configuration& configuration) const {
  return stays(node) &&
         to_json(without_past_overlaps(before_[node]->configuration)) == to_json(configuration);
}

Rollout Update::rollout(const std::vector<Configuration>& configurations) const {
  Rollout rollout{{}, {}, {}, options_.revoke, options_.rotate_keys, std::max(overlap_ends_us_, now_us_)};
  for (NodeId node = 0; node < configurations.size(); ++node) {
    if (!is_unchanged(node, configurations[node])) rollout.changed.push_back(node);
    if (before_[node] == nullptr) rollout.added.push_back(node);
  }
  for (const auto& [name, member] : old_.members()) {
    if (!network_.find(name)) rollout.removed.push_back(name);
  }
  return rollout;
}

}  // namespace iabc::planning
