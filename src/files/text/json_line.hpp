// Writes an answer as one line of JSON that is safe for a terminal.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

namespace iabc {

/// With a line end.
std::string one_line(const nlohmann::ordered_json& value);

/// Text that is JSON already, as a value that only `one_line` can write. A tree for each of a network's
/// millions of nodes would take seconds to build and to free.
nlohmann::ordered_json verbatim(std::string json);
void append_json_string(std::string& json, std::string_view text);
/// Null unless it is finite. A whole number keeps its point, so that a reader gives it the same type.
void append_json_number(std::string& json, double number);

/// Between the two `brackets`, with commas.
template <class Append>
void append_json_items(std::string& json, std::string_view brackets, std::size_t count, Append append_item) {
  json += brackets[0];
  for (std::size_t index = 0; index < count; ++index) {
    if (index > 0) json += ',';
    append_item(index);
  }
  json += brackets[1];
}

/// The same as a value. `append_item` gets the text and the index.
template <class Append>
nlohmann::ordered_json verbatim_items(std::string_view brackets, std::size_t count, Append append_item) {
  std::string json;
  json.reserve(32 * count);
  append_json_items(json, brackets, count, [&](std::size_t index) { append_item(json, index); });
  return verbatim(std::move(json));
}

template <class T>
nlohmann::ordered_json or_null(const std::optional<T>& value) {
  return value ? nlohmann::ordered_json(*value) : nlohmann::ordered_json(nullptr);
}

}  // namespace iabc
