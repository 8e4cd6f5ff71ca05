#include "files/literals/code_values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/support/unicode.hpp"
#include "core/support/words.hpp"
#include "files/literals/value_arithmetic.hpp"

namespace iabc {
namespace {

std::size_t value_count(const Value& value) {
  std::size_t count = 1 + value.text.size() / 64;
  for (const Value& item : value.items) count += value_count(item);
  return count;
}

std::size_t value_depth(const Value& value) {
  std::size_t depth = 0;
  for (const Value& item : value.items) depth = std::max(depth, value_depth(item));
  return depth + 1;
}

std::string unquoted(std::string_view spelling, Language language) {
  const char mark = spelling.front();
  const std::size_t marks =
      language == Language::python && spelling.starts_with(std::string(3, mark)) ? 3 : 1;
  const std::string_view inside = spelling.substr(marks, spelling.size() - 2 * marks);
  std::string plain;
  for (std::size_t index = 0; index < inside.size(); ++index) {
    const bool escaped =
        inside[index] == (language == Language::python ? '\\' : mark) && index + 1 < inside.size();
    const char letter = inside[index += escaped ? 1 : 0];
    const std::size_t digits =
        !escaped ? 0 : (letter == 'x' ? 2 : (letter == 'u' ? 4 : (letter == 'U' ? 8 : 0)));
    const std::string_view hex = inside.substr(index + 1, digits);
    std::uint32_t code = 0;
    if (digits > 0 &&
        std::from_chars(hex.data(), hex.data() + hex.size(), code, 16).ptr == hex.data() + digits &&
        is_code_point(code)) {
      append_utf8(plain, code);
      index += digits;
    } else {
      plain += escaped && letter == 'n' ? '\n' : (escaped && letter == 't' ? '\t' : letter);
    }
  }
  return plain;
}

/// Functions that only change how a literal is stored.
bool is_wrapper(std::string_view name) {
  return is_one_of(
      name.substr(name.rfind('.') + 1),
      {"array",      "asarray",  "matrix",  "mat",        "tensor",     "Tensor",     "FloatTensor",
       "LongTensor", "Matrix",   "sparse",  "full",       "double",     "single",     "logical",
       "list",       "tuple",    "set",     "csr_matrix", "csc_matrix", "coo_matrix", "csr_array",
       "float",      "int",      "float64", "int64",      "float32",    "int32",      "int16",
       "int8",       "intc",     "uint64",  "uint32",     "uint16",     "uint8",      "str_",
       "bool_",      "frozenset"});
}

}  // namespace

class Evaluator::Parser {
 public:
  Parser(Evaluator& owner, std::span<const Token> tokens)
      : owner_(owner), tokens_(tokens), matlab_(owner.language_ == Language::matlab) {}

  Value parse() {
    Value value = element(false);
    return position_ == tokens_.size() ? std::move(value) : unknown(value.offset);
  }

 private:
  using Kind = Value::Kind;

  static Value unknown(std::size_t offset) { return Value::of(Kind::unknown, offset); }
  const Token& peek(std::size_t ahead = 0) const {
    static const Token end{Token::Kind::symbol, true, ")"};
    return position_ + ahead < tokens_.size() ? tokens_[position_ + ahead] : end;
  }
  bool accept(std::string_view word) {
    const bool is_next = position_ < tokens_.size() && peek().is(word);
    position_ += is_next ? 1 : 0;
    return is_next;
  }
  std::size_t offset() const {
    return tokens_.empty() ? 0
                           : tokens_[std::min(position_, tokens_.size() - 1)].spelling.data() -
                                 owner_.text_.content.data();
  }
  bool afford(std::size_t values) {
    const bool enough = values < owner_.allowance_;
    owner_.allowance_ = enough ? owner_.allowance_ - values : 0;
    return enough;
  }
  bool afford(const Value& value) {
    return value.items.empty() || (owner_.allowance_ > 0 && afford(value_count(value)));
  }

  bool at_separator() const {
    return peek().closes() || peek().is(",") || peek().is(";") || peek().kind == Token::Kind::line_end ||
           (!matlab_ && peek().is(":"));
  }

  /// In MATLAB's brackets, and as NumPy prints, "1 -1" is two numbers and "1 - 1" is one.
  bool at_next_element(bool in_row) const {
    if (!in_row || !peek().follows_blank) return false;
    if (peek().is("-") || peek().is("+")) return !peek(1).follows_blank && !has_commas_;
    if (peek().kind == Token::Kind::name)
      return matlab_ || is_one_of(peek().spelling, {"True", "False", "nan", "inf"});
    return peek().kind != Token::Kind::symbol || peek().opens();
  }

