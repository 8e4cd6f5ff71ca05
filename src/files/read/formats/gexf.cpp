#include <map>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/formats/gexf_periods.hpp"
#include "files/read/formats/xml.hpp"

namespace iabc::reading {
namespace {

class GexfReader {
 public:
  explicit GexfReader(Draft& draft) : draft_(draft), text_(draft.text()) {}

  void read(pugi::xml_node graph) {
    for_each_child(graph, "attributes", [&](pugi::xml_node list) {
      Titles& titles = attribute_of(list, "class") == "edge" ? edge_titles_ : node_titles_;
      for_each_child(list, "attribute", [&](pugi::xml_node attribute) {
        const std::string_view title = attribute.attribute("title").value();
        titles[attribute.attribute("id").value()] = title;
        for_each_child(attribute, "default", [&](pugi::xml_node value) {
          if (&titles == &edge_titles_) defaults_.add(draft_.sieve().attribute(title), value.text().get());
        });
      });
    });
    if (draft_.timed() != nullptr) {
      if (draft_.options().radius)
        text_.fail(0, "positions that move are not read from GEXF; export them as a table");
      periods_.emplace(graph, text_, draft_.timed()->clock);
    } else if (attribute_of(graph, "mode") == "dynamic") {
      draft_.merge_times();
      draft_.warn(
          "the graph changes over time, and every link that ever exists was read, which overstates the "
          "network at any one time; " +
          option::time("time") + " keeps them apart");
    }
    read_nodes(graph, 0);
    Way way = way_of(graph, "defaultedgetype", Way::unstated);
    if (way == Way::unstated && !draft_.options().direction) {
      way = Way::two_way;
      draft_.assume("links run both ways unless marked, as in any GEXF file without defaultedgetype");
    }
    draft_.declare(way);
    for (const pugi::xml_node list : edge_lists_)
      for_each_child(list, "edge", [&](pugi::xml_node edge) { read_edge(edge, way); });
  }

 private:
  using Titles = std::map<std::string_view, std::string_view>;

  Way way_of(pugi::xml_node element, const char* attribute, Way fallback) const {
    const auto stated = attribute_of(element, attribute);
    if (!stated) return fallback;
    const std::string value = lower_case(trimmed(*stated));
    if (value == "mixed") return Way::unstated;
    if (!is_one_of(value, {"directed", "undirected", "mutual"}))
      text_.fail_at(offset_of(element), quote(value) + " is not directed, undirected or mutual");
    return value == "directed" ? Way::one_way : Way::two_way;
  }

  template <class Visit>
  static void for_each_value(pugi::xml_node element, const Titles& titles, Visit visit) {
    for_each_child(element, "attvalues", [&](pugi::xml_node list) {
      for_each_child(list, "attvalue", [&](pugi::xml_node value) {
        const std::string_view id = attribute_of(value, "for").value_or(value.attribute("id").value());
        const auto title = titles.find(id);
        visit(title == titles.end() ? id : title->second, value);
      });
    });
  }

  void read_nodes(pugi::xml_node parent, std::size_t depth) {
    if (depth > max_nesting) text_.fail_nesting_at(offset_of(parent));
    for_each_child(parent, "edges", [&](pugi::xml_node list) { edge_lists_.push_back(list); });
    for_each_child(parent, "nodes", [&](pugi::xml_node list) {
      for_each_child(list, "node", [&](pugi::xml_node element) {
        const NodeId node = draft_.declare_node(offset_of(element), attribute_of(element, "id"));
        if (const auto label = attribute_of(element, "label")) draft_.label(node, *label);
        PositionFields fields;
        for_each_child(element, "position", [&](pugi::xml_node position) {
          for (const pugi::xml_attribute axis : position.attributes())
            fields.offer(axis.name(), axis.value());
        });
        for_each_value(element, node_titles_, [&](std::string_view title, pugi::xml_node value) {
          fields.offer(title, value.attribute("value").value());
        });
        draft_.place(node, fields);
        if (periods_) read_lifetime(element);
        read_nodes(element, depth + 1);
      });
    });
  }

  void read_lifetime(pugi::xml_node node) {
    for (const Period& period : lifetimes_.emplace_back(periods_.value().of(node).value_or(Periods(1)))) {
      if (period.is_interval) continue;
      draft_.timed()->set_period(period, 0);
      draft_.timed()->add_mark();
    }
  }

