// Data as JSON, Python and MATLAB write it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace iabc {

struct Value {
  /// `unknown` stands for whatever only running the code would tell.
  enum class Kind { unknown, nothing, truth, number, text, list, tuple, dictionary, name, call, keyword };

  Kind kind = Kind::unknown;
  /// Where it starts in the file.
  std::size_t offset = 0;
  /// Also 0 or 1 for a `truth`.
  double number = 0;
  /// A text, a name, a function's or a keyword's name, a number as JSON spells it, or "array" for a list that
  /// code made into one.
  std::string text;
  /// A dictionary's keys and values alternate. A call has its arguments, and a keyword its value.
  std::vector<Value> items;

  static Value of(Kind kind, std::size_t offset) { return {kind, offset, 0, "", {}}; }

  bool is(Kind other) const { return kind == other; }
  bool is_sequence() const { return kind == Kind::list || kind == Kind::tuple; }
  bool is_array() const { return kind == Kind::list && text == "array"; }
  /// Whether nothing in it is unknown, a name or a call.
  bool is_literal() const;
  /// A number, 0 or 1 for a truth, and NaN for nothing.
  std::optional<double> as_number() const;
  /// A text as it is, and anything else as its language would print it.
  std::string spelled() const;

  /// Under the first of these keys that a dictionary has, or a call as a keyword. Null for nothing.
  const Value* find(std::initializer_list<std::string_view> keys) const;

  template <class Visit>
  void for_each_entry(Visit visit) const {
    for (std::size_t index = 0; is(Kind::dictionary) && index + 1 < items.size(); index += 2)
      visit(items[index], items[index + 1]);
  }
};

/// A whole number has no point or exponent.
std::string spelled_number(double number);

}  // namespace iabc
