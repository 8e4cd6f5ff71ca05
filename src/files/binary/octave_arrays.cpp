#include "files/binary/octave_arrays.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/words.hpp"

namespace iabc {
namespace {

/// The value, if the line is "# key: value".
std::optional<std::string_view> octave_keyword(std::string_view line, std::string_view key) {
  if (!line.starts_with('#') && !line.starts_with('%')) return std::nullopt;
  line = trimmed(line.substr(1));
  if (!line.starts_with(key) || !line.substr(key.size()).starts_with(':')) return std::nullopt;
  return trimmed(line.substr(key.size() + 1));
}

class OctaveReader {
 public:
  explicit OctaveReader(const Text& text) : text_(text), rest_(text.content) {}

  std::vector<Array> read() && {
    while (go_to_variable()) read_variable("", 0);
    return std::move(arrays_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    text_.fail_at(text_.content.size() - rest_.size(), cause);
  }

  std::string_view line() const { return rest_.substr(0, rest_.find('\n')); }
  void skip_blanks() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size())); }

  bool go_to_variable() {
    while (!rest_.empty() && !octave_keyword(line(), "name")) take_line(rest_);
    return !rest_.empty();
  }

  std::optional<std::string_view> take_keyword(std::string_view key) {
    skip_blanks();
    const auto value = octave_keyword(line(), key);
    if (value) take_line(rest_);
    return value;
  }

  std::uint64_t count_in(std::optional<std::string_view> word) const {
    const auto count = parse_count(word.value_or(""));
    if (!count || *count > 0xFFFF'FFFFU) fail("expected the size of an array here");
    return *count;
  }

  std::string_view take_word() {
    skip_blanks();
    if (rest_.empty() || rest_[0] == '#') fail("the array has fewer values than its size says");
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t\n"));
    rest_.remove_prefix(word.size());
    return word;
  }

  double number_in(std::string_view word) const {
    const auto number = word == "NA" ? std::nan("") : parse_number(word);
    if (!number) fail(quote(word) + " is not a number");
    return *number;
  }

  /// With "ndims", the values run down the columns.
  std::vector<std::uint64_t> take_shape(bool& by_column) {
    std::vector<std::uint64_t> shape;
    const auto dimensions = take_keyword("ndims");
    by_column = dimensions.has_value();
    for (std::uint64_t axis = 0; by_column && axis < count_in(dimensions); ++axis)
      shape.push_back(count_in(take_word()));
    if (const auto rows = take_keyword("rows")) shape = {count_in(rows), count_in(take_keyword("columns"))};
    return shape;
  }

  static double size_of(const std::vector<std::uint64_t>& shape) {
    double size = 1;
    for (const std::uint64_t length : shape) size *= static_cast<double>(length);
    return size;
  }

  void read_variable(const std::string& owner, std::size_t depth) {
    if (depth > max_nesting) text_.fail_nesting_at(text_.content.size() - rest_.size());
    Array array;
    array.name = owner + shortened(take_keyword("name").value_or(""), 100);
    std::string_view type = take_keyword("type").value_or("");
    for (const std::string_view prefix : {"global ", "float "})
      type.remove_prefix(type.starts_with(prefix) ? prefix.size() : 0);
    const auto entries = take_keyword("nnz");
    bool by_column = false;
    const std::vector<std::uint64_t> shape = take_shape(by_column);
    if (type == "scalar struct")
      return read_members(array.name + ".", static_cast<double>(count_in(take_keyword("length"))), depth);
    const bool is_number = type.ends_with("scalar") || type == "bool";
    if (type.find("complex") != std::string_view::npos || !(is_number || type.ends_with("matrix")) ||
        type.starts_with("diagonal") || type.starts_with("permutation") || type.starts_with("null")) {
      skip_content(type, shape, depth);
      array.obstacle = "it is of Octave's type " + quote(type);
    } else if (shape.size() != (is_number ? 0 : 2)) {
      array.obstacle = "it has more than two dimensions";
    } else {
      array.rows = is_number ? 1 : shape[0];
      array.columns = is_number ? 1 : shape[1];
      entries ? read_entries(array, count_in(entries)) : read_values(array, type, by_column);
    }
    arrays_.push_back(std::move(array));
  }

  void read_members(const std::string& owner, double count, std::size_t depth) {
    for (std::uint64_t member = 0; static_cast<double>(member) < count; ++member) {
      if (!go_to_variable()) fail("the file ends inside a structure");
      read_variable(owner, depth + 1);
    }
  }

  /// What it holds must not pass for variables of the file.
  void skip_content(std::string_view type, const std::vector<std::uint64_t>& shape, std::size_t depth) {
    if (type.ends_with("string")) {
      const auto lines = take_keyword("elements");
      for (std::uint64_t index = 0; lines && index < count_in(lines); ++index) {
        const std::uint64_t length = count_in(take_keyword("length"));
        rest_.remove_prefix(std::min<std::uint64_t>(length, rest_.size()));
      }
      return;
    }
    double members = type == "cell" ? size_of(shape) : 0;
    for (; !rest_.empty() && !octave_keyword(line(), "name"); take_line(rest_)) {
      if (const auto length = octave_keyword(line(), "length"))
        members = static_cast<double>(count_in(length));
    }
    const std::size_t known = arrays_.size();
    read_members("", members, depth);
    arrays_.resize(known);
  }

  void read_entries(Array& array, std::uint64_t count) {
    array.sparse = true;
    while (array.entries.size() < count) {
      const std::uint64_t row = count_in(take_word()) - 1;
      const std::uint64_t column = count_in(take_word()) - 1;
      if (row >= array.rows || column >= array.columns) fail("this entry lies outside its matrix");
      array.entries.push_back({row, column, number_in(take_word())});
    }
    require_end();
  }

  void read_values(Array& array, std::string_view type, bool by_column) {
    array.is_signed = type.starts_with("int64");
    while (array.values.size() < array.rows * array.columns) {
      const std::string_view word = take_word();
      array.values.push_back(number_in(word));
      if (array.is_signed || type.starts_with("uint64"))
        array.wide.push_back(word[0] == '-' ? -parse_count(word.substr(1)).value_or(0)
                                            : parse_count(word).value_or(0));
    }
    require_end();
    if (!by_column) return;
    put_in_rows(array.values, array.rows);
    put_in_rows(array.wide, array.rows);
  }

  void require_end() {
    skip_blanks();
    if (!rest_.empty() && rest_[0] != '#' && rest_[0] != '%')
      fail("the array has more values than its size says");
  }

  const Text& text_;
  std::string_view rest_;
  std::vector<Array> arrays_;
};

}  // namespace

bool is_octave_text(std::string_view content) {
  for (int line = 0; line < 4; ++line) {
    if (octave_keyword(take_line(content), "name")) {
      const std::string_view type = octave_keyword(take_line(content), "type").value_or("");
      return std::ranges::any_of(
          std::initializer_list<std::string_view>{"matrix", "scalar", "string", "struct", "cell", "bool",
                                                  "range", "handle"},
          [&](std::string_view word) { return type.ends_with(word); });
    }
  }
  return false;
}

std::vector<Array> parse_octave_text(const Text& text) { return OctaveReader(text).read(); }

}  // namespace iabc
