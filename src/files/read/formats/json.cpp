// JSON: lists of nodes and links at any depth, or else an array or a dictionary of neighbours.
#include <algorithm>
#include <deque>

#include "core/support/words.hpp"
#include "files/read/arrays/variables.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/formats/node_link.hpp"
#include "files/text/json_values.hpp"

namespace iabc::reading {
namespace {

class JsonReader {
 public:
  explicit JsonReader(Draft& draft) : draft_(draft), text_(draft.text()) {}

  void read() {
    try {
      document_ =
          parse_json_values(text_, [&](auto keys, const Value& element) { return take(keys, element); });
    } catch (const InputError&) {
      if (groups_.empty() && reads_as_python()) return;
      throw;
    }
    draft_.name_format("json");
    if (const Value* const type = document_.find({"type"});
        type != nullptr && type->text == "FeatureCollection")
      text_.fail(0, "this is GeoJSON, which iabc does not read; export the positions as CSV");
    Group* const group = draft_.options().variable.empty() ? chosen_group() : nullptr;
    group != nullptr ? read_group(*group) : read_arrays();
  }

 private:
  using Path = std::vector<std::string>;

  /// The lists that one object holds. A fault in them matters only if they turn out to be the network.
  struct Group {
    Path path;
    NodeLinkLists lists;
    std::exception_ptr fault;
  };

  bool take(std::span<const std::string> keys, const Value& element) {
    const std::string_view key = keys.empty() ? "" : std::string_view(keys.back());
    const Value* const data = key.empty() || key == "elements" ? element.find({"data"}) : nullptr;
    const bool mixed = (key.empty() || key == "elements") && element.is(Value::Kind::dictionary);
    if ((!mixed && !is_one_of(key, {"nodes", "links", "edges"})) || !draft_.options().variable.empty())
      return false;
    const auto owner = keys.first(keys.size() - (keys.empty() ? 0 : 1));
    if (groups_.empty() || !std::ranges::equal(last_->path, owner)) {
      const auto found = std::ranges::find_if(
          groups_, [&](const Group& group) { return std::ranges::equal(group.path, owner); });
      if (found == groups_.end() && groups_.size() == 64) return false;
      last_ = found != groups_.end() ? &*found
                                     : &groups_.emplace_back(Group{Path(owner.begin(), owner.end()),
                                                                   NodeLinkLists(draft_), nullptr});
    }
    try {
      const bool is_node = mixed ? data != nullptr && data->find({"source"}) == nullptr : key == "nodes";
      if (!last_->fault)
        is_node ? last_->lists.add_node(element) : last_->lists.add_link(element, key == "links");
    } catch (const InputError&) {
      last_->fault = std::current_exception();
    }
    return true;
  }

  /// Python prints True, tuples and trailing commas, which JSON lacks.
  bool reads_as_python() {
    try {
      Draft trial = draft_.fresh();
      format::python.read(trial);
    } catch (const InputError&) {
      return false;
    }
    format::python.read(draft_);
    return true;
  }

  const Value& owner_of(const Group& group) const {
    const Value* owner = &document_;
    for (const std::string& key : group.path) {
      const Value* const inner = owner->find({key});
      if (inner == nullptr) text_.fail(0, "the key " + quote(key) + " is repeated");
      owner = inner;
    }
    return *owner;
  }

  bool lists_links(const Group& group) const {
    return group.lists.has_links() || group.fault ||
           owner_of(group).find({"links", "edges", "adjacency"}) != nullptr || draft_.options().radius;
  }

  Group* chosen_group() {
    std::vector<Group*> found;
    for (Group& group : groups_) {
      if (group.path.empty() && lists_links(group)) return &group;
      if (lists_links(group)) found.push_back(&group);
    }
    if (found.size() > 1)
      text_.fail(0, "the file holds several networks, under " + quote(found[0]->path.back()) + " and " +
                        quote(found[1]->path.back()) + "; keep one");
    if (found.empty() && !groups_.empty() &&
        std::ranges::none_of(document_.items, [](const Value& item) { return grid_of(item) != nullptr; }))
      text_.fail(
          1,
          R"(node-link JSON is an object with "nodes" and either "links" or "edges"; for positions alone, add )" +
              option::radius());
    return found.empty() ? nullptr : found[0];
  }

  void read_group(Group& group) {
    if (group.fault) std::rethrow_exception(group.fault);
    const Value& owner = owner_of(group);
    for (const char* key : {"nodes", "links", "edges"}) {
      if (const Value* const list = owner.find({key}); list != nullptr && !list->is_sequence())
        text_.fail_at(list->offset, quote(key) + " must be a list");
    }
    if (const Value* const adjacency = owner.find({"adjacency"});
        adjacency != nullptr && !group.lists.has_links()) {
      const auto is_neighbours = [](const Value& list) {
        return list.items.empty() || list.items[0].is(Value::Kind::dictionary);
      };
      if (!std::ranges::all_of(adjacency->items, is_neighbours)) return read_arrays();
      group.lists.add_adjacency(*adjacency);
    }
    // Cytoscape says beside "elements" whether the graph is directed.
    group.lists.finish(owner.find({"directed", "options"}) != nullptr ? owner : document_);
  }

  void read_arrays() {
    std::vector<Variable> variables{{"", document_.offset, propose_value(document_, {}, draft_)}};
    if (best_evidence(variables[0].readings) < Evidence::likely || !draft_.options().variable.empty()) {
      const Value* const directed = document_.find({"directed"});
      if (directed != nullptr && directed->as_number() == 0 && !draft_.options().direction)
        draft_.options().direction = Direction::undirected;
      document_.for_each_entry([&](const Value& key, const Value& value) {
        if (Readings readings = propose_value(value, {key.text}, draft_); !readings.empty())
          variables.push_back({key.text, value.offset, std::move(readings)});
      });
    }
    if (variables.size() > 1) variables.erase(variables.begin());
    if (variables[0].readings.empty())
      text_.fail(
          1,
          R"(expected "nodes" with "links" or "edges", a matrix, a list of pairs, or each node's neighbours)");
    read_variable(draft_, variables);
  }

  Draft& draft_;
  const Text& text_;
  Value document_;
  std::deque<Group> groups_;
  Group* last_ = nullptr;
};

bool is_json(std::string_view content) {
  content = significant_part(content);
  if (content.empty() || (content[0] != '{' && content[0] != '[')) return false;
  const std::string_view inside =
      content.substr(std::min(content.find_first_not_of("[{ \t\n"), content.size()));
  return inside.starts_with('"') || inside.starts_with('}');
}

void read_json(Draft& draft) { JsonReader(draft).read(); }

}  // namespace

const Format format::json{.name = "json",
                          .kind = Format::Kind::container,
                          .recognises = is_json,
                          .read = read_json,
                          .has_variables = true};

}  // namespace iabc::reading
