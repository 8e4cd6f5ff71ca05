// The names and numbers are those of MathWorks' "MAT-File Format".
#include "files/binary/mat_framing.hpp"

#include <array>
#include <cstring>
#include <optional>

#include "files/bytes/gzip.hpp"
#include "files/text/text.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

constexpr std::size_t mat_header_bytes = 128;

std::uint32_t word_at(std::string_view bytes, std::size_t offset, bool swapped) {
  std::uint32_t word = 0;
  std::memcpy(&word, bytes.data() + offset, sizeof word);
  return swapped ? __builtin_bswap32(word) : word;
}

bool has_text_header(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.size() < mat_header_bytes) return false;
  const std::string_view marks = bytes.substr(124, 4);
  return marks == "\0\1IM"sv || marks == "\1\0MI"sv || marks == "\0\2IM"sv || marks == "\2\0MI"sv;
}

/// A variable of version 4 starts with its type, rows, columns, whether it is complex, and its name's length.
/// Returns its size in bytes, or 0 if these make no sense.
double version4_bytes(std::string_view bytes) {
  if (bytes.size() < 22) return 0;
  const bool swapped = word_at(bytes, 0, false) > 9999;
  const auto field = [&](std::size_t index) { return word_at(bytes, 4 * index, swapped); };
  const std::uint32_t type = field(0) % 1000;
  if (field(0) >= 2000 || type / 10 > 5 || type % 10 > 2 || field(3) > 1 || field(4) < 2 || field(4) > 64)
    return 0;
  constexpr std::array<double, 6> sizes{8, 4, 4, 2, 2, 1};
  return 20 + field(4) + sizes.at(type / 10) * field(1) * field(2) * (field(3) + 1);
}

/// Version 5, which MATLAB calls 6 and 7.
class Level5 {
 public:
  explicit Level5(bool swapped) : swapped_(swapped) {}

  MatCopy copy_of(std::string_view bytes) const {
    // What objects hold follows the variables, and the header says where.
    const std::uint32_t subsystem = word(bytes, swapped_ ? 120 : 116);
    MatCopy copy{std::string(bytes.substr(0, mat_header_bytes)), {}};
    copy.bytes.replace(116, 8, 8, '\0');
    for (std::string_view rest = bytes.substr(mat_header_bytes); !rest.empty();) {
      const bool is_subsystem = bytes.size() - rest.size() == subsystem;
      const Element stored = take(rest);
      if (is_subsystem) continue;
      const auto unpacked = stored.type == mi_compressed ? inflated(stored.data) : std::string();
      if (!unpacked) fail_mat();
      std::string_view content = *unpacked;
      const Element variable = stored.type == mi_compressed ? take(content) : stored;
      if (variable.type != mi_matrix) fail_mat();
      const std::optional<std::string> changed = mended(variable.data, 0);
      if (changed == "") {
        copy.objects.push_back({name_of(variable.data), std::string(object_obstacle), 0, 0, false, {}, {}});
      } else {
        copy.bytes += changed ? tagged(mi_matrix, *changed) : stored.whole;
      }
    }
    return copy;
  }

 private:
  enum : std::uint32_t { mi_uint8 = 2, mi_matrix = 14, mi_compressed = 15 };
  enum : std::uint32_t {
    mx_cell = 1,
    mx_object = 3,
    mx_sparse = 5,
    mx_double = 6,
    mx_uint64 = 15,
    mx_opaque = 17
  };
  static constexpr std::uint32_t logical_flag = 0x200;

  struct Element {
    std::uint32_t type;
    std::string_view data;
    /// With its tag and padding.
    std::string_view whole;

    std::size_t count() const {
      constexpr std::array<std::size_t, 14> sizes{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
      if (type >= sizes.size() || sizes.at(type) == 0) fail_mat();
      return data.size() / sizes.at(type);
    }
  };

  std::uint32_t word(std::string_view bytes, std::size_t offset) const {
    if (bytes.size() < 4 || offset > bytes.size() - 4) fail_mat();
    return word_at(bytes, offset, swapped_);
  }

  Element take(std::string_view& rest) const {
    const std::uint32_t first = word(rest, 0);
    // Up to four bytes may stand in the tag itself.
    const std::size_t tag = first >> 16U != 0 ? 4 : 8;
    const std::size_t length = tag == 4 ? first >> 16U : word(rest, 4);
    if (length > rest.size() - tag) fail_mat();
    const Element element{first & 0xFFFFU, rest.substr(tag, length),
                          rest.substr(0, first == mi_compressed ? tag + length : (tag + length + 7) / 8 * 8)};
    rest.remove_prefix(element.whole.size());
    return element;
  }

