#include "deploy/runtime/configuration.hpp"

#include <fmt/format.h>
#include <sodium.h>

#include <algorithm>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "files/stored/versioned.hpp"
#include "iabc/error.hpp"
#include "iabc/protocol/frame.hpp"
#include "iabc/simulate.hpp"

namespace iabc::runtime {
namespace {

class ConfigurationReader {
 public:
  explicit ConfigurationReader(const Text& text)
      : text_(text), document_(stored::parse_versioned(text_, "a node's configuration", 4)) {}

  Configuration read(bool wants_keys) const {
    Configuration configuration;
    const std::uint64_t version = whole(document_, "version", 4);
    const bool extended = version >= 2;
    const bool periodic =
        extended && (document_.contains("every_us") || (version == 2 && !document_.contains("dimensions")));
    std::array<std::uint8_t, 8> deployment{};
    hex(document_, "deployment", deployment);
    configuration.deployment = protocol::detail::get(deployment.data(), deployment.size());
    configuration.name = words(document_, "name");
    configuration.id = small(document_, "id");
    configuration.faults = small(document_, "faults");
    blame("rule", [&] { configuration.rule = rule_for_real_nodes(parse_rule(words(document_, "rule"))); });
    configuration.listen = address(document_, "listen");
    configuration.timetable = {whole(document_, "start_us", ~std::uint64_t{0}),
                               whole(document_, "slot_us", ~std::uint64_t{0}), small(document_, "rounds")};
    blame("slot_us", [&] { validate_times(configuration.timetable); });
    if (document_.contains("check_round"))
      configuration.timetable.check_slots = is_true("check_round") ? 1 : 0;
    if (version >= 4) read_allowances(configuration);
    if (periodic) configuration.timetable.every_us = read_period(configuration.timetable);
    for (const char* const key : {"every_us", "dimensions"}) {
      if (!extended && document_.contains(key)) fail(key, "needs version 2");
    }
    if (document_.contains("dimensions")) configuration.dimensions = small(document_, "dimensions");
    blame("dimensions", [&] { validate_dimensions(configuration.dimensions); });
    if (periodic || configuration.allowances.levels > 0 || document_.contains("epsilon"))
      configuration.epsilon = read_epsilon();
    if (configuration.allowances.follows_out_of_range || document_.contains("range"))
      configuration.range = read_range();
    configuration.keyed = wants_keys && is_true("keys");
    configuration.new_until_us = time_or_0(document_, "new_until_us");
    for (const auto& [key, peers] :
         {std::pair("senders", &configuration.senders), {"receivers", &configuration.receivers}}) {
      for (const Json& entry : field(document_, key, &Json::is_array, "a list")) {
        Peer& peer = peers->emplace_back(Peer{words(entry, "name"), small(entry, "id"), {}, {}});
        if (peers == &configuration.receivers) peer.address = address(entry, "address");
        if (configuration.keyed) hex(entry, "key", peer.key);
        if (peers == &configuration.receivers && version >= 3) peer.link = read_link(entry, configuration.id);
        peer.changing_until_us =
            time_or_0(entry, peers == &configuration.senders ? "new_until_us" : "until_us");
        if (version >= 4 && configuration.keyed) peer.old_key_until_us = time_or_0(entry, "old_key_until_us");
        if (peer.old_key_until_us > 0) hex(entry, "old_key", peer.old_key);
      }
      const auto place = [](const Peer& peer) { return std::pair(peer.id, peer.link); };
      std::ranges::sort(*peers, {}, place);
      if (std::ranges::adjacent_find(*peers, {}, place) != peers->end()) fail(key, "lists an id twice");
    }
    if (version >= 4 && document_.contains("frame_limit")) read_frame_limit(configuration);
    return configuration;
  }

 private:
  using Json = nlohmann::json;

