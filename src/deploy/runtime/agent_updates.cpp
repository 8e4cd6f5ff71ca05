// How an agent takes up another configuration, and keeps what it knows of periods and senders.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/support/words.hpp"
#include "deploy/runtime/agent.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc::runtime {

void Agent::offer(Configuration update) {
  const auto shared = [](const Configuration& each) {
    const Timetable& times = each.timetable;
    return std::tuple(times.start_us, times.every_us, times.slot_us, times.rounds, times.check_slots,
                      each.dimensions, each.broadcasts());
  };
  if (!timetable_.is_periodic()) throw InputError("a single run keeps its configuration to the end");
  if (update.deployment != configuration_.deployment)
    throw InputError("it is from another deployment, and not from " + option::update() +
                     "; restart the node to join that one");
  if (update.id != configuration_.id || update.name != configuration_.name)
    throw InputError(fmt::format("it is for another node, called {}", quote(update.name)));
  if (shared(update) != shared(configuration_))
    throw InputError(
        "it has other periods, slots, dimensions or frames, which the other nodes would not share");
  offer_ = std::move(update);
}

void Agent::take_up_offer(std::uint64_t now_us) {
  Configuration update = std::exchange(offer_, std::nullopt).value_or(Configuration());
  std::vector<LinkHealth> health;
  for (const Peer& sender : update.senders) {
    const auto known = std::ranges::find(configuration_.senders, sender.id, &Peer::id);
    health.push_back(known != configuration_.senders.end() ? health_[known - configuration_.senders.begin()]
                                                           : LinkHealth(timetable_));
  }
  health_ = std::move(health);
  unlogged_changes_.clear();
  configuration_ = std::move(update);
  sealer_ = std::make_unique<Sealer>(configuration_);
  next_ = std::make_unique<Agreement>(configuration_, next_->period(), 1);
  transport_.take_up(configuration_);
  user_.remark(now_us, fmt::format("the new configuration is in use from period {}", next_->period()));
}

}  // namespace iabc::runtime
