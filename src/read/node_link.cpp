// Node-link JSON, as NetworkX and D3 write it. Each node and link is dropped once it has been seen, so
// the document is never whole in memory.
#include <algorithm>

#include "read/readers.hpp"
#include "support/words.hpp"
#include "text/json_document.hpp"

namespace iabc::reading {
namespace {

/// Lets the reader see how far the parser has come, for the line numbers of messages.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* position;
  std::size_t* consumed;

  reference operator*() const { return *position; }
  Cursor& operator++() {
    ++position;
    ++*consumed;
    return *this;
  }
  bool operator==(const Cursor& other) const { return position == other.position; }
};

class NodeLinkReader {
 public:
  explicit NodeLinkReader(Draft& draft) : draft_(draft), text_(draft.text()) {}

  void read() {
    const Json rest = parse();
    if (!rest.is_object() || !(rest.contains("links") || rest.contains("edges"))) {
      text_.fail(1, R"(node-link JSON is an object with "nodes" and either "links" or "edges")");
    }
    for (const char* key : {"nodes", "links", "edges"}) {
      if (rest.contains(key) && !rest[key].is_array()) text_.fail(1, quote(key) + " must be a list");
    }
    // A file meant for every version of NetworkX has the same list under both names.
    if (edges_.empty()) edges_.swap(links_);
    if (!links_.empty() && !std::ranges::equal(edges_, links_, {}, &Edge::link, &Edge::link)) {
      text_.fail_at(links_[0].offset, R"("links" and "edges" differ; remove one of them)");
    }
    const Way way = way_of(rest, 0);
    draft_.declare(way);
    const bool by_position = links_use_positions();
    for (const Edge& edge : edges_) {
      const auto end = [&](NodeId reference) {
        const std::string_view id = references_[reference];
        if (!rest.contains("nodes")) return draft_.node(id);
        return by_position ? position_in_list(id).value_or(0) : draft_.declared_node(edge.offset, id);
      };
      const NodeId from = end(edge.link.from);
      draft_.link(from, end(edge.link.to), edge.way == Way::unstated ? way : edge.way, edge.weight);
    }
  }

 private:
  using Json = nlohmann::json;
  /// Links may come before the nodes, so their ends are kept as numbers in `references_`.
  struct Edge {
    std::size_t offset;
    Link link;
    Way way;
    double weight;
  };

  Json parse() {
    std::size_t consumed = 0;
    std::size_t start = 0;
    std::string section;
    const auto on_event = [&](int depth, Json::parse_event_t event, const Json& value) {
      using Event = Json::parse_event_t;
      if (static_cast<std::size_t>(depth) > max_nesting) text_.fail_nesting_at(consumed);
      if (depth == 1 && event == Event::key) section = value.get<std::string>();
      if (depth != 2 || event == Event::key) return true;
      if (event != Event::object_end && event != Event::array_end) start = consumed - 1;
      if (event == Event::object_start || event == Event::array_start) return true;
      if (section == "nodes") read_node(value, start);
      if (section == "links" || section == "edges") read_edge(value, start, section == "links");
      return false;
    };
    try {
      const char* const begin = text_.content.data();
      return Json::parse(Cursor{begin, &consumed}, Cursor{begin + text_.content.size(), &consumed}, on_event);
    } catch (const Json::exception& error) {
      fail_json(text_, consumed, error);
    }
  }

  static std::string as_text(const Json& value) {
    return value.is_string() ? value.get<std::string>() : value.dump();
  }

  static const Json* field(const Json& object, std::initializer_list<const char*> keys) {
    for (const char* key : keys) {
      if (const auto found = object.find(key); found != object.end() && !found->is_null()) return &*found;
    }
    return nullptr;
  }

  Way way_of(const Json& object, std::size_t offset) const {
    const Json* const directed = field(object, {"directed"});
    if (directed == nullptr) return Way::unstated;
    if (!directed->is_boolean()) text_.fail_at(offset, "\"directed\" must be true or false");
    return directed->get<bool>() ? Way::one_way : Way::two_way;
  }

  void read_node(const Json& element, std::size_t offset) {
    const Json* const id = element.is_object() ? field(element, {"id", "key"}) : &element;
    const NodeId node =
        draft_.declare_node(offset, id != nullptr ? as_text(*id) : std::to_string(draft_.node_count()));
    if (!element.is_object()) return;
    if (const Json* const label = field(element, {"label", "name"})) {
      draft_.label(node, as_text(*label));
      if (id == nullptr) nodes_by_name_.try_emplace(as_text(*label), node);
    }
    PositionFields fields;
    if (const Json* const position = field(element, {"pos", "position"});
        position != nullptr && position->is_array()) {
      for (std::size_t axis = 0; axis < std::min<std::size_t>(position->size(), 3); ++axis) {
        fields.offer(std::string_view("xyz").substr(axis, 1), as_text((*position)[axis]));
      }
    }
    for (const auto& [key, value] : element.items()) {
      if (value.is_primitive()) fields.offer(key, as_text(value));
    }
    draft_.place(node, fields);
  }

  NodeId reference(const Json* end, std::size_t offset) {
    // Once D3 has run, each end is the node's whole object.
    if (end != nullptr && end->is_object()) end = field(*end, {"id", "index", "name"});
    if (end == nullptr) text_.fail_at(offset, "this link needs a source and a target");
    all_ends_are_numbers_ &= end->is_number_unsigned();
    const auto named = end->is_string() ? nodes_by_name_.find(end->get<std::string>()) : nodes_by_name_.end();
    return references_.add(named == nodes_by_name_.end() ? as_text(*end) : std::to_string(named->second));
  }

  void read_edge(const Json& element, std::size_t offset, bool under_links) {
    const bool pair = element.is_array() && element.size() >= 2;
    const Link link{reference(pair ? &element[0] : field(element, {"source", "from"}), offset),
                    reference(pair ? &element[1] : field(element, {"target", "to"}), offset)};
    std::optional<std::string> weight;
    for (const auto& [key, value] : element.items()) {
      if (draft_.is_weight_key(key)) weight = as_text(value);
    }
    (under_links ? links_ : edges_)
        .push_back({offset, link, way_of(element, offset), draft_.weight_at(offset, weight)});
  }

  std::optional<NodeId> position_in_list(std::string_view id) const {
    const auto number = decimal_name(id);
    return number && *number < draft_.node_count() ? number : std::nullopt;
  }

  /// D3 and NetworkX 1 number the ends by their place in the list of nodes, whatever the ids are.
  bool links_use_positions() {
    bool ids_fit = true;
    bool positions_fit = all_ends_are_numbers_;
    bool readings_differ = false;
    for (NodeId end = 0; end < references_.size(); ++end) {
      const auto by_id = draft_.find(references_[end]);
      const auto by_position = position_in_list(references_[end]);
      ids_fit &= by_id.has_value();
      positions_fit &= by_position.has_value();
      readings_differ |= by_id != by_position;
    }
    if (!positions_fit || !readings_differ) return false;
    if (ids_fit) {
      draft_.assume("the ends of links are node ids, not places in the list of nodes");
    } else {
      draft_.note("the ends of links are not node ids, and were read as places in the list of nodes, from 0");
    }
    return !ids_fit;
  }

  Draft& draft_;
  const Text& text_;
  NameTable references_;
  std::map<std::string, NodeId> nodes_by_name_;
  bool all_ends_are_numbers_ = true;
  std::vector<Edge> edges_;
  std::vector<Edge> links_;
};

}  // namespace

void read_node_link(Draft& draft) { NodeLinkReader(draft).read(); }

}  // namespace iabc::reading