  /// NetworkX puts an attribute of that name where the direction belongs, whatever it says.
  Way way_of_edge(pugi::xml_node edge, Way way, LinkAttributes& attributes) {
    const std::string_view type = trimmed(edge.attribute("type").value());
    if (type.empty()) return way;
    if (is_one_of(lower_case(type), {"directed", "undirected", "mutual", "mixed"}))
      return way_of(edge, "type", way);
    if (!std::exchange(has_other_types_, true))
      draft_.warn("an edge's type such as " + quote(type) + " is no direction, so the graph's own applies");
    attributes.offer("type", type);
    return way;
  }

  void read_edge(pugi::xml_node edge, Way way) {
    const std::size_t offset = offset_of(edge);
    LinkAttributes attributes(draft_, offset);
    std::vector<std::pair<Attribute*, pugi::xml_node>> changing;
    stated_.clear();
    for_each_value(edge, edge_titles_, [&](std::string_view title, pugi::xml_node value) {
      Attribute& attribute = draft_.sieve().attribute(title);
      stated_.push_back(&attribute);
      const bool decides = attribute.is_weight || attribute.is_liveness || attribute.conditions != 0;
      if (periods_ && decides && periods_->of(value)) {
        changing.emplace_back(&attribute, value);
      } else {
        attributes.offer(attribute, value.attribute("value").value());
      }
    });
    const Link link{draft_.declared_node(offset, attribute_of(edge, "source")),
                    draft_.declared_node(offset, attribute_of(edge, "target"))};
    way = way_of_edge(edge, way, attributes);
    if (!periods_) return draft_.link(link.from, link.to, way, state_of(edge, attributes));
    const Periods alive =
        periods_->shared(periods_->shared(periods_->of(edge).value_or(Periods(1)), lifetimes_[link.from]),
                         lifetimes_[link.to]);
    if (changing.empty()) return add_link(link, way, state_of(edge, attributes), alive);
    Periods covered;
    for (const auto& [attribute, value] : changing) {
      if (attribute != changing[0].first)
        text_.fail_at(
            offset, "both the weight and the state of this link change over time, and iabc follows only one");
      LinkAttributes then = attributes;
      then.offer(*attribute, value.attribute("value").value());
      const Periods when = periods_->of(value).value_or(Periods());
      covered.insert(covered.end(), when.begin(), when.end());
      add_link(link, way, state_of(edge, then), periods_->shared(when, alive));
    }
    if (!defaults_.has(*changing[0].first)) return;
    std::erase(stated_, changing[0].first);
    add_link(link, way, state_of(edge, attributes), periods_->shared(periods_->gaps_between(covered), alive));
  }

  void add_link(Link link, Way way, LinkState state, const Periods& periods) {
    // Links without times take those of their nodes, which can multiply.
    if (draft_.timed()->spool.size() > 1'000'000 + text_.content.size())
      text_.fail(0, "the links have more spells than the file has bytes, which is the limit");
    for (const Period& period : periods) {
      draft_.timed()->set_period(period, 0);
      draft_.link(link.from, link.to, way, state);
    }
  }

  /// An edge's weight may also stand beside its ends, and is 1 if nothing gives one.
  LinkState state_of(pugi::xml_node edge, LinkAttributes attributes) {
    const bool is_built_in = draft_.needs_weights() && lower_case(weight_name(draft_.options())) == "weight";
    const auto weight = attribute_of(edge, "weight");
    if (weight && !attributes.has_weight()) {
      stated_.push_back(&draft_.sieve().attribute("weight"));
      attributes.offer("weight", *weight);
    }
    defaults_.offer_to(attributes, stated_);
    if (is_built_in && !attributes.has_weight()) attributes.offer_weight("1");
    return attributes.state();
  }

  Draft& draft_;
  const Text& text_;
  Titles node_titles_;
  Titles edge_titles_;
  AttributeDefaults defaults_;
  /// The attributes of the edge at hand.
  std::vector<const Attribute*> stated_;
  bool has_other_types_ = false;
  std::vector<pugi::xml_node> edge_lists_;
  /// These two are for snapshots.
  std::optional<GexfPeriods> periods_;
  std::vector<Periods> lifetimes_;
};

}  // namespace

void read_gexf(pugi::xml_node graph, Draft& draft) { GexfReader(draft).read(graph); }

}  // namespace iabc::reading
