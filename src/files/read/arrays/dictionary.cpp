// A dictionary from each node to its neighbours, or to its position.
#include <algorithm>
#include <cmath>

#include "core/support/words.hpp"
#include "files/read/arrays/grid.hpp"
#include "files/read/draft/coordinates.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/neighbours.hpp"

namespace iabc::reading {
namespace {

/// Visits a list of names, a list of pairs of a name and a weight, or a dictionary from names to weights or
/// attributes.
template <class Visit>
void for_each_neighbour(const Value& node, const Value& neighbours, Visit visit) {
  neighbours.for_each_entry([&](const Value& name, const Value& details) { visit(name, &details); });
  if (!neighbours.is_sequence()) return;
  // JSON has to write a tuple as text where it is a key, and as a list elsewhere.
  const bool tuples_name = node.is_sequence() || node.text.starts_with('(');
  for (const Value& item : neighbours.items) {
    const bool weighted = !tuples_name && item.is_sequence() && item.items.size() == 2;
    visit(weighted ? item.items[0] : item, weighted ? &item.items[1] : nullptr);
  }
}

std::string neighbour_name(Value name) {
  if (name.is(Value::Kind::list)) name.kind = Value::Kind::tuple;
  return name.spelled();
}

void read_neighbour_dictionary(const Value& dictionary, Way way, Draft& draft) {
  draft.name_format(format::adjlist.name);
  draft.set_listing(Listing::from_both_ends);
  if (way == Way::unstated) draft.assume("each key sends to the nodes that it lists");
  dictionary.for_each_entry(
      [&](const Value& key, const Value& /*neighbours*/) { draft.declare_node(key.offset, key.spelled()); });
  dictionary.for_each_entry([&](const Value& key, const Value& neighbours) {
    const NodeId from = draft.node(key.spelled());
    if (!neighbours.is_sequence() && !neighbours.is(Value::Kind::dictionary) &&
        !neighbours.is(Value::Kind::nothing))
      draft.text().fail_at(key.offset, "expected a list of the neighbours of " + quote(key.spelled()));
    for_each_neighbour(key, neighbours, [&](const Value& name, const Value* details) {
      LinkAttributes plain(draft, name.offset);
      if (details != nullptr && draft.needs_weights()) plain.offer_weight(details->spelled());
      const NodeId to = draft.node(neighbour_name(name));
      // A dictionary of numbers is a matrix by rows, in which 0 is no link.
      if (neighbours.is(Value::Kind::dictionary) &&
          (details->as_number() == 0 || details->is(Value::Kind::nothing)))
        return;
      draft.link(from, to, way,
                 details != nullptr && details->is(Value::Kind::dictionary) ? state_in(*details, draft)
                                                                            : plain.state());
    });
  });
}

bool names_field(std::string_view key) {
  return is_one_of(
      header_key(key),
      {"nodes",   "vertices", "links",     "edges",   "names",  "labels",  "ids",  "order", "columns",
       "index",   "data",     "values",    "weights", "source", "sources", "from", "src",   "senders",
       "targets", "lat",      "positions", "routers", "hosts",  "devices", "buses"});
}

bool is_position(const Value& value) {
  return value.is_sequence() && value.items.size() >= 2 && value.items.size() <= 3 &&
         std::ranges::all_of(value.items, [](const Value& item) {
           return item.is(Value::Kind::number) && std::isfinite(item.number);
         });
}

void read_position_dictionary(const Value& dictionary, Draft& draft) {
  draft.name_format(format::positions.name);
  BareCoordinates bare;
  const std::size_t line = draft.text().line_at(dictionary.offset);
  dictionary.for_each_entry([&](const Value& key, const Value& position) {
    std::vector<double> values(position.items.size());
    std::ranges::transform(position.items, values.begin(), &Value::number);
    bare.add(draft.declare_node(key.offset, key.spelled()), line, values);
  });
  bare.finish(draft, [&](Draft& trial) { read_position_dictionary(dictionary, trial); });
}

}  // namespace

Readings propose_dictionary(const Value& dictionary, const Setting& setting, const Draft& draft) {
  NeighbourTally tally;
  bool lists = true;
  bool positions = true;
  bool clean = true;
  bool has_records = false;
  bool has_fields = false;
  dictionary.for_each_entry([&](const Value& key, const Value& value) {
    lists &= value.is_sequence() || value.is(Value::Kind::dictionary) || value.is(Value::Kind::nothing);
    positions &= is_position(value);
    has_fields |= names_field(key.text) || (!value.items.empty() && !dictionary.items[1].items.empty() &&
                                            value.is_sequence() != dictionary.items[1].is_sequence());
    tally.add_head(key.spelled());
    for_each_neighbour(key, value, [&](const Value& name, const Value* details) {
      has_records |= name.is(Value::Kind::dictionary);
      has_fields |= details != nullptr && details->is_sequence();
      clean &= tally.add_neighbour(neighbour_name(name));
    });
  });
  if (tally.heads() == 0) return {};
  if (draft.options().radius) {
    if (!positions) return {};
    return {{"positions", format::positions.mention(), Evidence::likely,
             [&dictionary](Draft& filled) { read_position_dictionary(dictionary, filled); }}};
  }
  const bool chosen = setting.way != Way::unstated ||
                      (setting.name.empty() && chosen_shape(draft.options()) == &format::adjlist);
  // The keys are then the parts of a document, and no nodes.
  const bool is_document = tally.named_heads() == 0 && (has_fields || (!clean && !positions));
  if (has_records || ((!lists || is_document) && !chosen)) return {};
  const bool placed = positions && (!clean || hints(setting, {"pos", "coord", "loc"}) ||
                                    (tally.has_loops() && !tally.is_symmetric()));
  // Settings are dictionaries too, but their values are not their keys.
  const bool keyed =
      tally.is_closed() || 3 * tally.named_heads() >= tally.heads() || dictionary.items[1].is_sequence();
  const bool fits = tally.links() > 0 && tally.suits_network() && keyed && !placed &&
                    (setting.name.empty() || tally.named_heads() > 0 ||
                     hints(setting, {"neigh", "adj", "graph", "topo", "net"}));
  Readings readings{{"each node's neighbours", format::adjlist.mention(),
                     chosen ? Evidence::stated : (fits ? Evidence::likely : Evidence::possible),
                     [&dictionary, way = setting.way](Draft& filled) {
                       read_neighbour_dictionary(dictionary, way, filled);
                     }}};
  if (positions && !fits && !chosen) {
    readings.push_back({"positions", option::radius.open(), Evidence::possible, [&dictionary](Draft& trial) {
                          trial.options().radius = 0;
                          trial.options().coordinates = CoordinateColumns::xy;
                          read_position_dictionary(dictionary, trial);
                        }});
  }
  return readings;
}

}  // namespace iabc::reading
