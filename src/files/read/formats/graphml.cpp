#include <map>

#include "core/support/words.hpp"
#include "files/read/formats/xml.hpp"

namespace iabc::reading {
namespace {

class GraphmlReader {
 public:
  explicit GraphmlReader(Draft& draft) : draft_(draft), text_(draft.text()) {}

  void read(pugi::xml_node root, pugi::xml_node graph) {
    for (const pugi::xml_node parent : {root, graph})
      for_each_child(parent, "key", [&](pugi::xml_node key) { read_key(key); });
    read_nodes(graph, 0);
    if (graphs_.size() > 1)
      draft_.warn("nested graphs were flattened, and the nodes that hold them count as nodes");
    draft_.declare(default_way(graph));
    for (const pugi::xml_node each : graphs_) {
      const Way way = default_way(each);
      for_each_child(each, "edge", [&](pugi::xml_node edge) { read_edge(edge, way); });
    }
    if (redirected_ > 0)
      draft_.warn("the arrowheads of the drawing set the direction of " + counted(redirected_, "link"));
  }

 private:
  void read_key(pugi::xml_node key) {
    const std::string_view id = attribute_of(key, "id").value_or("");
    const std::string_view name = attribute_of(key, "attr.name").value_or(id);
    const std::string_view domain = attribute_of(key, "for").value_or("all");
    std::optional<std::string_view> fallback;
    for_each_child(key, "default", [&](pugi::xml_node value) { fallback = value.text().get(); });
    if (domain == "node" || domain == "all") {
      const std::string lower = lower_case(name);
      if (lower == "label" || lower == "name" || PositionFields::axis_named(name) ||
          key.attribute("yfiles.type"))
        node_keys_[id] = lower;
      if (fallback) default_fields_.offer(name, *fallback);
    }
    if (domain != "edge" && domain != "all") return;
    Attribute* const attribute = &draft_.sieve().attribute(name);
    edge_keys_[id] = attribute;
    if (fallback) defaults_.add(*attribute, *fallback);
    if (attribute_of(key, "yfiles.type") == "edgegraphics") drawing_key_ = id;
  }

  Way default_way(pugi::xml_node graph) const {
    const auto stated = attribute_of(graph, "edgedefault");
    if (!stated) return Way::unstated;
    const std::string value = lower_case(trimmed(*stated));
    if (value != "directed" && value != "undirected")
      text_.fail_at(offset_of(graph), "edgedefault must be 'directed' or 'undirected'");
    return value == "directed" ? Way::one_way : Way::two_way;
  }

  void read_nodes(pugi::xml_node graph, std::size_t depth) {
    if (depth > max_nesting) text_.fail_nesting_at(offset_of(graph));
    graphs_.push_back(graph);
    for (const pugi::xml_node element : graph.children()) {
      const std::string_view kind = local_name(element);
      if (kind == "hyperedge")
        text_.fail_at(offset_of(element), "a hyperedge is not a link between two nodes");
      if (kind == "node") read_node(element);
      if (kind == "node" || kind == "edge")
        for_each_child(element, "graph", [&](pugi::xml_node inner) { read_nodes(inner, depth + 1); });
    }
  }

  void read_node(pugi::xml_node element) {
    const NodeId node = draft_.declare_node(offset_of(element), attribute_of(element, "id"));
    PositionFields fields = default_fields_;
    std::string_view label;
    for_each_child(element, "data", [&](pugi::xml_node data) {
      const auto key = node_keys_.find(attribute_of(data, "key").value_or(""));
      if (key == node_keys_.end()) return;
      if (key->second == "label" || (key->second == "name" && label.empty())) label = data.text().get();
      fields.offer(key->second, data.text().get());
      // yEd keeps the label and the position inside its own drawing elements.
      const pugi::xml_node shape =
          data.find_child([](pugi::xml_node child) { return child.type() == pugi::node_element; });
      for_each_child(shape, "NodeLabel", [&](pugi::xml_node drawn) {
        label = label.empty() ? trimmed(drawn.text().get()) : label;
      });
      for_each_child(shape, "Geometry", [&](pugi::xml_node box) {
        for (const char* axis : {"x", "y"}) fields.offer(axis, box.attribute(axis).value());
      });
    });
    if (!label.empty())
      draft_.label(node, label.find('\n') == std::string_view::npos ? label : trimmed(label));
    draft_.place(node, fields);
  }

  void read_edge(pugi::xml_node edge, Way way) {
    const std::size_t offset = offset_of(edge);
    if (const auto directed = attribute_of(edge, "directed")) {
      const std::string value = lower_case(trimmed(*directed));
      if (!is_one_of(value, {"true", "false", "1", "0"}))
        text_.fail_at(offset, "directed must be 'true' or 'false'");
      way = value == "true" || value == "1" ? Way::one_way : Way::two_way;
    }
    Link link{draft_.declared_node(offset, attribute_of(edge, "source")),
              draft_.declared_node(offset, attribute_of(edge, "target"))};
    LinkAttributes attributes(draft_, offset);
    stated_.clear();
    for_each_child(edge, "data", [&](pugi::xml_node data) {
      const std::string_view key = data.attribute("key").value();
      if (const auto known = edge_keys_.find(key); known != edge_keys_.end()) {
        attributes.offer(*known->second, data.text().get());
        stated_.push_back(known->second);
      }
      if (key == drawing_key_) follow_arrowheads(data, link, way);
    });
    defaults_.offer_to(attributes, stated_);
    draft_.link(link.from, link.to, way, attributes.state());
    if (attributes.is_added()) draft_.mark_added(link);
  }

  /// yEd calls every graph directed, and shows the direction by the arrowheads.
  void follow_arrowheads(pugi::xml_node drawing, Link& link, Way& way) {
    const pugi::xml_node arrows = child_named(
        drawing.find_child([](pugi::xml_node child) { return child.type() == pugi::node_element; }),
        "Arrows");
    const bool at_source = attribute_of(arrows, "source").value_or("none") != "none";
    const bool at_target = attribute_of(arrows, "target").value_or("none") != "none";
    if (arrows.empty() || way == Way::two_way || (at_target && !at_source)) return;
    ++redirected_;
    if (at_source == at_target) way = Way::two_way;
    std::swap(link.from, link.to);
  }

  Draft& draft_;
  const Text& text_;
  std::vector<pugi::xml_node> graphs_;
  /// The keys that matter, from id to name.
  std::map<std::string_view, std::string> node_keys_;
  PositionFields default_fields_;
  /// NetworkX declares one key for each type that an attribute takes.
  std::map<std::string_view, Attribute*> edge_keys_;
  AttributeDefaults defaults_;
  /// The attributes of the edge at hand.
  std::vector<const Attribute*> stated_;
  std::optional<std::string_view> drawing_key_;
  std::size_t redirected_ = 0;
};

}  // namespace

void read_graphml(pugi::xml_node root, pugi::xml_node graph, Draft& draft) {
  GraphmlReader(draft).read(root, graph);
}

}  // namespace iabc::reading
