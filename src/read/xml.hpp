// What the GraphML and GEXF readers share.
#pragma once

#include <pugixml.hpp>

#include "read/draft.hpp"

namespace iabc::reading {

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

void read_graphml(pugi::xml_node root, pugi::xml_node graph, Draft& draft);
void read_gexf(pugi::xml_node graph, Draft& draft);

}  // namespace iabc::reading
