// GML: nested lists of keys and values.
#include <algorithm>
#include <charconv>
#include <deque>

#include "core/support/unicode.hpp"
#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/link_attributes.hpp"

namespace iabc::reading {
namespace {

std::optional<char32_t> entity_value(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    std::uint32_t code = 0;
    const char* const end = name.data() + name.size();
    const bool whole = std::from_chars(name.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr == end;
    return whole && code > 0 && is_code_point(code) ? std::optional<char32_t>(code) : std::nullopt;
  }
  constexpr std::array<std::pair<std::string_view, char32_t>, 5> marks{
      {{"amp", '&'}, {"quot", '"'}, {"apos", '\''}, {"lt", '<'}, {"gt", '>'}}};
  for (const auto& [known, code] : marks) {
    if (name == known) return code;
  }
  // The letters of ISO 8859-1, in order from 0xC0.
  constexpr std::string_view letters =
      " Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml"
      " ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig"
      " agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml"
      " eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ";
  const std::size_t found = letters.find(' ' + std::string(name) + ' ');
  if (found == std::string_view::npos) return std::nullopt;
  return static_cast<char32_t>(0xC0 + std::count(letters.begin(), letters.begin() + found, ' '));
}

std::string without_entities(std::string_view text) {
  std::string plain;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const std::size_t length = text[index] == '&' ? text.substr(index, 12).find(';') : std::string_view::npos;
    const auto code =
        length == std::string_view::npos ? std::nullopt : entity_value(text.substr(index + 1, length - 1));
    if (code) {
      append_utf8(plain, *code);
      index += length;
    } else {
      plain += text[index];
    }
  }
  return plain;
}

class GmlReader {
 public:
  explicit GmlReader(Draft& draft) : draft_(draft), text_(draft.text()), content_(text_.content) {}

  void read() {
    std::size_t graphs = 0;
    for_each_entry([&](const Entry& entry) {
      if (entry.key == "graph" && entry.is_list && ++graphs == 1) read_graph();
    });
    if (graphs == 0) text_.fail(1, "expected 'graph ['");
    if (graphs > 1) draft_.warn("only the first of the file's " + counted(graphs, "graph") + " was read");
  }

 private:
  struct Entry {
    std::size_t offset = 0;
    std::string_view key;
    std::string_view value;
    bool is_list = false;
  };
  /// Edges may come before their nodes and before the graph's direction.
  struct Edge {
    std::size_t offset;
    std::optional<std::string_view> source, target;
    Way way;
    LinkState state;
    bool added = false;
  };

  /// Returns the next character, or 0 at the end.
  char skip_blanks() {
    for (; position_ < content_.size(); ++position_) {
      const char letter = content_[position_];
      if (letter == '#') position_ = std::min(content_.find('\n', position_), content_.size()) - 1;
      if (letter != '#' && letter != ' ' && letter != '\t' && letter != '\n') return letter;
    }
    return '\0';
  }

  static bool ends_word(char letter) {
    return letter == ' ' || letter == '\t' || letter == '\n' || letter == '[' || letter == ']' ||
           letter == '"';
  }

  std::string_view word() {
    const std::size_t start = position_;
    while (position_ < content_.size() && !ends_word(content_[position_])) ++position_;
    return content_.substr(start, position_ - start);
  }

  Entry next_entry() {
    Entry entry{position_, word(), "", false};
    if (entry.key.empty())
      text_.fail_at(position_, "expected a key, found " + quote(content_.substr(position_, 1)));
    const char first = skip_blanks();
    if (first == '"') {
      const std::size_t close = content_.find('"', position_ + 1);
      if (close == std::string_view::npos) text_.fail_at(position_, "a quote opens here and never closes");
      entry.value = content_.substr(position_ + 1, close - position_ - 1);
      position_ = close + 1;
    } else if (first == '[') {
      entry.is_list = true;
      ++position_;
    } else {
      entry.value = word();
      if (entry.value.empty()) text_.fail_at(entry.offset, "the key " + quote(entry.key) + " has no value");
    }
    return entry;
  }

  /// Visits the entries up to the end of the current list. A list that `visit` does not enter is skipped.
  void for_each_entry(const std::function<void(const Entry&)>& visit) {
    const std::size_t opened = position_;
    const bool top = depth_++ == 0;
    if (depth_ > max_nesting) text_.fail_nesting_at(position_);
    for (char next = skip_blanks(); next != (top ? '\0' : ']'); next = skip_blanks()) {
      if (next == '\0') text_.fail_at(opened, "a bracket opens here and never closes");
      const Entry entry = next_entry();
      const std::size_t inside = position_;
      visit(entry);
      if (entry.is_list && position_ == inside) for_each_entry([](const Entry&) {});
    }
    ++position_;
    --depth_;
  }

