#pragma once

#include "files/text/json_document.hpp"

namespace iabc::stored {

/// Parses one of our own files: an object whose "version" this release knows.
nlohmann::json parse_versioned(const Text& text, std::string_view kind, unsigned latest_version = 1);

}  // namespace iabc::stored
