// What libarchive unpacks. Errors name no file.
#pragma once

#include <map>
#include <string_view>

#include "files/bytes/source.hpp"

namespace iabc {

/// "bzip2", "xz" or "zstd", by the first bytes; otherwise empty.
std::string_view other_packing(std::string_view head);
Stream unpacked(Stream packed, std::string_view packing);

inline bool is_zip(std::string_view head) { return head.starts_with("PK\x03\x04"); }
/// The name of the first file in a ZIP archive.
std::string_view first_zip_member(std::string_view head);
/// The content of the files with one of these endings, by name.
std::map<std::string, std::string> unzip(std::string_view bytes,
                                         std::initializer_list<std::string_view> endings);

}  // namespace iabc
