#include "files/read/draft/node_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/support/words.hpp"
#include "iabc/options.hpp"

namespace iabc::reading {
namespace {

constexpr auto missing_names = std::to_array<std::string_view>(
    {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#NV",       "NaN", "nan", "NAN",
     "n/a",  "N/A",   "<NA>",    "NaT",    "null",    "NULL",  "None",   "undefined", "\\N", "-",   "?"});

}  // namespace

bool is_missing_name(std::string_view name) { return std::ranges::count(missing_names, name) > 0; }

std::optional<std::string_view> missing_name_among(const NameTable& names) {
  const auto* const found = std::ranges::find_if(
      missing_names, [&](std::string_view name) { return names.find(name).has_value(); });
  return found == missing_names.end() ? std::nullopt : std::optional(*found);
}

bool has_awkward_names(const NameTable& names) {
  if (missing_name_among(names).value_or("").starts_with('#')) return false;
  // R writes NA beside NaN for missing values, but not among words and numbers at once.
  bool has_word = false;
  bool has_odd_number = false;
  for (NodeId node = 0; node < names.size(); ++node) {
    const std::string_view name = names[node];
    if (is_one_of(name, {"true", "false", "True", "False", "TRUE", "FALSE", "inf", "Infinity"})) return true;
    if (is_missing_name(name)) continue;
    const bool is_number = parse_number(name).has_value();
    has_word |= !is_number;
    has_odd_number |= is_number && !parse_count(name.starts_with('0') && name.size() > 1 ? "" : name);
  }
  return has_word && has_odd_number;
}

std::size_t line_with_word(const Text& text, std::string_view word) {
  const std::string& content = text.content;
  const auto is_gap = [&](std::size_t at) {
    return at >= content.size() ||
           std::string_view(" \t\n,;|\"'()[]{}:<>").find(content[at]) != std::string_view::npos;
  };
  for (std::size_t at = content.find(word); at != std::string::npos; at = content.find(word, at + 1)) {
    if (is_gap(at - 1) && is_gap(at + word.size())) return text.line_at(at);
  }
  return 0;
}

// The phases are 1 to 3, each at most once, with 0 for the ground and 4 for the neutral.
std::string_view without_phases(std::string_view name) {
  const std::size_t point = name.find('.');
  if (point == 0 || point == std::string_view::npos || (name.size() - point) % 2 != 0) return name;
  unsigned phases = 0;
  for (std::size_t at = point; at < name.size(); at += 2) {
    const unsigned digit = static_cast<unsigned char>(name[at + 1]) - '0';
    if (name[at] != '.' || digit > 4 || (digit > 0 && (phases >> digit & 1U) != 0)) return name;
    phases |= 1U << digit;
  }
  return phases > 1 ? name.substr(0, point) : name;
}

std::optional<Doubt> doubt_about_phases(const NameTable& names, bool are_buses,
                                        const std::shared_ptr<const Text>& text, const std::string& format) {
  NameTable buses;
  std::vector<std::string_view> firsts;
  std::optional<std::pair<std::string_view, std::string_view>> twins;
  bool has_three_phases = false;
  for (NodeId node = 0; node < names.size(); ++node) {
    const std::string_view name = names[node];
    if (name.find('.') == std::string_view::npos) continue;
    const std::string_view bus = without_phases(name);
    // An address may pass for a bus with phases, but the ground does not come first.
    const bool is_address = std::ranges::count(name, '.') == 3 &&
                            parse_count(name.substr(0, name.find('.'))) &&
                            (bus == name || name[bus.size() + 1] == '0');
    if (is_address || (bus == name && !are_buses)) return std::nullopt;
    if (bus == name) continue;
    has_three_phases |= name.ends_with(".1.2.3");
    if (buses.add(bus) == firsts.size()) firsts.push_back(names.find(bus) ? bus : name);
    const std::string_view first = firsts[buses.add(bus)];
    // All addresses have four parts.
    if (!twins && first != name && (are_buses || first.size() != name.size())) twins = {first, name};
  }
  if (!twins || !(are_buses || has_three_phases)) return std::nullopt;
  const std::string found = fmt::format("{} and {} may be one bus, with its phases after the point",
                                        quote(twins->first), quote(twins->second));
  return Doubt{{text, 0, line_with_word(*text, twins->second)},
               found,
               {{"each bus is a node", option::phases(), [](ReadOptions& options) { options.phases = true; }},
                {"each name is a node", option::format(format),
                 [format](ReadOptions& options) { options.format = format; }}},
               found + "; they are different nodes, unless you add " + option::phases()};
}

}  // namespace iabc::reading
