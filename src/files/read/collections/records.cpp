#include "files/read/collections/records.hpp"

#include <algorithm>
#include <map>

#include "files/read/tables/position_cells.hpp"

namespace iabc::reading {
namespace {

constexpr std::size_t most_record_columns = 200;
constexpr std::size_t deepest_field = 3;

void gather_fields(const Value& object, const std::string& prefix, std::size_t depth,
                   std::vector<Field>& fields) {
  // GeoJSON has the longitude first.
  const Value* const type = object.find({"type"});
  const Value* const point =
      type != nullptr && type->text == "Point" ? object.find({"coordinates"}) : nullptr;
  if (point != nullptr && point->items.size() >= 2) {
    fields.insert(fields.end(), {{prefix + "lon", point->items.data()}, {prefix + "lat", &point->items[1]}});
    return;
  }
  object.for_each_entry([&](const Value& key, const Value& value) {
    const std::string path = prefix + key.text.substr(0, 100);
    if (value.is(Value::Kind::dictionary) && depth < deepest_field)
      gather_fields(value, path + ".", depth + 1, fields);
    fields.push_back({path, &value});
  });
}

bool is_scalar(const Value& value) { return !value.is_sequence() && !value.is(Value::Kind::dictionary); }

}  // namespace

std::vector<Record> records_in(const Value& value) {
  std::vector<Record> records;
  value.for_each_entry([&](const Value& key, const Value& record) { records.push_back({&key, &record}); });
  for (std::size_t index = 0; value.is_sequence() && index < value.items.size(); ++index)
    records.push_back({nullptr, &value.items[index]});
  if (!std::ranges::all_of(records,
                           [](const Record& record) { return record.value->is(Value::Kind::dictionary); }))
    records.clear();
  return records;
}

std::vector<Field> fields_in(const Value& record) {
  std::vector<Field> fields;
  gather_fields(record, "", 0, fields);
  return fields;
}

std::string cell_of(const Value& value) {
  std::string cell = value.is(Value::Kind::nothing) ? "" : value.spelled();
  std::ranges::replace(cell, '\0', ' ');
  return cell;
}

LineIndex::LineIndex(std::string_view content) {
  for (std::size_t at = content.find('\n'); at != std::string_view::npos; at = content.find('\n', at + 1))
    breaks_.push_back(at);
}

std::size_t LineIndex::line_of(const Value& value) const {
  return first_ + static_cast<std::size_t>(std::ranges::lower_bound(breaks_, value.offset) - breaks_.begin());
}

void RecordTable::set(const std::string& path, std::string cell) {
  if (columns_.size() == most_record_columns && !columns_.find(path)) return;
  const NodeId column = columns_.add(path);
  std::vector<std::string>& cells = rows_.back().cells;
  cells.resize(std::max<std::size_t>(cells.size(), column + 1));
  cells[column] = std::move(cell);
}

void RecordTable::set_fields(const std::vector<Field>& fields) {
  for (const auto& field : fields) {
    const Value& value = *field.value;
    const bool is_short_list =
        value.is_sequence() && value.items.size() <= 3 && std::ranges::all_of(value.items, is_scalar);
    if (is_scalar(value) || (is_short_list && value.items.size() > 1 && names_position(field.name()))) {
      set(field.path, cell_of(value));
    } else if (is_short_list && value.items.size() == 2) {
      set(field.path + " 1", cell_of(value.items[0]));
      set(field.path + " 2", cell_of(value.items[1]));
    }
  }
}

NamedTable RecordTable::finish(std::string name, std::string file) && {
  std::map<std::string_view, int> uses;
  const auto last_key = [&](NodeId column) {
    return columns_[column].substr(columns_[column].rfind('.') + 1);
  };
  for (NodeId column = 0; column < columns_.size(); ++column) ++uses[last_key(column)];
  Cells cells{{}, std::move(rows_)};
  for (NodeId column = 0; column < columns_.size(); ++column)
    cells.header.emplace_back(uses[last_key(column)] == 1 ? last_key(column) : columns_[column]);
  return table_from(cells, std::move(name), std::move(file));
}

}  // namespace iabc::reading
