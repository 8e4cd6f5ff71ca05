#include "files/text/xml.hpp"

#include <charconv>
#include <utility>

#include "core/support/unicode.hpp"
#include "core/support/words.hpp"

namespace iabc {
namespace {

/// Runs before the parser takes any memory.
void refuse_deep_xml(const Text& text) {
  const std::string_view content = text.content;
  std::size_t depth = 0;
  for (std::size_t open = content.find('<'); open < content.size() - 1; open = content.find('<', open + 1)) {
    const std::string_view tag = content.substr(open);
    if (tag[1] == '/') {
      depth -= depth > 0 ? 1 : 0;
    } else if (tag.starts_with("<!--") || tag.starts_with("<![CDATA[")) {
      open = std::min(content.find(tag[2] == '-' ? "-->" : "]]>", open), content.size());
    } else if (tag[1] != '!' && tag[1] != '?') {
      // An attribute may hold '>', so the tag's end is the last one before the next tag.
      const std::string_view stretch = tag.substr(0, tag.find('<', 1));
      const std::size_t close = stretch.rfind('>');
      if ((close == std::string_view::npos || stretch[close - 1] != '/') && ++depth > max_nesting)
        text.fail_nesting_at(open);
    }
  }
}

/// pugixml would end a name at "&#0;", and make bytes that are not UTF-8 of a number that is no character.
void refuse_bad_references(const Text& text) {
  const std::string_view content = text.content;
  std::size_t verbatim = 0;
  bool verbatim_known = false;
  for (std::size_t at = content.find("&#"); at != std::string_view::npos; at = content.find("&#", at + 1)) {
    if (!std::exchange(verbatim_known, true)) verbatim = content.find("<!");
    std::size_t verbatim_end = 0;
    for (; verbatim < at; verbatim = content.find("<!", verbatim_end)) {
      const std::string_view tag = content.substr(verbatim);
      verbatim_end =
          content.find(tag.starts_with("<!--") ? "-->" : (tag.starts_with("<![") ? "]]>" : "!"), verbatim);
    }
    if (verbatim_end > at) {
      at = std::min(verbatim_end, content.size());
      continue;
    }
    const bool hex = content.substr(at).starts_with("&#x");
    const char* const last = content.data() + content.size();
    std::uint32_t code = 0;
    const auto [end, error] = std::from_chars(content.data() + at + (hex ? 3 : 2), last, code, hex ? 16 : 10);
    if (error != std::errc::invalid_argument && end != last && *end == ';' &&
        (code == 0 || !is_code_point(code)))
      text.fail_at(at, "not valid XML: " + quote({content.data() + at, end + 1}) + " is no character");
  }
}

}  // namespace

// pugixml skips the DOCTYPE and expands only the five built-in entities.
pugi::xml_document parse_xml(const Text& text, unsigned extra_options) {
  refuse_deep_xml(text);
  refuse_bad_references(text);
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      text.content.data(), text.content.size(),
      pugi::parse_default | pugi::parse_embed_pcdata | extra_options, pugi::encoding_utf8);
  if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!parsed)
    text.fail_at(static_cast<std::size_t>(parsed.offset),
                 "not valid XML: " + lower_case(parsed.description()));
  return document;
}

}  // namespace iabc
