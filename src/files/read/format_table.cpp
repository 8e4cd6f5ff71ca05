#include "files/read/draft/formats.hpp"

#include <algorithm>
#include <array>

#include "core/support/words.hpp"

namespace iabc {
namespace reading {

std::span<const Format* const> formats() {
#define IABC_ADDRESS(name) &format::name,
  static constexpr std::array table{IABC_FORMATS(IABC_ADDRESS)};
#undef IABC_ADDRESS
  return table;
}

const Format* format_named(std::string_view name) {
  const auto found = std::ranges::find(formats(), name, &Format::name);
  return found == formats().end() ? nullptr : *found;
}

const Format* chosen_shape(const ReadOptions& options) {
  const Format* const format = format_named(options.format);
  if (format == nullptr || format->kind != Format::Kind::shape) return nullptr;
  return format->variant_of != nullptr ? format->variant_of : format;
}

std::string_view significant_part(std::string_view content) {
  while (true) {
    content.remove_prefix(std::min(content.find_first_not_of(" \t\n"), content.size()));
    if (content.starts_with("/*")) {
      content.remove_prefix(std::min(content.find("*/"), content.size() - 2) + 2);
    } else if (content.starts_with('#') || content.starts_with('%') || content.starts_with("//")) {
      take_line(content);
    } else {
      return content;
    }
  }
}

}  // namespace reading

std::vector<std::string_view> readable_formats() {
  std::vector<std::string_view> names;
  for (const reading::Format* format : reading::formats()) names.push_back(format->name);
  std::ranges::sort(names);
  return names;
}

}  // namespace iabc
