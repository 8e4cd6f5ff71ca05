#include "files/read/formats/dot_attributes.hpp"

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/draft/link_attributes.hpp"

namespace iabc::reading {
namespace {

/// From the fourth on, these are coordinates.
constexpr std::array<std::string_view, 10> dot_node_keys{"label", "shape",     "pos",      "x",   "y",
                                                         "z",     "longitude", "latitude", "lon", "lat"};
enum DotEdgeKey : std::size_t { dot_direction, dot_style, dot_key, dot_first_deciding };
/// A default label stands for every later node, so a long one would take much room.
constexpr std::size_t longest_dot_value = 4096;

std::string dot_label(std::string_view label, std::string_view id) {
  std::string plain;
  for (std::size_t index = 0; index < label.size() && plain.size() < longest_dot_value; ++index) {
    if (label[index] != '\\' || index + 1 == label.size()) {
      plain += label[index];
    } else if (const char escape = label[++index]; escape == 'N') {
      plain += id;
    } else {
      plain += escape == 'n' || escape == 'l' || escape == 'r' ? ' ' : escape;
    }
  }
  return plain;
}

void offer_dot_position(std::string_view rest, PositionFields& fields) {
  rest = rest.substr(std::min(rest.find_first_not_of("(["), rest.size()));
  rest = rest.substr(0, rest.find_first_of("!)]"));
  for (const char* axis : {"x", "y", "z"}) {
    const std::string_view value = rest.substr(0, rest.find(','));
    if (!value.empty()) fields.offer(axis, value);
    rest.remove_prefix(std::min(value.size() + 1, rest.size()));
  }
}

}  // namespace

void DotAttributes::set(DotNode& node, std::string_view key, const DotTokens& value) {
  const auto known = std::ranges::find(dot_node_keys, key);
  // Markup is no name.
  const bool usable = value.kind() != DotTokens::Kind::html && value.spelling().size() <= longest_dot_value;
  if (known != dot_node_keys.end())
    node.values.at(known - dot_node_keys.begin()) = texts_.add(usable ? value.spelling() : "");
}

void DotAttributes::set(DotEdge& edge, std::string_view key, const DotTokens& value) {
  const std::string_view text = std::string_view(value.spelling()).substr(0, 100);
  const auto keep = [&](std::size_t slot) { edge.values.at(slot) = texts_.add(text); };
  if (key == "dir") return keep(dot_direction);
  if (key == "style") keep(dot_style);
  if (key == "key") keep(dot_key);
  Attribute& attribute = draft_.sieve().attribute(key);
  const auto known = std::ranges::find(deciding_, &attribute);
  if (known != deciding_.end()) return keep(dot_first_deciding + (known - deciding_.begin()));
  const bool is_needed =
      attribute.is_weight || attribute.is_liveness || attribute.is_added || attribute.conditions != 0;
  if (!is_needed && topic_of(key) == Topic::other && state_word(text) == StateWord::unknown) return;
  if (dot_first_deciding + deciding_.size() == edge.values.size())
    draft_.text().fail_at(value.offset(), "the edges have more than the limit of " +
                                              counted(deciding_.size(), "attribute") +
                                              " that may switch them off");
  keep(dot_first_deciding + deciding_.size());
  deciding_.push_back(&attribute);
}

NodeId DotAttributes::key_of(const DotEdge& edge) { return edge.values[dot_key]; }

void DotAttributes::add_links(std::span<const NodeId> tails, std::span<const NodeId> heads,
                              const DotEdge& edge, bool directed) {
  const Way stated = directed ? Way::one_way : Way::two_way;
  const std::string_view arrows = text_of(edge.values[dot_direction]);
  const Way way = is_one_of(arrows, {"both", "none"})
                      ? Way::two_way
                      : (is_one_of(arrows, {"forward", "back"}) ? Way::one_way : stated);
  const bool back = arrows == "back";
  redirected_ += way != stated || back ? tails.size() * heads.size() : 0;
  invisible_ += text_of(edge.values[dot_style]).starts_with("invis") ? tails.size() * heads.size() : 0;
  LinkAttributes attributes(draft_, edge.offset);
  for (std::size_t index = 0; index < deciding_.size(); ++index) {
    if (const NodeId value = edge.values.at(dot_first_deciding + index); value != 0)
      attributes.offer(*deciding_[index], text_of(value));
  }
  const LinkState state = attributes.state();
  for (const NodeId tail : tails) {
    for (const NodeId head : heads) {
      const Link link = back ? Link{head, tail} : Link{tail, head};
      draft_.link(link.from, link.to, way, state);
      if (attributes.is_added()) draft_.mark_added(link);
    }
  }
}

void DotAttributes::finish(const std::vector<DotNode>& nodes) {
  for (NodeId node = 0; node < nodes.size(); ++node) {
    const auto value = [&](std::size_t key) { return text_of(nodes[node].values.at(key)); };
    if (!value(0).empty() && !value(1).ends_with("record"))
      draft_.label(node, dot_label(value(0), draft_.id(node)));
    PositionFields fields;
    offer_dot_position(value(2), fields);
    for (std::size_t key = 3; key < dot_node_keys.size(); ++key) {
      if (!value(key).empty()) fields.offer(dot_node_keys.at(key), value(key));
    }
    draft_.place(node, fields);
  }
  if (redirected_ > 0) draft_.warn("the dir attribute sets the direction of " + counted(redirected_, "link"));
  if (invisible_ > 0)
    draft_.warn("invisible edges are links too, and the file has " + grouped_digits(invisible_));
}

}  // namespace iabc::reading
