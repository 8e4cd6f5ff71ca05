#include "files/text/json_line.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/support/unicode.hpp"

namespace iabc {
namespace {

/// Null unless it is `verbatim`, whose mark is a value that no document holds.
const std::string* verbatim_text(const nlohmann::ordered_json& value) {
  return value.is_array() && !value.empty() && value[0].is_discarded()
             ? value[1].get_ptr<const std::string*>()
             : nullptr;
}

std::size_t verbatim_bytes_in(const nlohmann::ordered_json& value) {
  if (const std::string* const text = verbatim_text(value)) return text->size();
  std::size_t bytes = 0;
  if (value.is_structured()) {
    for (const auto& part : value) bytes += verbatim_bytes_in(part);
  }
  return bytes;
}

void append_json_value(std::string& json, const nlohmann::ordered_json& value) {
  if (const std::string* const text = verbatim_text(value)) {
    json += *text;
  } else if (value.is_object()) {
    const auto* const fields = value.get_ref<const nlohmann::ordered_json::object_t&>().data();
    append_json_items(json, "{}", value.size(), [&](std::size_t index) {
      append_json_string(json, fields[index].first);
      json += ':';
      append_json_value(json, fields[index].second);
    });
  } else if (value.is_array()) {
    append_json_items(json, "[]", value.size(),
                      [&](std::size_t index) { append_json_value(json, value[index]); });
  } else if (value.is_string()) {
    append_json_string(json, value.get_ref<const std::string&>());
  } else if (value.is_number_float()) {
    append_json_number(json, value.get<double>());
  } else if (value.is_number_unsigned()) {
    json += std::to_string(value.get<std::uint64_t>());
  } else if (value.is_number()) {
    json += std::to_string(value.get<std::int64_t>());
  } else {
    json += value.is_null() ? "null" : (value.get<bool>() ? "true" : "false");
  }
}

}  // namespace

std::string one_line(const nlohmann::ordered_json& value) {
  std::string line;
  // The rest of most answers fits too, so that a long line never moves.
  line.reserve(verbatim_bytes_in(value) / 8 * 9 + 512);
  append_json_value(line, value);
  line += '\n';
  return line;
}

nlohmann::ordered_json verbatim(std::string json) {
  nlohmann::ordered_json::array_t marked(2);
  marked[0] = nlohmann::ordered_json(nlohmann::ordered_json::value_t::discarded);
  marked[1] = std::move(json);
  return marked;
}

void append_json_string(std::string& json, std::string_view text) {
  const auto is_plain = [](char letter) {
    return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
  };
  if (std::ranges::all_of(text, is_plain)) {
    ((json += '"') += text) += '"';
  } else {
    json +=
        printable_json(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  }
}

void append_json_number(std::string& json, double number) {
  if (!std::isfinite(number)) {
    json += "null";
    return;
  }
  std::array<char, 32> room{};
  const std::string_view digits(room.data(), fmt::format_to(room.data(), FMT_COMPILE("{}"), number));
  json += digits;
  if (std::ranges::none_of(digits, [](char letter) { return letter == '.' || letter == 'e'; })) json += ".0";
}

}  // namespace iabc
