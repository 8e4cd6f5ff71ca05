#include "files/read/arrays/grid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/matrix_entries.hpp"

namespace iabc::reading {
namespace {

class ArrayGrid : public Grid {
 public:
  explicit ArrayGrid(const Array& array) : array_(array) {}
  std::size_t rows() const override { return array_.values.empty() ? 0 : array_.rows; }
  std::size_t width(std::size_t /*row*/) const override { return array_.columns; }
  std::optional<double> number(std::size_t row, std::size_t column) const override {
    return array_.values[row * array_.columns + column];
  }
  std::string name(std::size_t row, std::size_t column) const override {
    return array_.spelled(row * array_.columns + column);
  }

 private:
  const Array& array_;
};

class ValueGrid : public Grid {
 public:
  explicit ValueGrid(const Value& value) : rows_(value.items) {}
  std::size_t rows() const override { return rows_.size(); }
  std::size_t width(std::size_t row) const override { return rows_[row].items.size(); }
  std::optional<double> number(std::size_t row, std::size_t column) const override {
    return rows_[row].items[column].as_number();
  }
  std::string name(std::size_t row, std::size_t column) const override {
    return rows_[row].items[column].spelled();
  }
  std::size_t offset(std::size_t row) const override { return rows_[row].offset; }
  const Value* attributes(std::size_t row, std::size_t column) const override {
    return rows_[row].items[column].is(Value::Kind::dictionary) ? &rows_[row].items[column] : nullptr;
  }
  bool has_tuples() const override { return rows_[0].is(Value::Kind::tuple); }

 private:
  const std::vector<Value>& rows_;
};

void read_sparse_array(const Array& array, const Setting& setting, Draft& draft) {
  if (array.rows != array.columns)
    draft.text().fail(
        0, fmt::format("the matrix is {} by {}, but a network's is square", array.rows, array.columns));
  draft.name_format(format::matrix.name);
  draft.number_nodes(array.rows, 0, setting.first_index);
  draft.assume(fmt::format("nodes are numbered from {}", setting.first_index));
  MatrixEntries entries(draft);
  for (const Array::Entry& entry : array.entries)
    entries.add(static_cast<NodeId>(entry.row), static_cast<NodeId>(entry.column), entry.value);
  entries.finish(0, [&](Draft& trial) { read_sparse_array(array, setting, trial); });
}

}  // namespace

std::shared_ptr<const Grid> grid_of(const Array& array) { return std::make_shared<ArrayGrid>(array); }

std::shared_ptr<const Grid> grid_of(const Value& value) {
  const bool has_rows =
      value.is_sequence() && !value.items.empty() && std::ranges::all_of(value.items, &Value::is_sequence);
  return has_rows ? std::make_shared<ValueGrid>(value) : nullptr;
}

bool hints(const Setting& setting, std::initializer_list<std::string_view> parts) {
  const std::string name = lower_case(setting.name);
  return std::ranges::any_of(parts,
                             [&](std::string_view part) { return name.find(part) != std::string::npos; });
}

int network_rank(std::string_view name) {
  name.remove_prefix(name.rfind('.') + 1);
  const std::string lower = lower_case(name);
  const auto has = [&](std::initializer_list<std::string_view> parts) { return hints({lower}, parts); };
  const std::string first = lower.substr(0, lower.find('_'));
  // Such as n_edges or edge_colors.
  if (is_one_of(first, {"n", "num", "nb", "max", "min", "is", "has"}) ||
      has({"count", "num", "colo", "label", "width", "size", "degree", "name", "file", "path", "style"}))
    return 0;
  if (has({"adj", "edges", "edgelist", "edge_list", "edge_index", "links", "neigh", "nbr", "topolog", "graph",
           "network", "connectiv"}))
    return 3;
  const std::string_view stem = name.substr(0, name.find_first_of("_0123456789"));
  if (is_one_of(stem, {"A", "G", "E"})) return 2;
  return is_one_of(stem, {"W", "L"}) || has({"lap", "weight", "mixing"}) ? 1 : 0;
}

bool names_edge_index(std::string_view name) { return header_key(name).ends_with("edgeindex"); }

LinkState state_in(const Value& attributes, Draft& draft) {
  LinkAttributes link(draft, attributes.offset);
  offer_entries(attributes, link, draft);
  return link.state();
}

void offer_entries(const Value& attributes, LinkAttributes& link, Draft& draft) {
  attributes.for_each_entry([&](const Value& key, const Value& value) {
    Attribute& attribute = draft.sieve().attribute(key.text);
    if (attribute.tally.is_open() &&
        is_one_of(key.text, {"source", "target", "from", "to", "src", "dst", "tx", "rx", "id"}))
      attribute.tally.close();
    if (attribute.matters())
      link.offer(attribute, value.is(Value::Kind::nothing) && !attribute.is_liveness && !attribute.is_weight
                                ? ""
                                : value.spelled());
  });
}

Readings propose_array(const Array& array, const Setting& setting, const Draft& draft) {
  if (!array.obstacle.empty()) {
    return {{"an array", "", Evidence::possible, [&array](Draft& filled) {
               filled.text().fail(0, "the array cannot be a network, since " + array.obstacle);
             }}};
  }
  if (!array.sparse) return propose_grid(grid_of(array), setting, draft);
  return {{"a sparse matrix", format::matrix.mention(),
           array.rows == array.columns ? Evidence::likely : Evidence::possible,
           [&array, setting](Draft& filled) { read_sparse_array(array, setting, filled); }}};
}

Readings propose_value(const Value& value, const Setting& setting, const Draft& draft) {
  if (!value.is_literal()) return {};
  if (value.is(Value::Kind::dictionary)) return propose_dictionary(value, setting, draft);
  const auto grid = grid_of(value);
  return grid ? propose_grid(grid, setting, draft) : Readings();
}

}  // namespace iabc::reading