  void read_allowances(Configuration& configuration) const {
    const auto at_most = [this](const char* key, std::uint32_t most) {
      return static_cast<std::uint32_t>(whole(document_, key, most));
    };
    configuration.timetable.check_slots = at_most("check_slots", max_extra_slots);
    configuration.allowances = {at_most("memory", max_extra_slots), small(document_, "miss"),
                                small(document_, "lose"), at_most("levels", protocol::max_level),
                                is_true("follows_out_of_range")};
    if (configuration.allowances.levels == 1) fail("levels", "must be the number of nodes, or 0");
  }

  void read_frame_limit(Configuration& configuration) const {
    if (!is_true("keys")) fail("frame_limit", "needs keys");
    configuration.frame_limit = small(document_, "frame_limit");
    blame("frame_limit", [&] {
      validate_frame_limit(configuration.frame_limit, configuration.dimensions);
      validate_frame_ids(configuration);
    });
  }

  std::uint64_t time_or_0(const Json& object, const char* key) const {
    return object.contains(key) ? whole(object, key, ~std::uint64_t{0}) : 0;
  }

  bool is_true(const char* key) const { return field(document_, key, &Json::is_boolean, "true or false"); }

  std::uint64_t read_period(Timetable timetable) const {
    timetable.every_us = whole(document_, "every_us", ~std::uint64_t{0});
    if (timetable.every_us == 0) fail("every_us", "must be above 0");
    blame("every_us", [&] { validate_times(timetable); });
    return timetable.every_us;
  }

  std::uint32_t read_link(const Json& receiver, std::uint32_t own_id) const {
    if (!receiver.contains("link")) return 1;
    const std::uint64_t link = whole(receiver, "link", std::uint64_t{max_wire_id} - own_id + 1);
    if (link == 0) fail("link", "counts from 1");
    return static_cast<std::uint32_t>(link);
  }

  double read_epsilon() const {
    const double epsilon = field(document_, "epsilon", &Json::is_number, "a number");
    if (!(epsilon > 0)) fail("epsilon", "must be above 0");
    return epsilon;
  }

  std::array<double, 2> read_range() const {
    const Json& ends = field(document_, "range", &Json::is_array, "a list");
    if (ends.size() != 2 || !ends[0].is_number() || !ends[1].is_number() || ends[0] > ends[1])
      fail("range", "must be two numbers, the lower first");
    return {ends[0], ends[1]};
  }

  [[noreturn]] void fail(const char* key, const std::string& cause) const {
    const std::size_t offset = text_.content.find(fmt::format("\"{}\":", key));
    text_.fail_at(offset == std::string::npos ? 0 : offset, fmt::format("\"{}\" {}", key, cause));
  }

  template <class Work>
  void blame(const char* key, Work work) const {
    try {
      work();
    } catch (const InputError& error) {
      if (!error.file().empty()) throw;
      fail(key, fmt::format("is wrong: {}", error.parts().cause));
    }
  }

  const Json& field(const Json& object, const char* key, bool (Json::*has_type)() const,
                    const char* type) const {
    if (!object.contains(key)) fail(key, "is missing; `iabc deploy` writes a node's configuration");
    if (!(object[key].*has_type)()) fail(key, fmt::format("must be {}", type));
    return object[key];
  }

  std::string words(const Json& object, const char* key) const {
    return field(object, key, &Json::is_string, "text");
  }
  std::uint32_t small(const Json& object, const char* key) const {
    return static_cast<std::uint32_t>(whole(object, key, max_wire_id));
  }

  std::uint64_t whole(const Json& object, const char* key, std::uint64_t most) const {
    const std::uint64_t number = field(object, key, &Json::is_number_unsigned, "a whole number");
    if (number > most) fail(key, "is above " + grouped_digits(most));
    return number;
  }

  Address address(const Json& object, const char* key) const {
    Address parsed;
    blame(key, [&] { parsed = Address::parse(words(object, key)); });
    return parsed;
  }