  /// Up to the next separator.
  Value element(bool in_row) {
    const std::size_t start = position_;
    Value value = sum(in_row);
    if (matlab_ && accept(":")) {
      const Value second = sum(in_row);
      const bool stepped = accept(":");
      value = counted_up(value, stepped ? second.number : 1, stepped ? sum(in_row) : second,
                         std::min<std::size_t>(owner_.allowance_, 5000));
      afford(value);
    }
    if (at_separator() || (position_ > start && at_next_element(in_row))) return value;
    for (std::size_t depth = 0; position_ < tokens_.size() && (depth > 0 || !at_separator());) {
      const Token& skipped = tokens_[position_++];
      depth += static_cast<std::size_t>(skipped.opens()) - static_cast<std::size_t>(skipped.closes());
      const bool ends_operand = skipped.kind != Token::Kind::symbol || skipped.closes();
      if (matlab_ && depth == 0 && ends_operand && at_next_element(in_row)) break;
    }
    return unknown(value.offset);
  }

  Value sum(bool in_row) {
    Value value = product(in_row);
    while ((peek().is("+") || peek().is("-")) && !at_next_element(in_row)) {
      const char operation = tokens_[position_++].spelling[0];
      value = combined(std::move(value), operation, product(in_row));
    }
    return value;
  }

  Value product(bool in_row) {
    bool is_array = false;
    Value value = signed_factor(in_row, is_array);
    while (peek().is("*") || peek().is("/") || (peek().is(".") && (peek(1).is("*") || peek(1).is("/")))) {
      accept(".");
      const char operation = tokens_[position_++].spelling[0];
      Value factor = signed_factor(in_row, is_array);
      // Python repeats a plain list, and scales only an array.
      const bool repeats = !matlab_ && !is_array && (value.is_sequence() || factor.is_sequence());
      value = repeats || !afford(value) ? unknown(value.offset)
                                        : combined(std::move(value), operation, std::move(factor));
    }
    return value;
  }

  Value signed_factor(bool in_row, bool& is_array) {
    bool negative = false;
    while (peek().is("-") || peek().is("+")) negative ^= tokens_[position_++].is("-");
    is_array |= peek().kind == Token::Kind::name && peek(1).is(".");
    Value value = primary(in_row);
    while (!at_next_element(in_row) && apply_suffix(value)) {
    }
    return negative ? combined(std::move(value), '*', {Kind::number, 0, -1, "", {}}) : std::move(value);
  }

  bool apply_suffix(Value& value) {
    if (peek().is(".") && peek(1).is("'")) ++position_;
    bool turns = accept("'");
    if (!turns) {
      if (!peek().is(".") || peek(1).kind != Token::Kind::name) return false;
      const std::string_view method = peek(1).spelling;
      position_ += 2;
      const bool has_arguments = accept("(") && !call("", 0).items.empty();
      turns = method == "T" || (!has_arguments && is_one_of(method, {"t", "transpose"}));
      if (method == "tolist" && value.is_array()) value.text.clear();
      if (!turns && !is_one_of(method, {"astype", "copy", "tolist", "float", "long", "contiguous"}))
        value = unknown(value.offset);
    }
    if (turns) value = afford(value) ? transposed(std::move(value)) : unknown(value.offset);
    return true;
  }

  Value primary(bool in_row) {
    const std::size_t start = offset();
    const Token& token = peek();
    if (token.kind == Token::Kind::name) return named(in_row);
    if (token.kind != Token::Kind::number && token.kind != Token::Kind::text && !token.opens())
      return unknown(start);
    ++position_;
    if (token.kind == Token::Kind::text)
      return {Kind::text, start, 0, unquoted(token.spelling, owner_.language_), {}};
    if (token.opens())
      return matlab_ && !token.is("(") ? matlab_brackets(token.is("{"), start)
                                       : sequence(token.spelling[0], start);
    const auto number = parse_number(token.spelling);
    // A double cannot tell long ids apart.
    const bool long_id = token.spelling.size() > 15 && parse_count(token.spelling);
    return number ? Value{Kind::number, start, *number, std::string(long_id ? token.spelling : ""), {}}
                  : unknown(start);
  }

  Value named(bool in_row) {
    const std::size_t start = offset();
    std::string name(tokens_[position_++].spelling);
    const Value* known = owner_.lookup_(name);
    for (; known == nullptr && name.size() < 200 && peek().is(".") && peek(1).kind == Token::Kind::name;
         position_ += 2)
      known = owner_.lookup_(name.append(".").append(peek(1).spelling));
    if (known != nullptr) {
      if (owner_.allowance_ == 0 || !afford(value_count(*known)) || value_depth(*known) > 8)
        return unknown(start);
      Value copy = *known;
      copy.offset = start;
      return copy;
    }
    if (!at_next_element(in_row) && accept("(")) return unwrapped(call(name, start));
    const std::string word = lower_case(name.substr(name.rfind('.') + 1));
    if (word == "true" || word == "false") return {Kind::truth, start, word == "true" ? 1.0 : 0.0, "", {}};
    if (word == "nan" || word == "inf" || word == "infinity")
      return {Kind::number, start, word == "nan" ? std::nan("") : HUGE_VAL, "", {}};
    return {word == "none" || word == "null" ? Kind::nothing : Kind::name, start, 0, name, {}};
  }

