// DOT, through Graphviz's own parser.
#include <algorithm>
#include <cstring>

#include "read/graphviz.hpp"
#include "read/readers.hpp"
#include "support/words.hpp"

namespace iabc::reading {
namespace {

/// Graphviz reports errors through a callback that has no context. The lock guards this too.
std::string& dot_messages() {
  static std::string messages;
  return messages;
}

void refuse_deep_dot(const Text& text) {
  const std::string_view content = text.content;
  std::size_t depth = 0;
  const auto skip_to = [&](std::size_t index, std::string_view end) {
    return std::min(content.find(end, index), content.size());
  };
  for (std::size_t index = 0; index < content.size(); ++index) {
    const std::string_view rest = content.substr(index);
    const std::size_t start = index;
    if (rest[0] == '"') {
      for (++index; index < content.size() && content[index] != '"'; ++index)
        index += content[index] == '\\' ? 1 : 0;
    } else if (rest[0] == '<') {
      for (int open = 1; open > 0 && ++index < content.size();)
        open += static_cast<int>(content[index] == '<') - static_cast<int>(content[index] == '>');
    } else if (rest.starts_with("/*")) {
      index = skip_to(index + 2, "*/") + 1;
    } else if (rest[0] == '#' || rest.starts_with("//")) {
      index = skip_to(index, "\n") - 1;
    }
    // Left open, these would also leave Graphviz's scanner in a bad state for the next file.
    if (index >= content.size()) text.fail_at(start, "a quote or comment opens here and never closes");
    if (rest[0] == '{' && ++depth > max_nesting) text.fail_nesting_at(index);
    if (rest[0] == '}' && depth > 0) --depth;
  }
}

[[noreturn]] void fail_dot(const Text& text) {
  std::string_view message = dot_messages();
  message.remove_prefix(std::min(message.find("Error: ") + 7, message.size()));
  message = take_line(message);
  const std::size_t line = message.find(" in line ");
  if (line == std::string_view::npos) text.fail(1, "not valid DOT: " + quote(message));
  const std::string_view rest = message.substr(line + 9);
  const std::size_t digits = std::min(rest.find(' '), rest.size());
  text.fail(parse_count(rest.substr(0, digits)).value_or(1),
            "not valid DOT: syntax error" + printable(rest.substr(digits, 80)));
}

DotGraph parse_dot(Draft& draft) {
  std::string_view rest = draft.text().content;
  // The graph keeps pointers to both of these.
  static Agiodisc_t input{[](void* channel, char* buffer, int room) {
                            auto& source = *static_cast<std::string_view*>(channel);
                            const std::size_t count = source.copy(buffer, static_cast<std::size_t>(room));
                            source.remove_prefix(count);
                            return static_cast<int>(count);
                          },
                          AgIoDisc.putstr, AgIoDisc.flush};
  static Agdisc_t discipline = [] {
    Agdisc_t own = AgDefaultDisc;
    own.io = &input;
    return own;
  }();
  dot_messages().clear();
  const agusererrf previous = agseterrf([](char* message) {
    if (dot_messages().size() < 65536) dot_messages() += message;
    return 0;
  });
  agreseterrors();
  agsetfile(nullptr);
  DotGraph graph(agread(&rest, &discipline), &agclose);
  std::size_t graphs = 1;
  while (graph && DotGraph(agread(&rest, &discipline), &agclose)) ++graphs;
  agseterrf(previous);
  if (dot_messages().find("Error: ") != std::string::npos) fail_dot(draft.text());
  if (!graph) draft.text().fail(1, "expected 'graph' or 'digraph'");
  if (graphs > 1) draft.note("only the first of the file's " + counted(graphs, "graph") + " was read");
  if (std::string_view warning = dot_messages(); !warning.empty())
    draft.note("Graphviz says: " + printable(take_line(warning).substr(0, 200)));
  return graph;
}

/// Empty for labels that are markup and not names.
std::string dot_label(Agnode_t* node) {
  const std::string_view label = dot_attribute(node, "label");
  if (label.empty() || aghtmlstr(const_cast<char*>(label.data())) != 0 ||
      dot_attribute(node, "shape").ends_with("record"))
    return "";
  std::string plain;
  for (std::size_t index = 0; index < label.size(); ++index) {
    if (label[index] != '\\' || index + 1 == label.size()) {
      plain += label[index];
    } else if (const char escape = label[++index]; escape == 'N') {
      plain += agnameof(node);
    } else {
      plain += escape == 'n' || escape == 'l' || escape == 'r' ? ' ' : escape;
    }
  }
  return plain;
}

PositionFields dot_position(Agnode_t* node) {
  PositionFields fields;
  std::string_view rest = dot_attribute(node, "pos");
  rest = rest.substr(std::min(rest.find_first_not_of("(["), rest.size()));
  rest = rest.substr(0, rest.find_first_of("!)]"));
  for (const char* axis : {"x", "y", "z"}) {
    const std::string_view value = rest.substr(0, rest.find(','));
    fields.offer(axis, value);
    rest.remove_prefix(std::min(value.size() + 1, rest.size()));
  }
  for (const char* key : {"x", "y", "z", "longitude", "latitude", "lon", "lat"})
    fields.offer(key, dot_attribute(node, key));
  return fields;
}

}  // namespace

void read_dot(Draft& draft) {
  refuse_deep_dot(draft.text());
  const auto lock = lock_graphviz();
  const DotGraph owner = parse_dot(draft);
  Agraph_t* const graph = owner.get();
  const Way stated = agisdirected(graph) != 0 ? Way::one_way : Way::two_way;
  draft.declare(stated);
  for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
    const NodeId id = draft.node(agnameof(node));
    if (const std::string label = dot_label(node); !label.empty()) draft.label(id, label);
    draft.place(id, dot_position(node));
  }
  std::size_t redirected = 0;
  const std::string weight_name = draft.options().weight.empty() ? "weight" : draft.options().weight;
  for (Agnode_t* node = agfstnode(graph); node != nullptr; node = agnxtnode(graph, node)) {
    for (Agedge_t* edge = agfstout(graph, node); edge != nullptr; edge = agnxtout(graph, edge)) {
      Link link{draft.node(agnameof(agtail(edge))), draft.node(agnameof(aghead(edge)))};
      const std::string_view arrows = dot_attribute(edge, "dir");
      const Way way = is_one_of(arrows, {"both", "none"})
                          ? Way::two_way
                          : (is_one_of(arrows, {"forward", "back"}) ? Way::one_way : stated);
      if (arrows == "back") std::swap(link.from, link.to);
      redirected += way != stated || arrows == "back" ? 1 : 0;
      const auto weight = draft.needs_weights() ? parse_number(dot_attribute(edge, weight_name)) : 1.0;
      if (!weight || !protocol::is_finite(*weight))
        draft.text().fail(
            0, "a link of node " + quote(agnameof(node)) + " has no number for " + quote(weight_name));
      draft.link(link.from, link.to, way, *weight);
    }
  }
  if (redirected > 0) draft.note("the dir attribute sets the direction of " + counted(redirected, "link"));
}

}  // namespace iabc::reading