  void hex(const Json& object, const char* key, std::span<std::uint8_t> bytes) const {
    const std::string digits = words(object, key);
    if (digits.size() != 2 * bytes.size() || sodium_hex2bin(bytes.data(), bytes.size(), digits.data(),
                                                            digits.size(), nullptr, nullptr, nullptr) != 0) {
      fail(key, fmt::format("must be {} hexadecimal digits", 2 * bytes.size()));
    }
  }

  const Text& text_;
  const Json document_;
};

/// Older nodes skip the fields that they do not know, so only what they would get wrong needs a new version.
int least_version(const Configuration& configuration) {
  const auto has_two_keys = [](const Peer& peer) { return peer.old_key_until_us > 0; };
  if (!configuration.is_plain() || std::ranges::any_of(configuration.senders, has_two_keys) ||
      std::ranges::any_of(configuration.receivers, has_two_keys))
    return 4;
  if (std::ranges::any_of(configuration.receivers, [](const Peer& peer) { return peer.link > 1; })) return 3;
  return configuration.timetable.is_periodic() || configuration.dimensions > 1 ? 2 : 1;
}

}  // namespace

Address Address::parse(std::string_view text, std::optional<std::uint16_t> default_port) {
  std::string_view host = text;
  std::optional<std::uint64_t> port = default_port;
  const std::size_t colon = text.rfind(':');
  const bool bare_ipv6 = !text.starts_with('[') && text.find(':') != colon;
  if (colon != std::string_view::npos && !bare_ipv6 && !text.ends_with(']')) {
    host = text.substr(0, colon);
    port = parse_count(text.substr(colon + 1));
  }
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (host.empty() || host.find_first_of(" []/") != std::string_view::npos || !port || *port > 65535) {
    throw InputError(quote(text) + " is not an address such as host:port or [::1]:port");
  }
  return {std::string(host), static_cast<std::uint16_t>(*port)};
}

std::string Address::text() const {
  return fmt::format("{}:{}", host.find(':') == std::string::npos ? host : '[' + host + ']', port);
}

void validate_times(const Timetable& timetable) {
  const auto& [start_us, slot_us, rounds, check_slots, every_us] = timetable;
  const std::uint32_t slots = timetable.slots();
  if (slot_us < 100 || slot_us > 86'400'000'000) throw InputError("a slot lasts from 0.1 ms to a day");
  // The clock counts nanoseconds in 63 bits, which last until the year 2262.
  if (static_cast<double>(start_us) + static_cast<double>(slot_us) * slots > 9e15)
    throw InputError("the run would end too far in the future");
  if (every_us == 0) return;
  if (every_us > 366 * 86'400'000'000) throw InputError("a period lasts at most a year");
  if (rounds == 0) throw InputError("a period needs a round");
  if (every_us < slots * slot_us)
    throw InputError(fmt::format(
        "a period of {} s is too short: {}{} of {:g} ms take {} s; lengthen the period or shorten the slot",
        to_seconds(every_us), counted(rounds, "round"),
        check_slots > 1 ? " and " + counted(check_slots, "check slot")
                        : (check_slots == 1 ? " and a check round" : ""),
        static_cast<double>(slot_us) / 1000, to_seconds(slots * slot_us)));
}

void validate_dimensions(std::uint64_t dimensions) {
  if (dimensions == 0 || dimensions > protocol::max_dimensions)
    throw InputError(fmt::format("a packet carries from 1 to {} coordinates, not {}",
                                 protocol::max_dimensions, dimensions));
}

void validate_frame_limit(std::uint64_t limit, std::size_t dimensions) {
  const std::size_t least = protocol::frame_size_for(dimensions, 1);
  if (limit < least || limit > protocol::max_frame_size)
    throw InputError(fmt::format("the limit on a frame with {} is from {} to {} bytes, not {}",
                                 dimensions == 1 ? "one value" : counted(dimensions, "coordinate"),
                                 grouped_digits(least), grouped_digits(protocol::max_frame_size), limit));
}

void validate_frame_ids(const Configuration& configuration) {
  std::uint32_t highest = configuration.id;
  for (const auto* const peers : {&configuration.senders, &configuration.receivers}) {
    for (const Peer& peer : *peers) {
      if (peer.link > 1) throw InputError("a frame has no room for parallel links");
      highest = std::max(highest, peer.id);
    }
  }
  if (highest > protocol::max_frame_id)
    throw InputError(fmt::format("a frame has room for ids up to {}, not {}",
                                 grouped_digits(protocol::max_frame_id), grouped_digits(highest)));
}

std::uint32_t Configuration::longest_frame() const {
  const std::size_t tags = std::min(receivers.size(), protocol::tags_in(frame_limit, dimensions));
  return static_cast<std::uint32_t>(protocol::frame_size_for(dimensions, tags));
}

std::size_t Configuration::link_from(std::uint32_t sender) const {
  const auto found = std::ranges::lower_bound(senders, sender, {}, &Peer::id);
  return found != senders.end() && found->id == sender ? found - senders.begin() : senders.size();
}

std::string to_json(const Configuration& configuration) {
  using Json = nlohmann::ordered_json;
  const auto list = [&](const std::vector<Peer>& peers) {
    Json entries = Json::array();
    for (const Peer& peer : peers) {
      Json& entry = entries.emplace_back(Json{{"name", peer.name}, {"id", peer.id}});
      if (peer.link > 1) entry["link"] = peer.link;
      if (&peers == &configuration.receivers) entry["address"] = peer.address.text();
      if (configuration.keyed) entry["key"] = fmt::format("{:02x}", fmt::join(peer.key, ""));
      if (peer.old_key_until_us > 0) {
        entry["old_key"] = fmt::format("{:02x}", fmt::join(peer.old_key, ""));
        entry["old_key_until_us"] = peer.old_key_until_us;
      }
      if (peer.changing_until_us > 0)
        entry[&peers == &configuration.senders ? "new_until_us" : "until_us"] = peer.changing_until_us;
    }
    return entries;
  };
  const Timetable& timetable = configuration.timetable;
  Json document{{"version", least_version(configuration)},
                {"deployment", fmt::format("{:016x}", configuration.deployment)},
                {"name", configuration.name},
                {"id", configuration.id},
                {"faults", configuration.faults},
                {"rule", to_string(configuration.rule)},
                {"listen", configuration.listen.text()},
                {"start_us", timetable.start_us},
                {"slot_us", timetable.slot_us},
                {"rounds", timetable.rounds}};
  if (const Allowances& allowed = configuration.allowances; document["version"] == 4) {
    document.update(Json{{"check_slots", timetable.check_slots},
                         {"memory", allowed.memory},
                         {"miss", allowed.miss},
                         {"lose", allowed.lose},
                         {"levels", allowed.levels},
                         {"follows_out_of_range", allowed.follows_out_of_range}});
  } else {
    document["check_round"] = timetable.check_slots > 0;
  }
  if (timetable.is_periodic()) document["every_us"] = timetable.every_us;
  if (configuration.dimensions > 1) document["dimensions"] = configuration.dimensions;
  if (configuration.epsilon) document["epsilon"] = *configuration.epsilon;
  if (configuration.range) document["range"] = *configuration.range;
  if (configuration.new_until_us > 0) document["new_until_us"] = configuration.new_until_us;
  if (configuration.broadcasts()) document["frame_limit"] = configuration.frame_limit;
  document["keys"] = configuration.keyed;
  document["senders"] = list(configuration.senders);
  document["receivers"] = list(configuration.receivers);
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Configuration parse_configuration(const Text& text, bool wants_keys) {
  return ConfigurationReader(text).read(wants_keys);
}

}  // namespace iabc::runtime
