// What the GraphML and GEXF readers share.
#pragma once

#include "files/read/draft/draft.hpp"
#include "files/read/draft/link_attributes.hpp"
#include "files/text/xml.hpp"

namespace iabc::reading {

/// The values of the attributes that an edge does not state.
class AttributeDefaults {
 public:
  void add(Attribute& attribute, std::string_view value);
  bool has(const Attribute& attribute) const;
  void offer_to(LinkAttributes& link, std::span<const Attribute* const> stated) const;

 private:
  std::vector<std::pair<Attribute*, std::string_view>> values_;
};

void read_graphml(pugi::xml_node root, pugi::xml_node graph, Draft& draft);
void read_gexf(pugi::xml_node graph, Draft& draft);

}  // namespace iabc::reading
