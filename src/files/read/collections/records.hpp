// Lists of JSON objects, as rows and columns.
#pragma once

#include "files/read/collections/named_table.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {

struct Record {
  /// Null unless the records stand in an object, each under its own key.
  const Value* key;
  const Value* value;
};

/// None unless the value is a list of objects, or an object of objects.
std::vector<Record> records_in(const Value& value);

/// A value of a record, or of an object inside it.
struct Field {
  /// With points between the keys.
  std::string path;
  const Value* value;

  std::string_view name() const { return std::string_view(path).substr(path.rfind('.') + 1); }
};
std::vector<Field> fields_in(const Value& record);

/// As a cell. Null is blank.
std::string cell_of(const Value& value);

/// Finds lines quickly, where `Text` would go through the whole text for each.
class LineIndex {
 public:
  explicit LineIndex(std::string_view content);
  /// For a document inside a string of another, which is all on one line.
  explicit LineIndex(std::size_t line) : first_(line) {}
  std::size_t line_of(const Value& value) const;

 private:
  std::size_t first_ = 1;
  std::vector<std::size_t> breaks_;
};

/// Gathers rows whose columns show only one by one.
class RecordTable {
 public:
  void begin_row(std::size_t line) { rows_.push_back({line, {}}); }
  void set(const std::string& path, std::string cell);
  /// Its numbers and words, its positions, and each list of two as two columns.
  void set_fields(const std::vector<Field>& fields);
  /// A column inside an object is called by its own key, unless another is too.
  NamedTable finish(std::string name, std::string file) &&;

 private:
  NameTable columns_;
  std::vector<Cells::Line> rows_;
};

}  // namespace iabc::reading
