// What a script builds by code that could be its network, and the lines that would save a network.
#pragma once

#include "files/read/code/script.hpp"

namespace iabc::reading {

/// By the form of the expression that is assigned. A call's name must be resolved.
Building building_in(Tokens source, const Value& value, Language language);

/// Whether what code builds in `other` could be the network as well as the literal in `candidate`.
bool is_rival(const Definition& other, const Definition& candidate, Language language);
/// Whether it is a rival of anything.
bool is_built_network(const Definition& definition, Language language);

/// A line in the script's language that writes the variable to a file that iabc reads.
std::string saving_line(const Definition& definition, Language language);

}  // namespace iabc::reading
