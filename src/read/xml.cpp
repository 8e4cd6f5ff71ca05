#include "read/xml.hpp"

#include "read/readers.hpp"
#include "support/words.hpp"

namespace iabc::reading {
namespace {

/// Runs before the parser takes any memory.
void refuse_deep_xml(const Text& text) {
  const std::string_view content = text.content;
  std::size_t depth = 0;
  for (std::size_t open = content.find('<'); open < content.size() - 1; open = content.find('<', open + 1)) {
    const std::string_view tag = content.substr(open);
    if (tag[1] == '/') {
      depth -= depth > 0 ? 1 : 0;
    } else if (tag.starts_with("<!--") || tag.starts_with("<![CDATA[")) {
      open = std::min(content.find(tag[2] == '-' ? "-->" : "]]>", open), content.size());
    } else if (tag[1] != '!' && tag[1] != '?') {
      // An attribute may hold '>', so the tag's end is the last one before the next tag.
      const std::string_view stretch = tag.substr(0, tag.find('<', 1));
      const std::size_t close = stretch.rfind('>');
      if ((close == std::string_view::npos || stretch[close - 1] != '/') && ++depth > max_nesting)
        text.fail_nesting_at(open);
    }
  }
}

}  // namespace

// pugixml skips the DOCTYPE and expands only the five built-in entities, so nothing outside the file is read.
std::string read_xml(Draft& draft) {
  const Text& text = draft.text();
  if (trimmed(text.content).empty()) text.fail(0, "the file lists no nodes");
  refuse_deep_xml(text);
  pugi::xml_document document;
  const pugi::xml_parse_result parsed =
      document.load_buffer(text.content.data(), text.content.size(),
                           pugi::parse_default | pugi::parse_embed_pcdata, pugi::encoding_utf8);
  if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!parsed)
    text.fail_at(static_cast<std::size_t>(parsed.offset),
                 "not valid XML: " + lower_case(parsed.description()));
  const pugi::xml_node root = document.document_element();
  std::string format(local_name(root));
  if (format != "graphml" && format != "gexf")
    text.fail_at(offset_of(root), "this XML is " + quote(format) + ", not GraphML or GEXF");
  if (std::string_view(text.content).substr(0, offset_of(root)).find("<!ENTITY") != std::string_view::npos) {
    draft.note("the entities that the file defines are not expanded");
  }
  std::vector<pugi::xml_node> graphs;
  for_each_child(root, "graph", [&](pugi::xml_node graph) { graphs.push_back(graph); });
  if (graphs.empty()) text.fail_at(offset_of(root), "the file has no graph element");
  if (graphs.size() > 1)
    draft.note("only the first of the file's " + counted(graphs.size(), "graph") + " was read");
  if (format == "graphml") {
    read_graphml(root, graphs[0], draft);
  } else {
    read_gexf(graphs[0], draft);
  }
  return format;
}

}  // namespace iabc::reading
