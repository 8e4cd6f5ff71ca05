#pragma once

#include <nlohmann/json.hpp>

#include "formats/text.hpp"

namespace iabc::formats {

/// Fails with the line of a syntax error.
nlohmann::json parse_json(const Text& text);
[[noreturn]] void fail_json(const Text& text, std::size_t offset, const std::exception& error);

/// Parses one of our own files: an object whose "version" this release knows.
nlohmann::json parse_versioned(const Text& text, std::string_view kind);

}  // namespace iabc::formats
