// Arrays, workbooks and packed files. Checksums would stop nearly every changed ZIP file at the door, so an
// input of the form "@@name\ncontent@@name\ncontent" is made into a sound one.
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "files/text/text.hpp"
#include "reading.hpp"

namespace {

std::string little_endian(std::size_t number, std::size_t width) {
  std::string bytes;
  for (; bytes.size() < width; number >>= 8U) bytes += static_cast<char>(number & 0xFFU);
  return bytes;
}

std::string zipped(std::string_view members) {
  std::string files;
  std::string directory;
  std::size_t count = 0;
  for (; members.starts_with("@@"); ++count) {
    members.remove_prefix(2);
    const std::string_view name = iabc::take_line(members);
    const std::string_view content = members.substr(0, members.find("@@"));
    members.remove_prefix(content.size());
    const auto checksum = crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
    const std::string facts = little_endian(20, 10) + little_endian(checksum, 4) +
                              little_endian(content.size(), 4) + little_endian(content.size(), 4) +
                              little_endian(name.size(), 4);
    directory.append("PK\1\2").append(little_endian(20, 2)).append(facts).append(10, '\0');
    directory.append(little_endian(files.size(), 4)).append(name);
    files.append("PK\3\4").append(facts).append(name).append(content);
  }
  return files + directory + "PK\5\6" + little_endian(0, 4) + little_endian(count, 2) +
         little_endian(count, 2) + little_endian(directory.size(), 4) + little_endian(files.size(), 6);
}

/// A sparse matrix may rightly have thousands of empty rows. As positions they are all linked, which is too
/// slow to fuzz.
bool has_long_mat_array(std::string_view bytes) {
  constexpr std::string_view dimensions("\5\0\0\0\x08\0\0\0", 8);
  for (std::size_t at = bytes.find(dimensions); at != std::string_view::npos && at + 16 <= bytes.size();
       at = bytes.find(dimensions, at + 1)) {
    std::array<std::uint32_t, 2> sizes{};
    std::memcpy(sizes.data(), bytes.data() + at + 8, sizeof sizes);
    if (std::ranges::any_of(sizes, [](std::uint32_t size) { return size > 1000 && size <= iabc::max_nodes; }))
      return true;
  }
  return false;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  iabc::testing::FuzzInput input(data, size);
  if (has_long_mat_array(input.bytes)) return -1;
  if (input.bytes.starts_with("@@")) input.bytes = zipped(input.bytes);
  iabc::testing::read_or_refuse(input);
  return 0;
}
