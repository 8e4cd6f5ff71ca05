#include "files/read/collections/neighbour_reports.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/support/words.hpp"
#include "files/read/tables/time_column.hpp"

namespace iabc::reading {
namespace {

bool names_neighbours(std::string_view name) {
  const std::string key = header_key(name);
  if (key.find("twohop") != std::string::npos || key.find("2hop") != std::string::npos) return false;
  return key.ends_with("neighbors") || key.ends_with("neighbours") || names_incoming(name) ||
         is_one_of(key,
                   {"nbrs", "peers", "adjacent", "adjacency", "connections", "links", "edges", "successors",
                    "children", "connectedto", "neighborlist", "neighbourlist", "heardby"});
}

bool is_neighbour_list(const Field& field) {
  const Value& value = *field.value;
  return (value.is_sequence() || value.is(Value::Kind::dictionary)) && names_neighbours(field.name());
}

/// The lower, the likelier it is to name a node; nothing if it does not.
std::optional<std::ptrdiff_t> rank_as_name(std::string_view name) {
  static constexpr auto keys = std::to_array<std::string_view>(
      {"neighbor", "neighbour",   "neighborid", "neighbourid", "peer",     "peerid",   "target",
       "dest",     "destination", "dst",        "to",          "remoteip", "nodeid",   "node",
       "nodenum",  "num",         "id",         "ieeeaddr",    "eui",      "mac",      "address",
       "addr",     "ipaddress",   "ip",         "primary",     "router",   "routerid", "name",
       "nodename", "hostname",    "host",       "source",      "src",      "from",     "sender"});
  const auto* const found = std::ranges::find(keys, header_key(name));
  return found == keys.end() ? std::nullopt : std::optional(found - keys.begin());
}

/// By field. The empty path stands for the record's key, or for a neighbour that is only a name.
using Names = std::map<std::string, std::string>;

Names names_in(const std::vector<Field>& fields, const Value* key) {
  Names names;
  if (key != nullptr) names[""] = cell_of(*key);
  for (const Field& field : fields) {
    const bool is_name = field.value->is(Value::Kind::text) || field.value->is(Value::Kind::number);
    if (is_name && rank_as_name(field.name())) names[field.path] = cell_of(*field.value);
  }
  return names;
}

struct Report {
  Names names;
  std::vector<Field> times;
  struct Neighbour {
    const Value* element;
    Names names;
    std::vector<Field> fields;
  };
  std::vector<Neighbour> neighbours{};

  void take(const Value& list) {
    list.for_each_entry([&](const Value& key, const Value& details) {
      const bool has_fields = details.is(Value::Kind::dictionary);
      neighbours.push_back({&key,
                            {{"", cell_of(key)}},
                            has_fields ? fields_in(details) : std::vector<Field>{{"weight", &details}}});
    });
    for (std::size_t index = 0; list.is_sequence() && index < list.items.size(); ++index) {
      const Value& element = list.items[index];
      std::vector<Field> fields = fields_in(element);
      if (element.is_sequence() && element.items.size() == 2) fields = {{"weight", &element.items[1]}};
      const Value* const name =
          element.is_sequence() && !element.items.empty() ? element.items.data() : &element;
      neighbours.push_back({&element, names_in(fields, name->items.empty() ? name : nullptr), fields});
    }
  }
};

class Reports {
 public:
  explicit Reports(const std::vector<Record>& records) {
    for (const auto& [key, value] : records) {
      std::vector<Field> fields = fields_in(*value);
      const auto list = std::ranges::find_if(fields, [&](const Field& field) {
        return is_neighbour_list(field) &&
               (list_path_.empty() ? !field.value->items.empty() : field.path == list_path_);
      });
      if (list != fields.end()) list_path_ = list->path;
      const Value* const neighbours =
          list != fields.end() ? list->value : (value->is_sequence() ? value : nullptr);
      if (neighbours == nullptr && std::ranges::none_of(fields, is_neighbour_list)) continue;
      std::erase_if(fields, [&](const Field& field) {
        return !list_path_.empty() && field.path.starts_with(list_path_ + ".");
      });
      Report& report = reports_.emplace_back(Report{names_in(fields, key), {}});
      std::ranges::copy_if(fields, std::back_inserter(report.times),
                           [](const Field& field) { return names_time(field.name()); });
      if (neighbours != nullptr) report.take(*neighbours);
    }
  }