  Value call(const std::string& name, std::size_t start) {
    Value result{Kind::call, start, 0, name, {}};
    while (!peek().closes()) {
      if (at_separator()) {
        ++position_;
      } else if (peek().kind == Token::Kind::name && peek(1).is("=")) {
        Value keyword{Kind::keyword, offset(), 0, std::string(peek().spelling), {}};
        position_ += 2;
        keyword.items.push_back(element(false));
        result.items.push_back(std::move(keyword));
      } else {
        result.items.push_back(element(false));
      }
    }
    close_bracket();
    return result;
  }

  Value unwrapped(Value call) {
    std::vector<Value>& given = call.items;
    if (call.text == "range" && (given.size() == 1 || given.size() == 2)) {
      const Value last = combined(given.back(), '-', {Kind::number, 0, 1, "", {}});
      Value list = counted_up(given.size() == 1 ? Value::of(Kind::number, call.offset) : given[0], 1, last,
                              owner_.allowance_);
      afford(list);
      return list;
    }
    if (given.empty() || !is_wrapper(call.text)) return call;
    const auto is_type = [](const Value& extra) {
      return extra.is(Kind::name) || (extra.is(Kind::keyword) && extra.text != "shape");
    };
    if (!std::all_of(given.begin() + 1, given.end(), is_type) ||
        (call.text.find('_') != std::string::npos && given[0].is(Kind::tuple)))
      return call;
    if (given[0].is(Kind::text) && call.text == "float") {
      const auto number = parse_number(given[0].text);
      return number ? Value{Kind::number, call.offset, *number, "", {}} : unknown(call.offset);
    }
    if (given[0].is(Kind::tuple) && call.text != "tuple") given[0].kind = Kind::list;
    if (given[0].is(Kind::list))
      given[0].text = is_one_of(call.text, {"list", "tuple", "set", "frozenset"}) ? "" : "array";
    return std::move(given[0]);
  }

  /// Whether the bracket that was just opened has a comma of its own.
  bool finds_comma() const {
    std::size_t depth = 0;
    for (const Token& token : tokens_.subspan(position_)) {
      if (depth == 0 && (token.is(",") || token.closes())) return token.is(",");
      depth += static_cast<std::size_t>(token.opens()) - static_cast<std::size_t>(token.closes());
    }
    return false;
  }

  /// A list, a tuple, a set, a dictionary, or one value in parentheses.
  Value sequence(char opener, std::size_t start) {
    Value result = Value::of(opener == '(' ? Kind::tuple : Kind::list, start);
    std::size_t colons = 0;
    const bool commas = finds_comma();
    const bool outer_has_commas = std::exchange(has_commas_, commas);
    while (!peek().closes()) {
      if (!at_separator()) {
        result.items.push_back(element(opener == '['));
        continue;
      }
      colons += tokens_[position_++].is(":") ? 1 : 0;
    }
    has_commas_ = outer_has_commas;
    close_bracket();
    if (opener == '{' && 2 * colons == result.items.size()) {
      result.kind = Kind::dictionary;
    } else if (colons > 0) {
      return unknown(start);
    }
    return opener == '(' && result.items.size() == 1 && !commas ? std::move(result.items[0])
                                                                : std::move(result);
  }

  Value matlab_brackets(bool cells, std::size_t start) {
    std::vector<std::vector<Value>> rows(1);
    bool nested = true;
    while (!peek().closes()) {
      if (!at_separator()) {
        nested &= peek().is("[") || peek().is("(");
        rows.back().push_back(element(true));
      } else if (!tokens_[position_++].is(",") && !rows.back().empty()) {
        rows.emplace_back();
      }
    }
    close_bracket();
    if (rows.back().empty()) rows.pop_back();
    const auto alone = [](const std::vector<Value>& row) { return row.size() == 1; };
    // Lists within a list are Python's rows, in a file that is too short to show its language.
    const bool python_rows = nested && std::ranges::all_of(rows, [](const auto& row) {
                               return std::ranges::all_of(row, &Value::is_sequence);
                             });
    if (!python_rows && !(cells && (rows.size() == 1 || std::ranges::all_of(rows, alone))))
      return concatenated(std::move(rows), start);
    Value list = Value::of(Kind::list, start);
    for (std::vector<Value>& row : rows) std::ranges::move(row, std::back_inserter(list.items));
    return list;
  }

  void close_bracket() { position_ = std::min(position_ + 1, tokens_.size()); }

  Evaluator& owner_;
  std::span<const Token> tokens_;
  bool matlab_;
  std::size_t position_ = 0;
  /// In a Python list with commas, "n -1" is one number.
  bool has_commas_ = false;
};

Value Evaluator::evaluate(std::span<const Token> tokens) { return Parser(*this, tokens).parse(); }

}  // namespace iabc
