// What the GraphML and GEXF readers share.
#pragma once

#include "files/read/draft/draft.hpp"
#include "files/read/draft/link_attributes.hpp"
#include "files/text/xml.hpp"

namespace iabc::reading {

void read_graphml(pugi::xml_node root, pugi::xml_node graph, Draft& draft);
void read_gexf(pugi::xml_node graph, Draft& draft);

}  // namespace iabc::reading
