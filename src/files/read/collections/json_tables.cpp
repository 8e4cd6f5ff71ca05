#include "files/read/collections/json_tables.hpp"

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/collections/neighbour_reports.hpp"
#include "files/read/collections/table_roles.hpp"
#include "files/read/tables/time_column.hpp"
#include "files/text/json_values.hpp"
#include "iabc/error.hpp"

namespace iabc::reading {
namespace {

constexpr std::size_t deepest_table = 8;
constexpr std::size_t most_tables = 500;

std::vector<std::string> cells_in(const Value& list) {
  std::vector<std::string> cells(list.items.size());
  std::ranges::transform(list.items, cells.begin(), cell_of);
  return cells;
}

bool is_telling(std::span<const std::string> header) {
  return ends_named_by(header) || names_coordinates(header);
}

bool has_plain_items(const Value& value) {
  return !value.items.empty() &&
         std::ranges::all_of(value.items, [](const Value& item) { return item.items.empty(); });
}

class TableFinder {
 public:
  TableFinder(const std::string& file, const LineIndex& lines, std::vector<NamedTable>& tables)
      : file_(file), lines_(lines), tables_(tables) {}

  void visit(const Value& value, const std::string& name, std::size_t depth) {
    if (depth > deepest_table || tables_.size() >= most_tables) return;
    if (value.is(Value::Kind::text)) return visit_text(value, name, depth);
    if (take_rows(value, name) || take_columns(value, name)) return;
    const std::vector<Record> records = records_in(value);
    if (take_timed_lists(records, name) || take_neighbours(value, records, name)) return;
    if (records.size() >= (value.is_sequence() ? 1 : 2) && !holds_tables(records))
      return take_records(records, name);
    const auto inside = [&](const std::string& key) { return name.empty() ? key : name + "." + key; };
    // pandas' and pandapower's wrappers have keys such as "_object".
    value.for_each_entry([&](const Value& key, const Value& inner) {
      visit(inner, key.text.starts_with('_') ? name : inside(shortened(key.text, 100)), depth + 1);
    });
    for (std::size_t index = 0; value.is_sequence() && index < records.size(); ++index)
      visit(*records[index].value, records.size() == 1 ? name : inside(std::to_string(index + 1)), depth + 1);
  }

 private:
  /// A document may hold another as a string.
  void visit_text(const Value& value, const std::string& name, std::size_t depth) try {
    if (!value.text.starts_with("{\"") && !value.text.starts_with("[{\"")) return;
    const LineIndex line(lines_.line_of(value));
    TableFinder(file_, line, tables_).visit(parse_json_values({file_, value.text, ""}), name, depth + 1);
  } catch (const InputError&) {
    return;  // It is only a string, then.
  }

  /// Whether the records are wrappers round tables of their own.
  static bool holds_tables(const std::vector<Record>& records) {
    const auto is_table = [](const Field& field) {
      const Value& value = *field.value;
      if (field.name() == "_object") return true;
      if (!value.is_sequence() || value.items.empty()) return false;
      std::vector<std::string> header;
      for (const Field& inner : fields_in(value.items[0])) header.emplace_back(inner.name());
      return is_telling(header);
    };
    const std::vector<Field> first = fields_in(*records[0].value);
    std::vector<std::string> header(first.size());
    std::ranges::transform(first, header.begin(), &Field::path);
    return !ends_named_by(header) && std::ranges::any_of(first, is_table);
  }

  void take_records(const std::vector<Record>& records, const std::string& name) {
    RecordTable table;
    for (const auto& [key, value] : records) {
      table.begin_row(lines_.line_of(*value));
      if (key != nullptr) table.set("key", cell_of(*key));
      table.set_fields(fields_in(*value));
    }
    tables_.push_back(std::move(table).finish(name, file_));
  }

  /// Lists of cells below a header, which is the first of them or stands beside them.
  bool take_rows(const Value& value, const std::string& name) {
    const Value* header = value.find({"columns", "header", "headers"});
    const Value* const body = header != nullptr ? value.find({"data", "rows", "values"}) : &value;
    if (body == nullptr || !body->is_sequence() || !std::ranges::all_of(body->items, &Value::is_sequence))
      return false;
    std::span<const Value> rows = body->items;
    if (header == nullptr) {
      if (rows.size() < 2 || !is_telling(cells_in(rows[0])) || is_link_among(rows)) return false;
      header = rows.data();
      rows = rows.subspan(1);
    }
    const Value* const index = value.find({"index"});
    const bool has_index = index != nullptr && index->items.size() == rows.size();
    TableWriter writer(file_);
    const auto add = [&](const Value& row, const std::string& first) {
      std::vector<std::string> cells = cells_in(row);
      if (has_index) cells.insert(cells.begin(), first);
      writer.add(cells, lines_.line_of(row));
    };
    add(*header, "index");
    for (std::size_t row = 0; row < rows.size(); ++row)
      add(rows[row], has_index ? cell_of(index->items[row]) : "");
    if (!rows.empty()) tables_.push_back(std::move(writer).finish(name));
    return true;
  }

