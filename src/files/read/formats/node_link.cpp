#include "files/read/formats/node_link.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/arrays/grid.hpp"

namespace iabc::reading {
namespace {

/// Cytoscape keeps an element's fields under "data".
const Value& fields_of(const Value& element) {
  const Value* const data = element.find({"data"});
  return data != nullptr && data->is(Value::Kind::dictionary) && element.find({"id", "source"}) == nullptr
             ? *data
             : element;
}

void offer_coordinates(const Value& object, PositionFields& fields) {
  object.for_each_entry([&](const Value& key, const Value& value) {
    if (value.items.empty() && PositionFields::axis_named(key.text)) fields.offer(key.text, value.spelled());
  });
}

}  // namespace

void NodeLinkLists::add_node(const Value& element) {
  const auto number = static_cast<NodeId>(nodes_.size());
  const Value& data = fields_of(element);
  const Value* const id =
      data.is(Value::Kind::dictionary) ? data.find({"id", "key", "node_id", "ieeeAddr"}) : &element;
  Node& node = nodes_.emplace_back(
      Node{element.offset, id != nullptr ? id->spelled() : std::to_string(number), "", {}});
  if (const Value* const label = data.find({"label", "name"})) {
    node.label = label->spelled();
    if (data.find({"id", "key"}) == nullptr) aliases_.try_emplace(node.label, number);
  } else if (const Value* const host =
                 data.find({"id", "key"}) == nullptr ? data.find({"hostname", "friendlyName"}) : nullptr) {
    node.label = host->spelled();
  }
  // NetworkX gives Cytoscape a node as text under "id", but as it is under "value" and in the links.
  if (const Value* const value = data.find({"value"});
      value != nullptr && &data != &element && value->is_sequence())
    aliases_.try_emplace(value->spelled(), number);
  if (const Value* const online = data.find({"is_online"}); online != nullptr && online->as_number() == 0)
    ++offline_nodes_;
  for (const char* const key : {"attributes", "location", "position"}) {
    if (const Value* const part = element.find({key})) offer_coordinates(*part, node.fields);
  }
  if (const Value* const position = data.find({"pos", "position"});
      position != nullptr && position->is_sequence()) {
    for (std::size_t axis = 0; axis < std::min<std::size_t>(position->items.size(), 3); ++axis)
      node.fields.offer(std::string_view("xyz").substr(axis, 1), position->items[axis].spelled());
  }
  offer_coordinates(data, node.fields);
}

NodeId NodeLinkLists::reference(const Value* end, std::size_t offset) {
  // Once D3 has run, each end is the node's whole object.
  if (end != nullptr && end->is(Value::Kind::dictionary))
    end = end->find({"id", "index", "ieeeAddr", "name"});
  if (end == nullptr || end->is(Value::Kind::nothing))
    text_.fail_at(offset, "this link needs a source and a target");
  all_ends_are_numbers_ &= end->is(Value::Kind::number) && parse_count(end->text);
  return end->items.empty() && !end->text.empty() ? references_.add(end->text)
                                                  : references_.add(end->spelled());
}

Way NodeLinkLists::way_of(const Value& object) const {
  const Value* const directed = object.find({"directed"});
  if (directed != nullptr && !directed->is(Value::Kind::truth))
    text_.fail_at(directed->offset, "\"directed\" must be true or false");
  if (directed != nullptr) return directed->number != 0 ? Way::one_way : Way::two_way;
  const Value* const undirected = object.find({"undirected", "bidirect", "bidirectional"});
  return undirected != nullptr && undirected->is(Value::Kind::truth) && undirected->number != 0
             ? Way::two_way
             : Way::unstated;
}

/// meshviewer gives a link once, with the quality of each direction.
bool NodeLinkLists::add_measured_both_ways(const Value& element, Link link, std::vector<Edge>& list) {
  const Value* const forward = element.find({"source_tq"});
  const Value* const back = forward != nullptr ? element.find({"target_tq"}) : nullptr;
  if (back == nullptr) return false;
  const bool by_quality = is_one_of(draft_.options().weight, {"", "tq"});
  std::array<LinkState, 2> weights;
  for (const std::size_t side : {0, 1}) {
    LinkAttributes attributes(draft_, element.offset);
    const std::string quality = (side == 0 ? forward : back)->spelled();
    attributes.offer_liveness(quality);
    attributes.offer_ratio(quality);
    if (by_quality) attributes.offer_weight(quality);
    offer_entries(element, attributes, draft_);
    weights.at(side) = attributes.state();
  }
  list.push_back({element.offset, link, weights[0] == weights[1] ? Way::two_way : Way::one_way, weights[0]});
  if (weights[0] != weights[1])
    list.push_back({element.offset, {link.to, link.from}, Way::one_way, weights[1]});
  return true;
}

void NodeLinkLists::add_link(const Value& element, bool under_links) {
  const Value& data = fields_of(element);
  const bool pair = element.is_sequence() && element.items.size() >= 2;
  const Link link{
      reference(pair ? element.items.data() : data.find({"source", "from", "src", "tx"}), element.offset),
      reference(pair ? &element.items[1] : data.find({"target", "to", "dst", "rx"}), element.offset)};
  std::vector<Edge>& list = under_links ? links_ : edges_;
  if (add_measured_both_ways(data, link, list)) return;
  const Value* const nested = pair ? &element.items.back() : data.find({"attributes", "properties"});
  LinkAttributes attributes(draft_, element.offset);
  if (pair && element.items.size() == 3 && nested->is(Value::Kind::number))
    attributes.offer_weight(nested->spelled());
  // Most links have nothing but their ends.
  if (data.items.size() > 4 || !draft_.options().where.empty()) offer_entries(data, attributes, draft_);
  if (nested != nullptr) offer_entries(*nested, attributes, draft_);
  list.push_back({element.offset, link, way_of(data), attributes.state(), attributes.is_added()});
}

void NodeLinkLists::add_adjacency(const Value& lists) {
  if (!lists.is_sequence() || lists.items.size() != nodes_.size())
    text_.fail_at(lists.offset, "\"adjacency\" must have a list for each node");
  all_ends_are_numbers_ = false;
  draft_.set_listing(Listing::from_both_ends);
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    if (!lists.items[node].is_sequence())
      text_.fail_at(lists.items[node].offset, "expected a list of neighbours");
    for (const Value& neighbour : lists.items[node].items)
      edges_.push_back({neighbour.offset,
                        {references_.add(nodes_[node].id), reference(&neighbour, neighbour.offset)},
                        Way::unstated,
                        state_in(neighbour, draft_)});
  }
}

