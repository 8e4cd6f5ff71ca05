#include "deploy/plan/budget.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "iabc/protocol/frame.hpp"

namespace iabc::planning {
namespace {

Budget budget_of_node(const runtime::Configuration& node) {
  const std::size_t receivers = node.receivers.size();
  if (receivers == 0) return {};
  const bool has_old_keys = std::ranges::any_of(
      node.receivers, [](const runtime::Peer& peer) { return peer.old_key_until_us > 0; });
  if (!node.broadcasts()) {
    const std::size_t size =
        protocol::packet_size_for(node.dimensions) + (node.keyed ? protocol::tag_size : 0);
    return {receivers, receivers * size, static_cast<std::uint32_t>(size), has_old_keys};
  }
  const std::size_t tags = protocol::tags_in(node.frame_limit, node.dimensions);
  const std::size_t frames = (receivers + tags - 1) / tags;
  return {frames,
          frames * protocol::frame_size_for(node.dimensions, 0) + receivers * protocol::short_tag_size,
          node.longest_frame(), has_old_keys};
}

Airtime airtime_of(const Network& network, const std::vector<std::uint64_t>& bytes, double bit_rate) {
  NodeId busiest = 0;
  std::uint64_t most = 0;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    std::uint64_t around = bytes[node];
    for (const NodeId sender : network.simple().senders(node)) around += bytes[sender];
    if (around > most) busiest = node;
    most = std::max(most, around);
  }
  const auto seconds = [&](std::uint64_t count) { return 8 * static_cast<double>(count) / bit_rate; };
  return {busiest, seconds(most), seconds(std::ranges::max(bytes))};
}

}  // namespace

std::uint32_t checked_frame_limit(const Network& network, const DeployOptions& options) {
  const RadioOptions& radio = options.radio;
  if (radio.bit_rate && !(*radio.bit_rate >= 1 && std::isfinite(*radio.bit_rate)))
    throw InputError(option::bit_rate() + " is in bits a second, such as 250000, and at least 1");
  if (!radio.bit_rate && radio.frame_overhead != RadioOptions().frame_overhead)
    throw InputError(fmt::format("{} counts towards the airtime, which needs {}", option::frame_overhead(),
                                 option::bit_rate.open()));
  if (!radio.sends_frames()) {
    if (!radio.frame_limit) return 0;
    throw InputError(
        fmt::format("only frames can be split, so {} needs {}", option::frame_limit(), option::broadcast()));
  }
  const std::string asked = radio.broadcast ? option::broadcast() : option::firmware();
  if (!options.keyed)
    throw InputError(
        fmt::format("{} needs keys: only its tags tie a frame to its deployment and period", asked));
  if (network.has_parallel_links())
    throw InputError(fmt::format("{} sends one frame to each neighbour, so it has no parallel links", asked));
  if (network.node_count() > protocol::max_frame_id + 1)
    throw InputError(fmt::format("{} is limited to {}", asked, counted(protocol::max_frame_id + 1, "node")));
  const std::uint32_t limit = radio.frame_limit.value_or(protocol::max_frame_size);
  runtime::validate_frame_limit(limit, options.dimensions);
  return limit;
}

Budget budget_of(const Network& network, const std::vector<runtime::Configuration>& configurations,
                 const RadioOptions& radio) {
  Budget all;
  std::vector<std::uint64_t> on_air;
  for (const runtime::Configuration& configuration : configurations) {
    const Budget own = budget_of_node(configuration);
    all = {all.frames + own.frames, all.bytes + own.bytes, std::max(all.longest_frame, own.longest_frame),
           all.has_old_keys || own.has_old_keys};
    on_air.push_back(own.bytes + own.frames * radio.frame_overhead);
  }
  if (radio.bit_rate) all.airtime = airtime_of(network, on_air, *radio.bit_rate);
  return all;
}

void require_airtime(const Network& network, const Budget& budget, const runtime::Timetable& timetable,
                     const DeployOptions& options) {
  if (!budget.airtime || options.force) return;
  const double needed_ms = 1000 * budget.airtime->seconds * (budget.has_old_keys ? 2 : 1);
  if (needed_ms <= options.question.slot_ms) return;
  const std::string cause = fmt::format(
      "a slot of {:g} ms is too short: node {} and its senders are on the air for {}{:.1f} ms in each",
      options.question.slot_ms, quote(network.name(budget.airtime->busiest)),
      budget.has_old_keys ? "up to " : "", needed_ms);
  const double slot_ms = std::ceil(needed_ms);
  const double period_seconds = std::ceil(slot_ms * timetable.slots() / 1000);
  const bool period_fits =
      !timetable.is_periodic() || slot_ms * timetable.slots() <= 1000 * to_seconds(timetable.every_us);
  const std::string longer =
      option::slot(slot_ms) + (period_fits ? "" : " and " + option::every(period_seconds));
  if (options.update.from.empty())
    throw InputError(
        fmt::format("{}. Use {} or more{}", cause, longer,
                    options.radio.sends_frames() ? "" : ", or send less with " + option::broadcast()));
  throw InputError(
      options.update.from, 0,
      fmt::format("{}{}. An update keeps the slot; deploy afresh with {} or more, or accept that with {}",
                  cause, budget.has_old_keys ? " while old keys count" : "", longer, option::force()));
}

}  // namespace iabc::planning