  /// Nodes may be called "source" and "sink".
  static bool is_link_among(std::span<const Value> rows) {
    const std::vector<std::string> first = cells_in(rows[0]);
    return std::ranges::any_of(rows.subspan(1), [&](const Value& row) {
      return std::ranges::any_of(row.items, [&](const Value& cell) {
        return cell.is(Value::Kind::text) &&
               (cell.text == first[0] || cell.text == first[first.size() > 1 ? 1 : 0]);
      });
    });
  }

  /// A list for each column, or an object from the rows' labels to the cells.
  bool take_columns(const Value& value, const std::string& name) {
    Cells cells;
    std::vector<const Value*> columns;
    value.for_each_entry([&](const Value& key, const Value& column) {
      if (!has_plain_items(column) || columns.size() == most_tables) return;
      if (!columns.empty() &&
          (column.kind != columns[0]->kind || column.items.size() != columns[0]->items.size()))
        return;
      cells.header.push_back(key.text);
      columns.push_back(&column);
    });
    if (columns.size() < 2 || !is_telling(cells.header)) return false;
    const std::size_t step = columns[0]->is_sequence() ? 1 : 2;
    for (std::size_t item = step - 1; item < columns[0]->items.size(); item += step) {
      Cells::Line& row = cells.rows.emplace_back(Cells::Line{lines_.line_of(columns[0]->items[item]), {}});
      for (const Value* const column : columns) {
        if (step == 2 && column->items[item - 1].text != columns[0]->items[item - 1].text) return false;
        row.cells.push_back(cell_of(column->items[item]));
      }
    }
    tables_.push_back(table_from(cells, name, file_));
    return true;
  }

  /// Records that each have a time, and a table for that time.
  bool take_timed_lists(const std::vector<Record>& records, const std::string& name) {
    if (records.size() < 2 || !holds_tables(records)) return false;
    const std::vector<Field> first = fields_in(*records[0].value);
    const auto time = std::ranges::find_if(first, [](const Field& field) { return names_time(field.path); });
    if (time == first.end()) return false;
    for (const Field& list : first) {
      if (!list.value->is_sequence() || records_in(*list.value).empty() || tables_.size() >= most_tables)
        continue;
      RecordTable table;
      for (const Record& record : records) {
        const Value* const rows = record.value->find({list.path});
        const Value* const when = record.value->find({time->path});
        for (const Record& row : rows != nullptr ? records_in(*rows) : std::vector<Record>()) {
          table.begin_row(lines_.line_of(*row.value));
          table.set(time->path, when != nullptr ? cell_of(*when) : "");
          table.set_fields(fields_in(*row.value));
        }
      }
      tables_.push_back(std::move(table).finish(name.empty() ? list.path : name + "." + list.path, file_));
    }
    return true;
  }

  bool take_neighbours(const Value& value, const std::vector<Record>& records, const std::string& name) {
    std::vector<Record> reports = records;
    const auto has_list = [](const Record& record) { return has_neighbour_list(*record.value); };
    if (std::ranges::none_of(reports, has_list)) reports = lists_under_keys(value);
    if (reports.empty() && is_lone_report(value)) reports = {{nullptr, &value}};
    auto table = reports.empty() ? std::nullopt : neighbour_table(reports, name, lines_, file_);
    if (!table) return false;
    tables_.push_back(std::move(*table));
    // They may have positions too. But a packet's sender and receiver are not the network's links.
    if (records.empty() || name.empty()) return true;
    take_records(records, name);
    if (TableRole(tables_.back()).ends || tables_.back().name == tables_[tables_.size() - 2].name)
      tables_.pop_back();
    return true;
  }

  static bool is_lone_report(const Value& value) {
    const Value* const list = value.find({"neighbors", "neighbours"});
    return list != nullptr && list->is_sequence() && std::ranges::none_of(list->items, has_neighbour_list) &&
           value.find({"links", "edges", "topology"}) == nullptr;
  }

  /// As in {"a": [{"dest": "b"}], "b": []}. None if the lists are tables of links.
  static std::vector<Record> lists_under_keys(const Value& value) {
    std::vector<Record> lists;
    bool fits = true;
    value.for_each_entry([&](const Value& key, const Value& list) {
      fits &= list.is_sequence() && (list.items.empty() || list.items[0].is(Value::Kind::dictionary));
      lists.push_back({&key, &list});
    });
    return fits && !holds_tables({{nullptr, &value}}) ? lists : std::vector<Record>();
  }

  const std::string& file_;
  const LineIndex& lines_;
  std::vector<NamedTable>& tables_;
};

}  // namespace

std::vector<NamedTable> tables_in(const Value& document, const Text& text) {
  std::vector<NamedTable> tables;
  const LineIndex lines(text.content);
  TableFinder(text.name, lines, tables).visit(document, "", 0);
  return tables;
}

}  // namespace iabc::reading
