#include "files/read/formats/xml.hpp"

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

bool is_xml(std::string_view content) {
  const std::string head = lower_case(significant_part(content).substr(0, 4096));
  if (!head.starts_with('<')) return false;
  const std::string name = head.substr(1, head.find_first_of(" \t\n>") - 1);
  return head.starts_with("<?") || head.starts_with("<!") || name.ends_with("graphml") ||
         name.ends_with("gexf") || name == "html" ||
         lower_case(trimmed(content.substr(content.size() - std::min(content.size(), name.size() + 200))))
             .ends_with("</" + name + ">");
}

void read_xml(Draft& draft) {
  const Text& text = draft.text();
  if (trimmed(text.content).empty()) text.fail(0, "the file lists no nodes");
  const pugi::xml_document document = parse_xml(text);
  const pugi::xml_node root = document.document_element();
  const std::string format(local_name(root));
  if (format != "graphml" && format != "gexf")
    text.fail_at(offset_of(root), "this XML is " +
                                      (format == "simconf" ? "a Cooja simulation" : quote(format)) +
                                      ", not GraphML or GEXF; export the links or the positions as CSV");
  draft.name_format(format);
  if (std::string_view(text.content).substr(0, offset_of(root)).find("<!ENTITY") != std::string_view::npos) {
    draft.note("the entities that the file defines are not expanded");
  }
  std::vector<pugi::xml_node> graphs;
  for_each_child(root, "graph", [&](pugi::xml_node graph) { graphs.push_back(graph); });
  if (graphs.empty()) text.fail_at(offset_of(root), "the file has no graph element");
  if (graphs.size() > 1)
    draft.warn("only the first of the file's " + counted(graphs.size(), "graph") + " was read");
  if (format == "graphml") {
    read_graphml(root, graphs[0], draft);
  } else {
    read_gexf(graphs[0], draft);
  }
}

}  // namespace

void AttributeDefaults::add(Attribute& attribute, std::string_view value) {
  // Each is offered to every edge, so their number must not grow with the file.
  constexpr std::size_t most = 64;
  const bool is_needed = attribute.is_weight || attribute.conditions != 0;
  if (has(attribute) || attribute.is_added || (values_.size() >= (is_needed ? 2 * most : most))) return;
  if (is_needed || attribute.is_liveness || topic_of(attribute.name) != Topic::other ||
      state_word(value) != StateWord::unknown)
    values_.emplace_back(&attribute, value);
}

bool AttributeDefaults::has(const Attribute& attribute) const {
  return std::ranges::any_of(values_, [&](const auto& each) { return each.first == &attribute; });
}

void AttributeDefaults::offer_to(LinkAttributes& link, std::span<const Attribute* const> stated) const {
  for (const auto& [attribute, value] : values_) {
    if (std::ranges::count(stated, attribute) == 0) link.offer(*attribute, value);
  }
}

const Format format::graphml{
    .name = "graphml", .kind = Format::Kind::syntax, .recognises = is_xml, .read = read_xml};
const Format format::gexf{.name = "gexf", .kind = Format::Kind::syntax, .read = read_xml};

}  // namespace iabc::reading