std::optional<NodeId> NodeLinkLists::by_name(NodeId reference) const {
  const auto alias = all_ends_are_numbers_ ? aliases_.end() : aliases_.find(references_[reference]);
  return alias != aliases_.end() ? alias->second : draft_.find(references_[reference]);
}

std::optional<NodeId> NodeLinkLists::by_position(NodeId reference) const {
  const auto number = decimal_name(references_[reference]);
  return number && *number < draft_.node_count() ? number : std::nullopt;
}

/// D3 and NetworkX 1 number the ends by their place in the list of nodes, whatever the ids are.
bool NodeLinkLists::links_use_positions() {
  bool ids_fit = true;
  bool positions_fit = all_ends_are_numbers_;
  bool readings_differ = false;
  for (NodeId end = 0; end < references_.size(); ++end) {
    ids_fit &= by_name(end).has_value();
    positions_fit &= by_position(end).has_value();
    readings_differ |= by_name(end) != by_position(end);
  }
  if (!positions_fit || !readings_differ) return false;
  if (ids_fit) {
    draft_.assume("the ends of links are node ids, not places in the list of nodes");
  } else {
    draft_.warn("the ends of links are not node ids, and were read as places in the list of nodes, from 0");
  }
  return !ids_fit;
}

bool NodeLinkLists::has_positions() const {
  return std::ranges::any_of(nodes_,
                             [](const Node& node) { return node.fields.coordinates() != Coordinates::none; });
}

void NodeLinkLists::add_unlisted_nodes() {
  std::vector<NodeId> unlisted;
  for (NodeId end = 0; end < references_.size(); ++end) {
    if (!by_name(end)) unlisted.push_back(end);
  }
  // If few ends are listed, the links call the nodes by something else.
  if (unlisted.empty() ||
      references_.size() - unlisted.size() < std::min(nodes_.size(), references_.size()) / 2 + 1)
    return;
  if (std::ranges::any_of(unlisted, [&](NodeId end) {
        return references_[end].empty() || is_missing_name(references_[end]);
      }))
    return;
  const bool has_labels = std::ranges::none_of(nodes_, &std::string::empty, &Node::label);
  for (const NodeId end : unlisted) {
    const NodeId node = draft_.node(references_[end]);
    if (has_labels) draft_.label(node, references_[end]);
  }
  draft_.warn(fmt::format("added {} that the links name and the list of nodes does not, such as {}",
                          counted(unlisted.size(), "node"), quote(references_[unlisted[0]])));
}

void NodeLinkLists::finish(const Value& owner) {
  if (edges_.empty()) edges_.swap(links_);
  if (!links_.empty() && !std::ranges::equal(edges_, links_, {}, &Edge::link, &Edge::link))
    text_.fail_at(links_[0].offset, R"("links" and "edges" differ; remove one of them)");
  for (const Node& node : nodes_) {
    const NodeId id = draft_.declare_node(node.offset, node.id);
    if (!node.label.empty()) draft_.label(id, node.label);
    draft_.place(id, node.fields);
  }
  Way way = way_of(owner);
  const Value* const options = owner.find({"options"});
  if (const Value* const type = options != nullptr ? options->find({"type"}) : nullptr;
      type != nullptr && way == Way::unstated)
    way = type->text == "undirected" ? Way::two_way
                                     : (is_one_of(type->text, {"directed", "mixed"}) ? Way::one_way : way);
  draft_.declare(way);
  const bool positions = links_use_positions();
  if (has_nodes() && !positions) add_unlisted_nodes();
  std::vector<std::optional<NodeId>> ends(references_.size());
  for (const Edge& edge : edges_) {
    for (const NodeId end : {edge.link.from, edge.link.to}) {
      if (!ends[end])
        ends[end] =
            !has_nodes() ? draft_.node(references_[end]) : (positions ? by_position(end) : by_name(end));
      if (!ends[end]) draft_.declared_node(edge.offset, references_[end]);
    }
    const Link link{ends[edge.link.from].value_or(0), ends[edge.link.to].value_or(0)};
    draft_.link(link.from, link.to, edge.way == Way::unstated ? way : edge.way, edge.state);
    if (edge.added) draft_.mark_added(link);
  }
  if (offline_nodes_ > 0)
    draft_.warn(fmt::format("the file marks {} as offline, and they count as nodes all the same",
                            counted(offline_nodes_, "node")));
  const Value* const count = owner.find({"num_nodes", "node_count", "number_of_nodes", "n", "N"});
  if (count != nullptr && parse_count(count->text) && !has_nodes())
    draft_.honour_node_count(parse_count(count->text).value_or(0), text_.line_at(count->offset), "the file");
}

}  // namespace iabc::reading
