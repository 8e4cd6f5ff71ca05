// What the GraphML and GEXF readers share.
#pragma once

#include "read/draft.hpp"
#include "read/link_attributes.hpp"
#include "text/xml.hpp"

namespace iabc::reading {

void read_graphml(pugi::xml_node root, pugi::xml_node graph, Draft& draft);
void read_gexf(pugi::xml_node graph, Draft& draft);

}  // namespace iabc::reading
