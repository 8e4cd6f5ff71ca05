#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "core/support/unicode.hpp"
#include "files/text/text.hpp"

namespace iabc {

/// Fails with the line of a syntax error.
nlohmann::json parse_json(const Text& text);
[[noreturn]] void fail_json(const Text& text, std::size_t offset, const std::exception& error);

/// With a line end, and safe for a terminal.
inline std::string one_line(const nlohmann::ordered_json& value) {
  return printable_json(value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) + '\n';
}

template <class T>
nlohmann::ordered_json or_null(const std::optional<T>& value) {
  return value ? nlohmann::ordered_json(*value) : nlohmann::ordered_json(nullptr);
}

}  // namespace iabc
