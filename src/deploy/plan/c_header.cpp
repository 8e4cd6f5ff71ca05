#include "deploy/plan/c_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <type_traits>

#include "iabc/simulate.hpp"

namespace iabc::planning {
namespace {

/// Octal escapes have a fixed length, and ? could start a trigraph.
std::string c_string(std::string_view text) {
  std::string literal = "\"";
  for (const unsigned char byte : text) {
    const bool is_plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?';
    literal += is_plain ? std::string(1, static_cast<char>(byte)) : fmt::format("\\{:03o}", byte);
  }
  return literal + '"';
}

std::string c_key(const runtime::Key& key) {
  const auto half = [&](std::size_t first) {
    return fmt::join(key.begin() + first, key.begin() + first + 16, ", ");
  };
  return fmt::format("{{{:#04x},\n      {:#04x}}}", half(0), half(16));
}

/// C has no empty arrays.
std::string c_peers(const std::string& symbol, const std::vector<runtime::Peer>& peers) {
  if (peers.empty()) return "";
  std::string lines = fmt::format("static const iabc_peer {}[] = {{\n", symbol);
  for (const runtime::Peer& peer : peers)
    lines += fmt::format(
        "    {{.name = {}, .id = {}u, .key =\n     {},\n"
        "     .old_key = {}, .old_key_until_us = {}u, .changing_until_us = {}u}},\n",
        c_string(peer.name), peer.id, c_key(peer.key),
        peer.old_key_until_us > 0 ? c_key(peer.old_key) : "{0}", peer.old_key_until_us,
        peer.changing_until_us);
  return lines + "};\n\n";
}

/// Whether a frame of the next period can count before this one has ended.
bool periods_overlap(const runtime::Configuration& node) {
  const runtime::Timetable& times = node.timetable;
  return times.is_periodic() &&
         times.every_us < times.slots() * times.slot_us + node.leeway_us() + times.slot_us;
}

}  // namespace

std::string to_c_header(const runtime::Configuration& node) {
  const std::string senders = fmt::format("iabc_senders_{}", node.id);
  const std::string receivers = fmt::format("iabc_receivers_{}", node.id);
  std::string fields;
  const auto add = [&](std::string_view name, const auto& value) {
    fields += fmt::format("    .{} = {}{},\n", name, value,
                          std::is_unsigned_v<std::decay_t<decltype(value)>> ? "u" : "");
  };
  const runtime::Timetable& times = node.timetable;
  const runtime::Allowances& allowed = node.allowances;
  std::string rule(to_string(node.rule));
  std::ranges::transform(rule, rule.begin(),
                         [](char letter) { return static_cast<char>(letter - 'a' + 'A'); });
  add("name", c_string(node.name));
  add("deployment", fmt::format("{:#018x}u", node.deployment));
  add("id", node.id);
  add("faults", node.faults);
  add("rule", "IABC_" + rule);
  add("dimensions", node.dimensions);
  add("start_us", times.start_us);
  add("slot_us", times.slot_us);
  add("every_us", times.every_us);
  add("rounds", times.rounds);
  add("check_slots", times.check_slots);
  add("memory", allowed.memory);
  add("miss", allowed.miss);
  add("lose", allowed.lose);
  add("levels", allowed.levels);
  add("epsilon", node.epsilon.value());
  add("low", node.range.value()[0]);
  add("high", node.range.value()[1]);
  add("follows_out_of_range", allowed.follows_out_of_range ? "true" : "false");
  add("frame_limit", node.frame_limit);
  add("new_until_us", node.new_until_us);
  add("senders", node.senders.empty() ? "NULL" : senders);
  add("sender_count", node.senders.size());
  add("receivers", node.receivers.empty() ? "NULL" : receivers);
  add("receiver_count", node.receivers.size());
  return fmt::format(
      R"(/* One node's configuration, from `iabc deploy`. It holds the node's keys, so keep it secret. */
#ifndef IABC_NODE_{0:016X}_{1}
#define IABC_NODE_{0:016X}_{1}

#include "iabc/iabc.h"

{2}{3}static const iabc_config iabc_config_{1} = {{
{4}}};

/* If a file includes several nodes' headers, these are the first one's. */
#ifndef IABC_CONFIG
#define IABC_CONFIG iabc_config_{1}
#define IABC_DIMENSIONS {5}
#define IABC_NODE_LENGTH IABC_LENGTH_FOR({6}, {7}, {5}, {8})
/* The longest frame that this node sends. */
#define IABC_FRAME_BYTES {9}
#endif

#endif
)",
      node.deployment, node.id, c_peers(senders, node.senders), c_peers(receivers, node.receivers), fields,
      node.dimensions, node.senders.size(), std::min<std::size_t>(node.faults, node.senders.size()),
      periods_overlap(node) ? 2 : 1, node.longest_frame());
}

}  // namespace iabc::planning
