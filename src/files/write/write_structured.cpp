// GraphML, GML, DOT and node-link JSON, which all hold direction, isolated nodes, positions and marks.
#include <utility>

#include "core/support/markup.hpp"
#include "core/support/words.hpp"
#include "files/text/json_line.hpp"
#include "files/write/writers.hpp"

namespace iabc::writing {
namespace {

/// GML is ASCII, with numbered entities for everything else.
std::string gml_string(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::uint32_t code = take_character(text).value_or(0xFFFD);
    const bool plain = code >= ' ' && code <= '~' && code != '"' && code != '&';
    escaped += plain ? std::string(1, static_cast<char>(code)) : fmt::format("&#{};", code);
  }
  return escaped;
}

/// A real in GML must have a decimal point.
std::string gml_real(double value) {
  std::string digits = fmt::format("{}", value);
  if (digits.find('.') == std::string::npos) digits.insert(std::min(digits.find('e'), digits.size()), ".0");
  return digits;
}

std::string dot_string(std::string_view text) {
  std::string escaped = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') escaped += '\\';
    escaped += letter;
  }
  return escaped + '"';
}

std::string json_string(const std::string& text) {
  std::string json;
  append_json_string(json, text);
  return json;
}

}  // namespace

void write_graphml(Export& out) {
  const Network& network = out.network();
  const auto id = [&](NodeId node) { return escape_markup(network.name(node)); };
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  for (const char* name : out.coordinate_names())
    out.print("  <key id=\"{0}\" for=\"node\" attr.name=\"{0}\" attr.type=\"double\"/>\n", name);
  if (out.marks_links())
    out.print(
        "  <key id=\"added\" for=\"edge\" attr.name=\"added\" "
        "attr.type=\"boolean\"><default>false</default></key>\n");
  out.print("  <graph edgedefault=\"{}\">\n", out.directed() ? "directed" : "undirected");
  for (NodeId node = 0; node < network.node_count(); ++node) {
    out.print("    <node id=\"{}\">", id(node));
    for (const auto& [name, value] : out.coordinates(node))
      out.print("<data key=\"{}\">{}</data>", name, value);
    out.print("</node>\n");
  }
  out.for_each_link(false, [&](Link link, bool added) {
    out.append("    <edge source=\"", id(link.from), "\" target=\"", id(link.to),
               added ? R"("><data key="added">true</data></edge)" : "\"/", ">\n");
  });
  out.print("  </graph>\n</graphml>\n");
  if (const std::size_t odd = out.count_names([](const std::string& name) { return !fits_in_xml(name); });
      odd > 0) {
    out.note("XML cannot hold control characters, U+FFFE or U+FFFF, so they are spelled out in " +
             counted(odd, "name"));
  }
}

void write_gml(Export& out) {
  out.print("graph [\n  directed {}\n", out.directed() ? 1 : 0);
  if (out.network().has_parallel_links()) out.print("  multigraph 1\n");
  for (NodeId node = 0; node < out.network().node_count(); ++node) {
    out.print("  node [ id {} label \"{}\"", node, gml_string(out.network().name(node)));
    for (const auto& [name, value] : out.coordinates(node)) out.print(" {} {}", name, gml_real(value));
    out.print(" ]\n");
  }
  out.for_each_link(false, [&](Link link, bool added) {
    out.print("  edge [ source {} target {}{} ]\n", link.from, link.to, added ? " added 1" : "");
  });
  out.print("]\n");
}

void write_dot(Export& out) {
  const Network& network = out.network();
  // An id cannot hold every backslash, and one that starts with % is anonymous. A label has neither problem.
  const bool labelled = out.count_names([](const std::string& name) {
    return name.find('\\') != std::string::npos || name.starts_with('%');
  }) > 0;
  if (labelled) out.note("DOT cannot use some of these names as ids, so the names are in the labels");
  const auto id = [&](NodeId node) {
    return labelled ? std::to_string(node) : dot_string(network.name(node));
  };
  out.print("{} {{\n", out.directed() ? "digraph" : "graph");
  for (NodeId node = 0; node < network.node_count(); ++node) {
    std::vector<std::string> attributes;
    std::vector<double> position;
    for (const auto& [name, value] : out.coordinates(node)) {
      position.push_back(value);
      if (network.placement().coordinates == Coordinates::globe)
        attributes.push_back(fmt::format("{}=\"{}\"", name, value));
    }
    if (!position.empty()) attributes.push_back(fmt::format("pos=\"{}!\"", fmt::join(position, ",")));
    if (labelled) attributes.push_back("label=" + dot_string(network.name(node)));
    out.print("  {}{};\n", id(node),
              attributes.empty() ? "" : fmt::format(" [{}]", fmt::join(attributes, ", ")));
  }
  out.for_each_link(false, [&](Link link, bool added) {
    out.print("  {} {} {}{};\n", id(link.from), out.directed() ? "->" : "--", id(link.to),
              added ? " [added=true, style=dashed]" : "");
  });
  out.print("}}\n");
}

void write_node_link(Export& out) {
  const Network& network = out.network();
  out.print("{{\"directed\": {}, \"multigraph\": {}, \"graph\": {{}},\n \"nodes\": [", out.directed(),
            network.has_parallel_links());
  for (NodeId node = 0; node < network.node_count(); ++node) {
    out.print("{}\n  {{\"id\": {}", node > 0 ? "," : "", json_string(network.name(node)));
    for (const auto& [name, value] : out.coordinates(node)) out.print(", \"{}\": {}", name, value);
    out.print("}}");
  }
  // NetworkX looks for "edges" from version 3.6 on; older versions and D3 look for "links".
  for (const char* key : {"edges", "links"}) {
    out.print("],\n \"{}\": [", key);
    const char* separator = "";
    out.for_each_link(false, [&](Link link, bool added) {
      out.print("{}\n  {{\"source\": {}, \"target\": {}{}}}", std::exchange(separator, ","),
                json_string(network.name(link.from)), json_string(network.name(link.to)),
                added ? ", \"added\": true" : "");
    });
  }
  out.print("]}}\n");
}

}  // namespace iabc::writing
