#pragma once

#include <optional>
#include <string_view>

#include "files/bytes/source.hpp"

namespace iabc {

inline bool is_gzip(std::string_view head) { return head.starts_with("\x1F\x8B"); }

/// Joined gzip files give the joined content. Anything else after the data is an error, since it would be
/// lost.
Stream gunzipped(Stream packed);

/// Nothing unless the bytes are whole zlib data with the right checksum.
std::optional<std::string> inflated(std::string_view bytes);

}  // namespace iabc
