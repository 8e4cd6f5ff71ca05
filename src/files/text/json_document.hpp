#pragma once

#include <nlohmann/json.hpp>

#include "files/text/text.hpp"

namespace iabc {

/// Fails with the line of a syntax error.
nlohmann::json parse_json(const Text& text);
[[noreturn]] void fail_json(const Text& text, std::size_t offset, const std::exception& error);

}  // namespace iabc
