#include "files/read/draft/link_words.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/words.hpp"
#include "files/text/table.hpp"
#include "iabc/read.hpp"

namespace iabc {
namespace {

std::string without_affixes(std::string key, std::initializer_list<std::string_view> prefixes,
                            std::initializer_list<std::string_view> suffixes) {
  for (const std::string_view prefix : prefixes) {
    if (key.starts_with(prefix)) key.erase(0, prefix.size());
  }
  for (const std::string_view suffix : suffixes) {
    if (key.ends_with(suffix)) key.resize(key.size() - suffix.size());
  }
  return key;
}

std::string liveness_key(std::string_view name) {
  if (name.size() < 2 || name.size() > 40) return "";
  std::string key = header_key(name);
  std::erase(key, '%');
  return without_affixes(key, {"mean", "avg", "average", "link", "packet"},
                         {"mean", "avg", "pct", "percent"});
}

bool is_off_word(std::string_view key) {
  return is_one_of(key,
                   {"off",       "down",     "offline",  "inactive",    "disabled",   "outofservice",
                    "planned",   "proposed", "future",   "notbuilt",    "candidate",  "decommissioned",
                    "retired",   "removed",  "deleted",  "dismantled",  "abandoned",  "disconnected",
                    "failed",    "broken",   "dead",     "faulted",     "tripped",    "outage",
                    "cancelled", "canceled", "disused",  "deenergized", "notinuse",   "notinservice",
                    "blocked",   "geplant",  "shutdown", "unreachable", "mothballed", "underconstruction"});
}

}  // namespace

bool is_ratio_name(std::string_view name) {
  return is_one_of(liveness_key(name),
                   {"pdr", "prr", "tq", "delivery", "deliveryratio", "deliveryrate", "deliveryprobability",
                    "receptionratio", "receptionrate", "successratio", "successrate"});
}

bool is_liveness_name(std::string_view name) {
  return is_ratio_name(name) || is_one_of(liveness_key(name), {"inservice", "brstatus"});
}

bool may_switch_off(std::string_view name, std::string_view value) {
  using namespace reading;
  const Topic topic = topic_of(name);
  if (topic >= Topic::cost) return says_infinite(value) || is_placeholder(topic, value);
  return topic != Topic::other || state_word(value) > StateWord::on;
}

namespace reading {

std::optional<double> truth_value(std::string_view word) {
  if (word.size() > 16) return std::nullopt;
  const std::string key = header_key(word);
  if (is_one_of(key, {"true", "yes", "on", "up", "online", "active", "enabled", "inservice", "wahr", "vrai"}))
    return 1;
  if (is_one_of(key, {"false", "no", "off", "down", "offline", "inactive", "disabled", "outofservice",
                      "falsch", "faux"}))
    return 0;
  return std::nullopt;
}

std::optional<bool> flag_value(std::string_view word) {
  if (is_one_of(word, {"Y", "y", "T", "t", "N", "n", "F", "f"})) return word.find_first_of("YyTt") == 0;
  std::optional<double> value = parse_number(word);
  if (!value) value = truth_value(word);
  return value == 0 || value == 1 ? std::optional(value == 1) : std::nullopt;
}

Topic topic_of(std::string_view name) {
  if (name.size() > 40) return Topic::other;
  const std::string whole = header_key(name);
  if (is_one_of(whole, {"lq", "nlq", "linkquality", "neighborlinkquality"})) return Topic::quality;
  const std::string key = without_affixes(
      whole, {"is", "link", "line", "edge", "branch", "switch", "breaker", "valve", "normally", "normal"},
      {"?", "flag"});
  if (key.ends_with("status") || is_one_of(key, {"stat", "sts", "lifecycle"})) return Topic::status;
  if (is_one_of(key,
                {"u",      "st",          "on",          "up",        "state",     "active",    "enabled",
                 "enable", "connected",   "online",      "exists",    "existing",  "built",     "service",
                 "inuse",  "inoperation", "operational", "operating", "available", "energized", "energised",
                 "alive",  "working",     "valid",       "operstate"}))
    return Topic::presence;
  if (is_off_word(key) || is_one_of(key, {"outserv", "out", "construction"})) return Topic::absence;
  if (is_one_of(key, {"open", "opened", "closed"})) return Topic::position;
  if (key.ends_with("cost") || key.starts_with("distance") ||
      is_one_of(key, {"etx", "ett", "metric", "dist", "hops", "latency", "delay", "rtt"}))
    return Topic::cost;
  return key == "weight" ? Topic::weight : Topic::other;
}

StateWord state_word(std::string_view value) {
  if (value.size() > 24) return StateWord::unknown;
  const std::string key = header_key(value);
  if (is_off_word(key)) return StateWord::off;
  if (is_one_of(key, {"open", "opened", "normallyopen"})) return StateWord::open;
  if (is_one_of(key, {"closed", "normallyclosed"})) return StateWord::closed;
  const bool is_on = truth_value(value) == 1 ||
                     is_one_of(key, {"ok", "existing", "built", "connected", "operational", "operating",
                                     "inuse", "energized", "live", "current", "working", "cv"});
  return is_on ? StateWord::on : StateWord::unknown;
}

bool says_infinite(std::string_view value) {
  return !value.empty() && !is_digit(value[0]) &&
         (parse_number(value) == HUGE_VAL || value == "\xE2\x88\x9E" || lower_case(value) == "infinite");
}

bool is_placeholder(Topic topic, std::string_view value) {
  if (topic == Topic::quality) return value.starts_with('0') && parse_number(value) == 0;
  // The cost of a broken link in OLSR's JSON.
  return (value.starts_with("-1") && parse_number(value) == -1) ||
         (topic == Topic::cost && value == "4194304");
}

bool names_incoming(std::string_view name) {
  const std::string lower = lower_case(name.substr(name.rfind('.') + 1));
  const std::string key = header_key(lower);
  const auto has = [&](std::string_view word) { return key.find(word) != std::string::npos; };
  if (has("heardby") || has("hearer")) return false;
  const bool has_in =
      lower.starts_with("in_") || lower.ends_with("_in") || lower.find("_in_") != std::string::npos;
  return std::ranges::any_of(std::initializer_list<std::string_view>{"inneigh", "innbr", "inadj", "inlinks"},
                             [&](std::string_view word) { return key.starts_with(word); }) ||
         (has_in && (has("neigh") || has("nbr") || has("adj") || has("link") || key == "nin")) ||
         has("hears") || has("heard") || has("listens") || has("incoming") || has("inbound") ||
         has("predecessor") || has("receivesfrom") || has("recvfrom") ||
         is_one_of(key, {"senders", "preds", "pred", "parents"});
}

}  // namespace reading
}  // namespace iabc
