// JSON: lists of nodes and links at any depth, an array or a dictionary of neighbours, or else any tables.
#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "core/support/words.hpp"
#include "files/read/arrays/variables.hpp"
#include "files/read/collections/collection.hpp"
#include "files/read/collections/json_tables.hpp"
#include "files/read/collections/neighbour_reports.hpp"
#include "files/read/collections/table_roles.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/formats/node_link.hpp"
#include "files/text/json_values.hpp"

namespace iabc::reading {
namespace {

void read_json(Draft& draft);

/// An object on each line becomes one list, on the same lines. Nothing for any other text.
std::optional<std::string> joined_json_lines(std::string_view content) {
  std::string list = "[";
  std::size_t objects = 0;
  while (!content.empty()) {
    const std::string_view line = trimmed(take_line(content));
    if (!line.empty() && (!line.starts_with('{') || !line.ends_with('}'))) return std::nullopt;
    list.append(!line.empty() && objects++ > 0 ? "," : "").append(line) += '\n';
  }
  return objects > 1 ? std::optional(list + "]") : std::nullopt;
}

class JsonReader {
 public:
  explicit JsonReader(Draft& draft) : draft_(draft), text_(draft.text()) {}

  void read() {
    try {
      document_ =
          parse_json_values(text_, [&](auto keys, const Value& element) { return take(keys, element); });
    } catch (const InputError&) {
      if (reads_as_lines() || (groups_.empty() && reads_as_python())) return;
      throw;
    }
    draft_.name_format("json");
    Group* const group = chosen_group();
    if (group != nullptr && is_all_there_is(*group)) return read_group(*group);
    if (group != nullptr && group->fault) fault_ = group->fault;
    read_whole_document();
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
    if ((!mixed && !is_one_of(key, {"nodes", "links", "edges"})) || !may_stream_) return false;
    const auto owner = keys.first(keys.size() - (keys.empty() ? 0 : 1));
    const std::string& wanted = draft_.options().variable;
    if (!wanted.empty() && wanted != fmt::format("{}", fmt::join(owner, "."))) return false;
    has_reports_ |= mixed && has_neighbour_list(element);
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

  bool reads_as_lines() {
    auto list = joined_json_lines(text_.content);
    if (!list) return false;
    const Spot original = draft_.spot(0, 0);  // Keeps the text that this reader refers to.
    draft_.forget_attributes();
    draft_.switch_to(std::make_shared<const Text>(Text{text_.name, std::move(*list), text_.encoding_note}));
    read_json(draft_);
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
    if (found.size() < 2) return found.empty() ? nullptr : found[0];
    Readings readings;
    for (const Group* const group : found) {
      const std::string name = fmt::format("{}", fmt::join(group->path, "."));
      readings.push_back({"nodes and links", option::variable(name), Evidence::likely, [name](Draft& trial) {
                            trial.options().variable = name;
                            trial.options().variables = {name};
                            read_json(trial);
                          }});
    }
    ask(draft_, readings, 0, "the file holds several networks");
  }

  /// False if the lists are not in the shape that `NodeLinkLists` knows, or other tables belong with them.
  bool is_all_there_is(const Group& group) {
    if (has_reports_ || (group.fault && !group.lists.has_links())) return false;
    if (draft_.options().radius && !group.lists.has_positions()) return false;
    for (const NamedTable& table : tables_in(document_, text_)) {
      const TableRole role(table);
      if (!role.ends || table.key() == "adjacency" || !draft_.options().variable.empty()) continue;
      if (!role.part.empty()) return false;
      draft_.assume(fmt::format("the table {} is no part of the network ({} names tables)", quote(table.name),
                                option::variable()));
    }
    return true;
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
      if (!std::ranges::all_of(adjacency->items, is_neighbours)) return read_whole_document();
      group.lists.add_adjacency(*adjacency);
    }
    // Cytoscape says beside "elements" whether the graph is directed.
    group.lists.finish(owner.find({"directed", "options"}) != nullptr ? owner : document_);
  }

  std::vector<Variable> arrays() {
    std::vector<Variable> variables{{"", document_.offset, propose_value(document_, {}, draft_)}};
    if (best_evidence(variables[0].readings) < Evidence::likely || !draft_.options().variable.empty()) {
      const Value* const directed = document_.find({"directed"});
      if (directed != nullptr && directed->as_number() == 0 && !draft_.options().direction)
        draft_.options().direction = Direction::undirected;
      document_.for_each_entry([&](const Value& key, const Value& value) {
        Readings readings = propose_value(value, {key.text}, draft_);
        if (readings.empty() && !value.is(Value::Kind::number)) return;
        variables.push_back({key.text, value.offset, std::move(readings)});
        variables.back().number = value.as_number();
      });
    }
    if (std::ranges::any_of(variables.begin() + 1, variables.end(), has_readings))
      variables.erase(variables.begin());
    return variables;
  }

  static bool has_readings(const Variable& variable) { return !variable.readings.empty(); }

  void read_whole_document() {
    if (!groups_.empty()) document_ = parse_json_values(text_);
    draft_.forget_attributes();
    const std::vector<Variable> variables = arrays();
    std::vector<NamedTable> tables = tables_in(document_, text_);
    const std::string& wanted = draft_.options().variable;
    const auto is_array = [&](const Variable& variable) {
      const auto table = std::ranges::find(tables, variable.name, &NamedTable::name);
      if (!has_readings(variable) ||
          (table != tables.end() && !is_neighbour_dictionary(variable) && TableRole(*table).ends))
        return false;
      return wanted.empty() ? best_evidence(variable.readings) >= Evidence::likely : variable.name == wanted;
    };
    if (std::ranges::any_of(variables, is_array)) return read_variable(draft_, variables);
    try {
      if (!tables.empty()) return read_collection(std::move(tables), Container::document, draft_);
    } catch (const NoEvidence&) {
      if (!fault_ && std::ranges::none_of(variables, has_readings)) throw;
    }
    if (fault_) std::rethrow_exception(fault_);
    if (std::ranges::any_of(variables, has_readings)) return read_variable(draft_, variables);
    std::vector<std::string> keys;
    document_.for_each_entry([&](const Value& key, const Value& /*value*/) { keys.push_back(key.text); });
    text_.fail(1,
               fmt::format("this JSON has {}, but no matrix, and no table of links, neighbours or positions; "
                           R"(write the links as a list such as [{{"source": "a", "target": "b"}}])",
                           keys.empty() ? "a list of " + counted(document_.items.size(), "value")
                                        : "the keys " + quoted_list(keys)));
  }

  /// Its nodes may have names such as "source" and "sink".
  static bool is_neighbour_dictionary(const Variable& variable) {
    return variable.readings[0].evidence >= Evidence::likely &&
           variable.readings[0].option == format::adjlist.mention();
  }

  Draft& draft_;
  const Text& text_;
  Value document_;
  std::deque<Group> groups_;
  Group* last_ = nullptr;
  /// Times, and ends under other keys, take the way of tables.
  bool may_stream_ = draft_.timed() == nullptr && draft_.options().variables.size() < 2 &&
                     is_one_of(draft_.options().source, {"", "source", "from", "src", "tx"}) &&
                     is_one_of(draft_.options().target, {"", "target", "to", "dst", "rx"});
  /// The elements are nodes' reports of their neighbours, whatever their own sender and receiver.
  bool has_reports_ = false;
  /// Why the lists of nodes and links could not be read.
  std::exception_ptr fault_;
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
