#include "files/read/tables/header_words.hpp"

#include <algorithm>
#include <array>

#include "core/support/words.hpp"
#include "files/text/table.hpp"

namespace iabc::reading {
namespace {

using Parts = std::vector<std::string>;

/// "FromBus_id2 (kV)" gives from, bus, id and 2.
Parts parts_of(std::string_view header) {
  Parts parts;
  char previous = ' ';
  const auto is_part = [](char letter) {
    return is_letter(letter) || is_digit(letter) || static_cast<unsigned char>(letter) >= 0x80;
  };
  for (const char letter : header.substr(0, std::min<std::size_t>(header.find_first_of("(["), 60))) {
    const bool hump = letter >= 'A' && letter <= 'Z' && previous >= 'a' && previous <= 'z';
    if (is_part(letter) && (!is_part(previous) || hump || is_digit(letter) != is_digit(previous)))
      parts.emplace_back();
    if (is_part(letter)) parts.back() += lower_case({&letter, 1});
    previous = letter;
  }
  return parts;
}

/// A word for one end of a link. As a whole header it is plain; as a part of one it is a hint.
enum class Use { both, whole, part };
struct EndWord {
  std::string_view word;
  Use use = Use::both;
};

// Where a header has several, the earliest here wins.
constexpr auto sender_words = std::to_array<EndWord>({{"source"},
                                                      {"from"},
                                                      {"src"},
                                                      {"sender"},
                                                      {"sourceid", Use::whole},
                                                      {"sourcenode", Use::whole},
                                                      {"fromnode", Use::whole},
                                                      {"fromid", Use::whole},
                                                      {"fromnodeid", Use::whole},
                                                      {"srcid", Use::whole},
                                                      {"srcnode", Use::whole},
                                                      {"frombus", Use::whole},
                                                      {"fbus", Use::whole},
                                                      {"lasthopip", Use::whole},
                                                      {"transmitter"},
                                                      {"origin"},
                                                      {"sending", Use::part},
                                                      {"send", Use::part},
                                                      {"tx", Use::part},
                                                      {"orig", Use::part},
                                                      {"tail", Use::part},
                                                      {"start", Use::part},
                                                      {"von", Use::part},
                                                      {"quelle", Use::part},
                                                      {"origen", Use::part}});
constexpr auto receiver_words = std::to_array<EndWord>({{"target"},
                                                        {"to"},
                                                        {"dst"},
                                                        {"receiver"},
                                                        {"dest"},
                                                        {"destination"},
                                                        {"targetid", Use::whole},
                                                        {"targetnode", Use::whole},
                                                        {"tonode", Use::whole},
                                                        {"toid", Use::whole},
                                                        {"tonodeid", Use::whole},
                                                        {"dstid", Use::whole},
                                                        {"dstnode", Use::whole},
                                                        {"tobus", Use::whole},
                                                        {"tbus", Use::whole},
                                                        {"destinationip", Use::whole},
                                                        {"destip", Use::whole},
                                                        {"tgt"},
                                                        {"recipient"},
                                                        {"sink"},
                                                        {"receiving", Use::part},
                                                        {"recv", Use::part},
                                                        {"rx", Use::part},
                                                        {"head", Use::part},
                                                        {"end", Use::part},
                                                        {"nach", Use::part},
                                                        {"ziel", Use::part},
                                                        {"destino", Use::part},
                                                        {"cible", Use::part}});

bool hints_at(std::span<const EndWord> words, std::string_view part) {
  const auto found = std::ranges::find(words, part, &EndWord::word);
  return found != words.end() && found->use != Use::whole;
}

bool is_sender_word(std::string_view part) { return hints_at(sender_words, part); }
bool is_receiver_word(std::string_view part) { return hints_at(receiver_words, part); }

bool is_measure_word(std::string_view word) {
  return is_one_of(
      word,
      {"weight",    "weights",   "cost",     "price",     "length",  "distance", "dist",  "capacity", "time",
       "timestamp", "date",      "datetime", "duration",  "delay",   "latency",  "rssi",  "lqi",      "snr",
       "etx",       "pdr",       "prr",      "tq",        "gain",    "power",    "count", "packets",  "bytes",
       "rate",      "channel",   "port",     "bandwidth", "voltage", "kv",       "lat",   "lon",      "lng",
       "latitude",  "longitude", "type",     "status",    "value",   "quality",  "year",  "km"});
}

bool is_node_word(std::string_view word) {
  return is_one_of(word, {"node",     "nodes",  "vertex", "bus",      "id",        "name",      "router",
                          "switch",   "host",   "site",   "station",  "agent",     "robot",     "mote",
                          "sensor",   "device", "peer",   "neighbor", "neighbour", "neighbors", "neighbours",
                          "endpoint", "end",    "col",    "column",   "var"});
}

constexpr std::array<std::pair<std::string_view, std::string_view>, 15> ordered_twins{
    {{"0", "1"},
     {"1", "2"},
     {"a", "b"},
     {"i", "j"},
     {"u", "v"},
     {"s", "t"},
     {"f", "t"},
     {"a", "z"},
     {"one", "two"},
     {"left", "right"},
     {"first", "second"},
     {"hv", "lv"},
     {"high", "low"},
     {"primary", "secondary"},
     {"local", "remote"}}};

bool are_twins(std::string_view first, std::string_view second) {
  return (is_sender_word(first) && is_receiver_word(second)) ||
         std::ranges::count(ordered_twins, std::pair(first, second)) > 0;
}

/// Alike but for one part, as "Router A" and "Router B", or for the last letter, as "busa" and "busb".
bool are_paired(const Parts& first, const Parts& second) {
  if (first.size() != second.size() || std::ranges::any_of(first, is_measure_word)) return false;
  const auto [one, other] = std::ranges::mismatch(first, second);
  if (one == first.end() || !std::equal(one + 1, first.end(), other + 1)) return false;
  if (are_twins(*one, *other)) return true;
  const std::string stem = one->substr(0, one->size() - 1);
  return is_node_word(stem) && other->starts_with(stem) &&
         are_twins(one->substr(stem.size()), other->substr(stem.size()));
}

/// Two ends with no order but that of their columns.
bool are_companions(const std::string& first, const std::string& second) {
  const auto follows = [](const std::string& one, const std::string& other) {
    return (is_node_word(one) && is_one_of(other, {"neighbor", "neighbour", "peer", "parent"})) ||
           (one == "parent" && other == "child");
  };
  return first != second && (follows(first, second) || follows(second, first));
}

std::optional<std::size_t> plain_column(std::span<const std::string> keys, std::span<const EndWord> words) {
  for (const auto& [word, use] : words) {
    if (const auto found = std::ranges::find(keys, word); found != keys.end() && use != Use::part)
      return found - keys.begin();
  }
  return std::nullopt;
}

}  // namespace

std::vector<HeaderPair> header_pairs(std::span<const std::string> header) {
  std::vector<std::string> keys(header.size());
  std::ranges::transform(header, keys.begin(), header_key);
  std::vector<HeaderPair> pairs;
  const auto source = plain_column(keys, sender_words);
  const auto target = plain_column(keys, receiver_words);
  if (source && target) pairs.push_back({*source, *target, true});
  std::vector<Parts> parts(std::min<std::size_t>(header.size(), 200));
  std::ranges::transform(header.first(parts.size()), parts.begin(), parts_of);
  for (std::size_t first = 0; first < parts.size(); ++first) {
    for (std::size_t second = 0; second < parts.size(); ++second) {
      const bool numbers = parse_count(keys[first]).has_value();
      if (first == second || numbers || (first == source && second == target)) continue;
      if (are_paired(parts[first], parts[second]) ||
          (first < second && are_companions(keys[first], keys[second])))
        pairs.push_back({first, second, false});
    }
  }
  return pairs;
}

bool names_sender(std::string_view header) { return std::ranges::any_of(parts_of(header), is_sender_word); }
bool names_receiver(std::string_view header) {
  return std::ranges::any_of(parts_of(header), is_receiver_word);
}

bool names_measure(std::string_view header) {
  const Parts parts = parts_of(header);
  return std::ranges::any_of(parts, is_measure_word) && std::ranges::none_of(parts, is_node_word);
}

bool names_distance(std::string_view header) {
  const std::string key = header_key(header);
  return key.starts_with("distance") || key.ends_with("distance") ||
         std::ranges::any_of(std::initializer_list<std::string_view>{"dist", "length", "range", "d", ""},
                             [&](std::string_view stem) {
                               return key.starts_with(stem) && !key.empty() &&
                                      is_one_of(key.substr(stem.size()), {"", "m", "km", "cm", "mm", "ft",
                                                                          "mi", "miles", "metres", "meters"});
                             });
}

bool names_kind_of_node(std::string_view header) {
  return std::ranges::any_of(parts_of(header), is_node_word);
}

}  // namespace iabc::reading
