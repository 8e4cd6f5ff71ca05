#pragma once

#include <string_view>

#include "files/bytes/source.hpp"

namespace iabc {

inline bool is_gzip(std::string_view head) { return head.starts_with("\x1F\x8B"); }

/// Joined gzip files give the joined content. Anything else after the data is an error, since it would be
/// lost.
Stream gunzipped(Stream packed);

/// Whether the bytes are whole zlib data with the right checksum.
bool is_sound_zlib(std::string_view bytes);

}  // namespace iabc