  std::string bytes_of(std::uint32_t number) const {
    std::string bytes(4, '\0');
    number = swapped_ ? __builtin_bswap32(number) : number;
    std::memcpy(bytes.data(), &number, sizeof number);
    return bytes;
  }

  std::string tagged(std::uint32_t type, std::string_view data) const {
    return bytes_of(type) + bytes_of(data.size()) + std::string(data) + std::string(-data.size() % 8, '\0');
  }

  std::string name_of(std::string_view matrix) const {
    if ((word(take(matrix).data, 0) & 0xFFU) != mx_opaque) take(matrix);
    return std::string(take(matrix).data);
  }

  /// Nothing if the content may stay as it is, and empty for an object or a function.
  std::optional<std::string> mended(std::string_view matrix, std::size_t depth) const {
    if (matrix.empty()) return std::nullopt;
    if (depth > max_nesting) fail_mat();
    std::vector<Element> parts;
    while (!matrix.empty()) parts.push_back(take(matrix));
    const std::uint32_t flags = word(parts[0].data, 0);
    const std::uint32_t kind = flags & 0xFFU;
    if (kind > mx_uint64) return "";
    if (parts.size() < 3) fail_mat();
    if (kind >= mx_cell && kind <= mx_object) return with_mended_members(parts, depth);
    // Octave gives a sparse logical matrix the class of a dense one.
    if ((flags & logical_flag) != 0 && parts.size() == 6) return as_sparse_numbers(parts, flags);
    double count = 1;
    for (std::size_t axis = 0; axis < parts[1].count(); ++axis) count *= word(parts[1].data, 4 * axis);
    if (kind >= mx_double && count != (parts.size() > 3 ? static_cast<double>(parts[3].count()) : 0))
      fail_mat();
    return std::nullopt;
  }

  std::optional<std::string> with_mended_members(const std::vector<Element>& parts, std::size_t depth) const {
    std::vector<std::optional<std::string>> members;
    bool is_changed = false;
    for (const Element& part : parts)
      is_changed |= members.emplace_back(part.type == mi_matrix ? mended(part.data, depth + 1) : std::nullopt)
                        .has_value();
    if (!is_changed) return std::nullopt;
    std::string content;
    for (std::size_t index = 0; index < parts.size(); ++index)
      content += members[index] ? tagged(mi_matrix, *members[index]) : parts[index].whole;
    return content;
  }

  /// MATLAB stores the entries as bytes, whatever type it declares, and other programs as declared.
  std::string as_sparse_numbers(const std::vector<Element>& parts, std::uint32_t flags) const {
    const Element& entries = parts[5];
    if (parts[4].count() != word(parts[1].data, 4) + std::size_t{1}) fail_mat();
    const bool are_bytes = entries.count() < word(parts[4].data, parts[4].data.size() - 4);
    std::string content = tagged(parts[0].type, bytes_of((flags & ~logical_flag & ~0xFFU) | mx_sparse) +
                                                    std::string(parts[0].data.substr(4)));
    for (std::size_t index = 1; index < 5; ++index) content += parts[index].whole;
    return content + tagged(are_bytes ? mi_uint8 : entries.type, entries.data);
  }

  bool swapped_;
};

/// h5py says that a variable's class is padded with zeros, and MATLAB that it ends in one. Neither leaves
/// room for it, but in the first case matio cuts off the last letter. HDF5 checks the rest itself.
std::string with_matlabs_strings(std::string bytes) {
  using namespace std::string_view_literals;
  constexpr std::string_view padded_class = "MATLAB_class\0\0\0\0\x13\x01"sv;
  for (std::size_t at = bytes.find(padded_class); at != std::string::npos;
       at = bytes.find(padded_class, at + 1))
    bytes[at + padded_class.size() - 1] = '\0';
  return bytes;
}

}  // namespace

void fail_mat() { throw InputError("the MATLAB data is damaged or cut short"); }

bool is_mat(std::string_view head) { return has_text_header(head) || version4_bytes(head) > 0; }

MatCopy mended_for_matio(std::string_view bytes) {
  if (has_text_header(bytes)) {
    if (bytes[124] == 2 || bytes[125] == 2) return {with_matlabs_strings(std::string(bytes)), {}};
    return Level5(bytes[126] == 'M').copy_of(bytes);
  }
  for (std::string_view rest = bytes; !rest.empty();) {
    const double size = version4_bytes(rest);
    if (size == 0 || size > static_cast<double>(rest.size())) fail_mat();
    rest.remove_prefix(static_cast<std::size_t>(size));
  }
  return {std::string(bytes), {}};
}

}  // namespace iabc
