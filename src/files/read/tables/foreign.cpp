// Formats that iabc does not read, though their lines could pass for rows of a table.
#include <algorithm>
#include <array>
#include <set>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

using Lines = std::vector<std::string_view>;

template <class Test>
bool any_line(const Lines& lines, Test test) {
  return std::ranges::any_of(lines, test);
}

bool any_starts(const Lines& lines, std::initializer_list<std::string_view> starts) {
  return any_line(lines, [&](std::string_view line) {
    return std::ranges::any_of(starts, [&](std::string_view start) { return line.starts_with(start); });
  });
}

std::string_view first_word(std::string_view line) { return line.substr(0, line.find_first_of(" \t")); }

bool is_yaml(const Lines& lines) {
  const auto is_key = [](std::string_view line) {
    return line.ends_with(':') && line.find(' ') == std::string_view::npos;
  };
  const auto is_item = [](std::string_view line) { return line.starts_with("- "); };
  return std::ranges::adjacent_find(
             lines, [&](auto above, auto below) { return is_key(above) && is_item(below); }) != lines.end();
}

/// Nodes with their labels, a lone '#', and then links between them.
bool is_tgf(const Lines& lines) {
  const auto mark = std::ranges::find(lines, "#");
  if (mark - lines.begin() < 2 || mark == lines.end() || mark + 1 == lines.end()) return false;
  std::set<std::string_view> ids;
  const auto second_word = [](std::string_view line) {
    return first_word(trimmed(line.substr(first_word(line).size())));
  };
  return std::all_of(
             lines.begin(), mark,
             [&](std::string_view line) { return line[0] != '#' && ids.insert(first_word(line)).second; }) &&
         std::all_of(mark + 1, lines.end(),
                     [&](std::string_view line) {
                       return ids.contains(first_word(line)) && ids.contains(second_word(line));
                     }) &&
         std::none_of(lines.begin(), mark, [&](std::string_view line) {
           return second_word(line) != first_word(line) && ids.contains(second_word(line));
         });
}

/// A node and its degree, and then a line for each neighbour.
bool is_multiline_adjacency(const Lines& lines) {
  std::uint64_t expected = 0;
  bool neighbours = false;
  for (const std::string_view line : lines) {
    if (line.starts_with('#')) continue;
    const std::string_view rest = trimmed(line.substr(first_word(line).size()));
    if (expected > 0 ? !rest.empty() && !rest.starts_with('{') : !parse_count(rest)) return false;
    neighbours |= expected > 0 && !rest.empty();
    expected = expected > 0 ? expected - 1 : parse_count(rest).value_or(0);
  }
  return neighbours;
}

struct Foreign {
  std::string_view name;
  bool (*recognises)(const Lines& lines);
};

constexpr std::array foreign_formats{
    Foreign{"GDF",
            [](const Lines& lines) {
              return any_starts(lines, {"nodedef>", "edgedef>"});
            }},
    Foreign{"TSPLIB",
            [](const Lines& lines) {
              return any_starts(lines, {"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "EDGE_DATA_SECTION"});
            }},
    Foreign{"LEDA", [](const Lines& lines) { return any_starts(lines, {"LEDA.GRAPH"}); }},
    Foreign{"Tulip", [](const Lines& lines) { return any_starts(lines, {"(tlp "}); }},
    Foreign{"SNDlib's native format", [](const Lines& lines) { return any_starts(lines, {"?SNDlib"}); }},
    Foreign{"UCINET's DL",
            [](const Lines& lines) {
              return lower_case(first_word(lines[0])) == "dl" && any_starts(lines, {"data:", "DATA:"});
            }},
    Foreign{"Netdraw's VNA",
            [](const Lines& lines) {
              return is_one_of(lower_case(lines[0]), {"*node data", "*tie data"});
            }},
    Foreign{"IEEE's Common Data Format",
            [](const Lines& lines) { return any_starts(lines, {"BUS DATA FOLLOWS"}); }},
    Foreign{"a PSS/E case",
            [](const Lines& lines) {
              return any_starts(lines, {"0 / END OF", "0 /End of", "0 / End of"});
            }},
    Foreign{"an OpenDSS script",
            [](const Lines& lines) {
              return any_starts(lines, {"New Line.", "new line.", "New Circuit.", "new circuit."});
            }},
    Foreign{"an ns-2 script",
            [](const Lines& lines) {
              return any_starts(lines, {"$node_(", "$ns ", "$ns_ ", "set ns "});
            }},
    Foreign{"Mermaid",
            [](const Lines& lines) {
              return lines[0].starts_with("flowchart ") ||
                     (is_one_of(lines[0].substr(0, 8), {"graph TD", "graph TB", "graph LR"}) &&
                      lines.back().find("--") != std::string_view::npos);
            }},
    Foreign{"R source",
            [](const Lines& lines) {
              return any_line(lines, [](std::string_view line) {
                return line.find("<- matrix(") != std::string_view::npos ||
                       line.find("<- c(") != std::string_view::npos;
              });
            }},
    Foreign{"C or C++ source",
            [](const Lines& lines) {
              return any_starts(lines, {"#include <", "#include \""});
            }},
    Foreign{"YAML", is_yaml},
    Foreign{"the Trivial Graph Format", is_tgf},
    Foreign{"NetworkX's multiline adjacency list", is_multiline_adjacency},
};

}  // namespace

void refuse_foreign_text(const Text& text) {
  Lines lines;
  for (std::string_view rest = text.content; !rest.empty() && lines.size() < 2000;) {
    if (const std::string_view line = trimmed(take_line(rest)); !line.empty()) lines.push_back(line);
  }
  for (const Foreign& format : foreign_formats) {
    if (!lines.empty() && format.recognises(lines))
      text.fail(
          0, "this is " + std::string(format.name) +
                 ", which iabc does not read; export the links as CSV or GraphML, or the positions as CSV");
  }
}

}  // namespace iabc::reading