  Way way_of(const Entry& entry) const {
    const std::string value = lower_case(entry.value);
    if (!is_one_of(value, {"0", "1", "true", "false"}))
      text_.fail_at(entry.offset, "'directed' must be 0 or 1");
    return value == "1" || value == "true" ? Way::one_way : Way::two_way;
  }

  void read_graph() {
    Way way = Way::unstated;
    for_each_entry([&](const Entry& entry) {
      if (entry.key == "directed") way = way_of(entry);
      if (entry.key == "node" && entry.is_list) read_node(entry.offset);
      if (entry.key == "edge" && entry.is_list) read_edge(entry.offset);
    });
    if (way == Way::unstated && !draft_.options().direction) {
      way = Way::two_way;
      draft_.assume("links run both ways, as in any GML file without 'directed 1'");
    }
    draft_.declare(way);
    for (const Edge& edge : edges_) {
      const auto end = [&](std::optional<std::string_view> id) {
        return draft_.declared_node(edge.offset, id ? std::optional(without_entities(*id)) : std::nullopt);
      };
      draft_.link(end(edge.source), end(edge.target), edge.way == Way::unstated ? way : edge.way, edge.state);
      if (edge.added) draft_.mark_added({end(edge.source), end(edge.target)});
    }
  }

  void read_node(std::size_t offset) {
    std::optional<std::string> id;
    std::string_view label;
    PositionFields fields;
    std::size_t listed_axes = 0;
    for_each_entry([&](const Entry& entry) {
      if (entry.key == "id") id = without_entities(entry.value);
      if (entry.key == "label" || (entry.key == "name" && label.empty())) label = entry.value;
      if (entry.key == "graphics" && entry.is_list)
        for_each_entry([&](const Entry& inner) { fields.offer(inner.key, inner.value); });
      // NetworkX writes a list by repeating its key.
      const bool next_axis = entry.key == "pos" && listed_axes < 3 && parse_number(entry.value);
      fields.offer(next_axis ? std::string_view("xyz").substr(listed_axes++, 1) : entry.key, entry.value);
    });
    const NodeId node = draft_.declare_node(offset, id);
    if (!label.empty()) draft_.label(node, without_entities(label));
    draft_.place(node, fields);
  }

  void read_edge(std::size_t offset) {
    Edge edge{offset, std::nullopt, std::nullopt, Way::unstated, 1};
    LinkAttributes attributes(draft_, offset);
    for_each_entry([&](const Entry& entry) {
      if (entry.key == "source" || entry.key == "target") {
        (entry.key[0] == 's' ? edge.source : edge.target) = entry.value;
        return;
      }
      if (entry.key == "directed") edge.way = way_of(entry);
      if (!entry.is_list) attributes.offer(entry.key, entry.value);
    });
    edge.state = attributes.state();
    edge.added = attributes.is_added();
    edges_.push_back(edge);
  }

  Draft& draft_;
  const Text& text_;
  std::string_view content_;
  std::size_t position_ = 0;
  std::size_t depth_ = 0;
  std::deque<Edge> edges_;
};

bool is_gml(std::string_view content) {
  const std::string head = lower_case(significant_part(content).substr(0, 4096));
  bool quoted = false;
  for (std::size_t at = 0; at < head.size(); ++at) {
    if (!quoted && head[at] == '#') at = std::min(head.find('\n', at), head.size() - 1);
    quoted ^= head[at] == '"';
    // DOT and source code can have the word too, but only after one of these.
    if (!quoted && (head[at] == '{' || head[at] == '=')) return false;
    if (quoted || head.compare(at, 5, "graph") != 0 ||
        (at > 0 && head[at - 1] != '\n' && head[at - 1] != ' '))
      continue;
    if (head[std::min(head.find_first_not_of(" \t\n", at + 5), head.size())] == '[') return true;
  }
  return false;
}

void read_gml(Draft& draft) { GmlReader(draft).read(); }

}  // namespace

const Format format::gml{.name = "gml", .kind = Format::Kind::syntax, .recognises = is_gml, .read = read_gml};

}  // namespace iabc::reading
