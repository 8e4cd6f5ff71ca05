#include "files/literals/value_arithmetic.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace iabc {
namespace {

bool has_rows(const Value& value) {
  return value.is(Value::Kind::list) && !value.items.empty() &&
         std::ranges::all_of(value.items, &Value::is_sequence);
}

std::vector<Value> into_rows(Value block) {
  if (has_rows(block)) return std::move(block.items);
  std::vector<Value> rows;
  if (!block.is(Value::Kind::list)) {
    rows.push_back(Value::of(Value::Kind::list, block.offset));
    rows[0].items.push_back(std::move(block));
  } else if (!block.items.empty()) {
    rows.push_back(std::move(block));
  }
  return rows;
}

}  // namespace

Value combined(Value left, char operation, Value right) {
  using Kind = Value::Kind;
  if (left.is(Kind::number) && right.is(Kind::list) && operation == '*') std::swap(left, right);
  if (!right.is(Kind::number)) return Value::of(Kind::unknown, left.offset);
  if (left.is(Kind::list) && (operation == '*' || operation == '/')) {
    for (Value& item : left.items) item = combined(std::move(item), operation, right);
    return left;
  }
  if (!left.is(Kind::number) || (operation == '/' && right.number == 0))
    return Value::of(Kind::unknown, left.offset);
  left.text.clear();
  left.number = operation == '+'   ? left.number + right.number
                : operation == '-' ? left.number - right.number
                : operation == '*' ? left.number * right.number
                                   : left.number / right.number;
  return left;
}

Value transposed(Value matrix) {
  Value turned = Value::of(Value::Kind::list, matrix.offset);
  if (!matrix.is(Value::Kind::list)) return Value::of(Value::Kind::unknown, turned.offset);
  turned.text = matrix.text;
  std::vector<Value> rows = into_rows(std::move(matrix));
  if (!rows.empty()) turned.items.assign(rows[0].items.size(), Value::of(Value::Kind::list, turned.offset));
  for (Value& row : rows) {
    if (row.items.size() != turned.items.size()) return Value::of(Value::Kind::unknown, turned.offset);
    for (std::size_t column = 0; column < row.items.size(); ++column)
      turned.items[column].items.push_back(std::move(row.items[column]));
  }
  return turned;
}

Value counted_up(const Value& first, double step, const Value& last, std::size_t most) {
  const bool numbers = first.is(Value::Kind::number) && last.is(Value::Kind::number) && step != 0;
  const double steps = numbers ? std::floor((last.number - first.number) / step) : HUGE_VAL;
  if (!(steps < static_cast<double>(most))) return Value::of(Value::Kind::unknown, first.offset);
  Value list = Value::of(Value::Kind::list, first.offset);
  for (std::size_t index = 0; static_cast<double>(index) <= steps; ++index)
    list.items.push_back(
        {Value::Kind::number, first.offset, first.number + static_cast<double>(index) * step, "", {}});
  return list;
}

Value concatenated(std::vector<std::vector<Value>> rows, std::size_t offset) {
  Value whole = Value::of(Value::Kind::list, offset);
  for (std::vector<Value>& blocks : rows) {
    std::vector<Value> band;
    for (Value& block : blocks) {
      std::vector<Value> beside = into_rows(std::move(block));
      if (band.empty()) band.swap(beside);
      if (!beside.empty() && beside.size() != band.size()) return Value::of(Value::Kind::unknown, offset);
      for (std::size_t row = 0; row < beside.size(); ++row)
        std::ranges::move(beside[row].items, std::back_inserter(band[row].items));
    }
    std::ranges::move(band, std::back_inserter(whole.items));
  }
  return whole.items.size() == 1 ? std::move(whole.items[0]) : std::move(whole);
}

}  // namespace iabc