  /// The field of a report and the field of its neighbours whose names meet most often.
  std::optional<std::pair<std::string, std::string>> naming_fields() const {
    constexpr std::size_t most_fields = 12;
    std::map<std::string, std::set<std::string_view>> owners;
    std::set<std::string> inner;
    for (const Report& report : reports_) {
      for (const auto& [path, name] : report.names) {
        if (owners.size() < most_fields || owners.contains(path)) owners[path].insert(name);
      }
      for (const Report::Neighbour& neighbour : report.neighbours) {
        for (const auto& [path, name] : neighbour.names) {
          if (inner.size() < most_fields) inner.insert(path);
        }
      }
    }
    std::optional<std::pair<std::string, std::string>> best;
    std::tuple<std::size_t, bool, std::ptrdiff_t> best_score{0, false, -1000};
    for (const auto& [own, known] : owners) {
      for (const std::string& other : inner) {
        const std::string_view own_key = std::string_view(own).substr(own.rfind('.') + 1);
        const bool are_alike = own_key == other || (other.empty() && reports_.size() == 1) ||
                               (own.empty() && names_receiver(other));
        const std::tuple score(count_met(own, known, other), are_alike,
                               -rank_as_name(own_key).value_or(-1) - rank_as_name(other).value_or(-1));
        if (score <= best_score ||
            (std::get<0>(score) == 0 && !(are_alike && spell_names_alike(*known.begin(), other))))
          continue;
        best = {own, other};
        best_score = score;
      }
    }
    return best;
  }

  NamedTable table(const std::string& own, const std::string& other, const std::string& name,
                   const LineIndex& lines, const std::string& file) const {
    RecordTable rows;
    std::vector<std::string> nodes;
    bool has_signal = false;
    const auto name_in = [](const Names& names, const std::string& path) {
      return names.contains(path) ? names.at(path) : "";
    };
    for (const Report& report : reports_) {
      if (report.names.contains(own)) nodes.push_back(report.names.at(own));
      for (const Report::Neighbour& neighbour : report.neighbours) {
        rows.begin_row(lines.line_of(*neighbour.element));
        rows.set("reporter", name_in(report.names, own));
        rows.set("neighbour listed", name_in(neighbour.names, other));
        rows.set_fields(report.times);
        rows.set_fields(neighbour.fields);
        has_signal |= std::ranges::any_of(neighbour.fields, [](const Field& field) {
          return is_one_of(header_key(field.name()), {"snr", "rssi", "lqi", "rxsnr", "rxrssi", "lastrxtime"});
        });
      }
    }
    NamedTable table = std::move(rows).finish(
        name.empty() || list_path_.empty() ? name + list_path_ : name + "." + list_path_, file);
    // Only a receiver can measure a signal.
    const bool hears = names_incoming(list_path_) || names_sender(other) ||
                       (has_signal && !names_receiver(other) && !header_key(list_path_).ends_with("heardby"));
    table.ends = hears ? NamedTable::EndColumns(1, 0) : NamedTable::EndColumns(0, 1);
    table.nodes = std::move(nodes);
    table.assumptions.emplace_back(hears ? "each node lists the nodes that it hears"
                                         : "each node sends to the nodes that it lists");
    return table;
  }

 private:
  /// The neighbours that have a report of their own, and are not the reporter.
  std::size_t count_met(const std::string& own, const std::set<std::string_view>& known,
                        const std::string& other) const {
    std::size_t count = 0;
    for (const Report& report : reports_) {
      const auto reporter = report.names.find(own);
      for (const Report::Neighbour& neighbour : report.neighbours) {
        const auto name = neighbour.names.find(other);
        if (reporter != report.names.end() && name != neighbour.names.end() &&
            name->second != reporter->second)
          count += known.count(name->second);
      }
    }
    return count;
  }

  /// A node that is "!4d2" in one place and 1234 in another would be two.
  bool spell_names_alike(std::string_view reporter, const std::string& other) const {
    for (const Report& report : reports_) {
      for (const Report::Neighbour& neighbour : report.neighbours) {
        if (neighbour.names.contains(other))
          return parse_number(reporter).has_value() == parse_number(neighbour.names.at(other)).has_value();
      }
    }
    return false;
  }

  std::string list_path_;
  std::vector<Report> reports_;
};

}  // namespace

bool has_neighbour_list(const Value& record) {
  const auto has_parts = [](const Value& item) { return !item.items.empty(); };
  return std::ranges::any_of(record.items, has_parts) &&
         std::ranges::any_of(fields_in(record), is_neighbour_list);
}

std::optional<NamedTable> neighbour_table(const std::vector<Record>& records, const std::string& name,
                                          const LineIndex& lines, const std::string& file) {
  const Reports reports(records);
  const auto fields = reports.naming_fields();
  if (!fields) return std::nullopt;
  return reports.table(fields->first, fields->second, name, lines, file);
}

}  // namespace iabc::reading
