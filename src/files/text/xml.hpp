#pragma once

#include <optional>
#include <pugixml.hpp>

#include "files/text/text.hpp"

namespace iabc {

/// Fails with the line of a syntax error. Nothing outside the text is ever read.
pugi::xml_document parse_xml(const Text& text, unsigned extra_options = 0);

/// Without the namespace prefix.
inline std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

inline std::optional<std::string_view> attribute_of(pugi::xml_node element, const char* name) {
  const pugi::xml_attribute found = element.attribute(name);
  return found.empty() ? std::nullopt : std::optional<std::string_view>(found.value());
}

inline std::size_t offset_of(pugi::xml_node element) {
  return static_cast<std::size_t>(element.offset_debug());
}

template <class Visit>
void for_each_child(pugi::xml_node parent, std::string_view name, Visit visit) {
  for (pugi::xml_node child = parent.first_child(); !child.empty(); child = child.next_sibling()) {
    if (local_name(child) == name) visit(child);
  }
}

inline pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child) == name; });
}

}  // namespace iabc
