// Tables one after another, each below a line such as "[PIPES]" or "Table: Links", as EPANET and OLSR write
// them.
#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/read/collections/collection.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

std::optional<std::string_view> section_name(std::string_view line) {
  line = trimmed(line.substr(0, line.find(';')));
  if (line.starts_with("Table: ")) return trimmed(line.substr(7));
  if (line.size() < 4 || line.front() != '[' || line.back() != ']' || !is_letter(line[1]))
    return std::nullopt;
  line = line.substr(1, line.size() - 2);
  const auto is_plain = [](char letter) {
    return is_letter(letter) || is_digit(letter) || letter == '_' || letter == ' ';
  };
  return std::ranges::all_of(line, is_plain) ? std::optional(line) : std::nullopt;
}

struct Section {
  std::string name;
  /// Of its first row.
  std::size_t line;
  std::string_view rows;
};

std::vector<Section> sections_in(std::string_view content) {
  std::vector<Section> sections;
  for (std::size_t line = 1; !content.empty(); ++line) {
    if (const auto name = section_name(take_line(content))) {
      sections.push_back({std::string(*name), line + 1, content.substr(0, 0)});
    } else if (!sections.empty()) {
      std::string_view& rows = sections.back().rows;
      rows = {rows.begin(), content.begin()};
    }
  }
  return sections;
}

bool is_sectioned(std::string_view content) {
  std::string_view first;
  while (!content.empty() && (first.empty() || first.starts_with(';') || first.starts_with('#')))
    first = trimmed(take_line(content));
  // One "Table:" is a title.
  return section_name(first) && (first[0] == '[' || content.find("\nTable: ") != std::string_view::npos);
}

/// EPANET's and SWMM's sections have no header, and their columns go by place.
class WaterNetwork {
 public:
  static bool has_links(const Section& section) {
    return is_one_of(lower_case(section.name),
                     {"pipes", "pumps", "valves", "conduits", "orifices", "weirs", "outlets"});
  }

  WaterNetwork(const std::vector<Section>& sections, const Text& text) : sections_(sections), text_(text) {}

  std::vector<NamedTable> tables() const {
    const auto states = by_id("status");
    const auto places = by_id("coordinates");
    std::vector<NamedTable> found;
    std::map<std::string, Cells> links;
    Cells nodes{{"ID", "x", "y"}};
    for (const Section& section : sections_) {
      const std::string kind = lower_case(section.name);
      if (is_one_of(kind, {"junctions", "reservoirs", "tanks", "outfalls", "storage", "dividers"})) {
        for (const Cells::Line& node : rows_of(section)) {
          const auto place = places.find(node.cells[0]);
          nodes.rows.push_back(
              {node.number, place != places.end() ? place->second : std::vector{node.cells[0]}});
        }
      }
      for (const Cells::Line& row : has_links(section) ? rows_of(section) : std::vector<Cells::Line>())
        links[section.name].rows.push_back({row.number, link_from(row.cells, kind == "pipes", states)});
    }
    for (auto& [name, cells] : links) {
      cells.header = {"ID", "Node1", "Node2", "Length", "Diameter", "Roughness", "Status"};
      found.push_back(table_from(cells, name, text_.name));
    }
    if (!nodes.rows.empty()) found.push_back(table_from(nodes, "NODES", text_.name));
    return found;
  }

 private:
  using Rows = std::map<std::string, std::vector<std::string>>;

  std::vector<Cells::Line> rows_of(const Section& section) const {
    std::vector<Cells::Line> rows;
    std::size_t number = section.line;
    for (std::string_view rest = section.rows; !rest.empty(); ++number) {
      std::string_view line = take_line(rest);
      std::vector<std::string> words;
      for (line = trimmed(line.substr(0, line.find(';'))); !line.empty(); line = trimmed(line)) {
        const bool is_quoted = line[0] == '"';
        line.remove_prefix(is_quoted ? 1 : 0);
        words.emplace_back(line.substr(0, line.find_first_of(is_quoted ? "\"" : " \t")));
        line.remove_prefix(std::min(words.back().size() + 1, line.size()));
      }
      if (has_links(section) && !words.empty() && words.size() < 3)
        text_.fail(number, "a link needs an id and two nodes");
      if (!words.empty()) rows.push_back({number, std::move(words)});
    }
    return rows;
  }

  Rows by_id(std::string_view kind) const {
    Rows rows;
    for (const Section& section : sections_) {
      for (Cells::Line& row :
           lower_case(section.name) == kind ? rows_of(section) : std::vector<Cells::Line>()) {
        row.cells.resize(3);
        rows[row.cells[0]] = row.cells;
      }
    }
    return rows;
  }

  /// A pipe's status is its last word, if it has one, and the section STATUS overrides it.
  static std::vector<std::string> link_from(std::vector<std::string> words, bool is_pipe,
                                            const Rows& states) {
    std::string state = is_pipe && words.size() > 6 && !parse_number(words.back()) ? words.back() : "Open";
    if (const auto stated = states.find(words[0]); stated != states.end())
      state = parse_number(stated->second[1]) ? "Open" : stated->second[1];
    words.resize(is_pipe ? 6 : 3);
    words.resize(6);
    words.push_back(state);
    return words;
  }

  const std::vector<Section>& sections_;
  const Text& text_;
};

NamedTable table_in(const Section& section, const Text& text) {
  Text rows{text.name, std::string(section.rows), ""};
  rows.file_lines.resize(static_cast<std::size_t>(std::ranges::count(section.rows, '\n')) + 1);
  for (std::size_t index = 0; index < rows.file_lines.size(); ++index)
    rows.file_lines[index] = section.line + index;
  return {section.name, std::make_shared<const Text>(std::move(rows))};
}

void read_sections(Draft& draft) {
  draft.name_format(format::sections.name);
  const Text& text = draft.text();
  const std::vector<Section> sections = sections_in(text.content);
  std::vector<NamedTable> tables;
  if (std::ranges::any_of(sections, WaterNetwork::has_links)) {
    tables = WaterNetwork(sections, text).tables();
  } else {
    for (const Section& section : std::span(sections).first(std::min<std::size_t>(sections.size(), 500)))
      tables.push_back(table_in(section, text));
  }
  if (tables.empty()) text.fail(0, "no section of the file has any rows");
  read_collection(std::move(tables), Container::document, draft);
}

}  // namespace

const Format format::sections{.name = "sections",
                              .kind = Format::Kind::container,
                              .recognises = is_sectioned,
                              .read = read_sections,
                              .has_variables = true};

}  // namespace iabc::reading
