#include "files/text/value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace iabc {

bool Value::is_literal() const {
  return !is(Kind::unknown) && kind < Kind::name && std::ranges::all_of(items, &Value::is_literal);
}

std::optional<double> Value::as_number() const {
  if (is(Kind::nothing)) return std::nan("");
  return is(Kind::number) || is(Kind::truth) ? std::optional(number) : std::nullopt;
}

std::string Value::spelled() const {
  if (is(Kind::number) && text.empty()) return spelled_number(number);
  if (is(Kind::truth)) return number != 0 ? "true" : "false";
  if (is(Kind::nothing)) return "null";
  if (!is_sequence() && !is(Kind::dictionary)) return text;
  const bool tuple = is(Kind::tuple);
  const char mark = tuple ? '\'' : '"';
  std::string inside;
  for (const Value& item : items) {
    if (&item != items.data()) inside += tuple ? ", " : ",";
    inside += item.is(Kind::text) ? mark + item.text + mark : item.spelled();
  }
  return tuple ? "(" + inside + ")" : "[" + inside + "]";
}

const Value* Value::find(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view key : keys) {
    const Value* found = nullptr;
    for_each_entry([&](const Value& name, const Value& value) {
      if (name.is(Kind::text) && name.text == key) found = &value;
    });
    for (std::size_t index = 0; is(Kind::call) && index < items.size(); ++index) {
      if (items[index].is(Kind::keyword) && items[index].text == key) found = items[index].items.data();
    }
    if (found != nullptr && !found->is(Kind::nothing)) return found;
  }
  return nullptr;
}

std::string spelled_number(double number) {
  if (std::abs(number) < 0x1p63 && number == std::floor(number))
    return std::to_string(static_cast<std::int64_t>(number));
  return fmt::format("{}", number);
}

}  // namespace iabc
