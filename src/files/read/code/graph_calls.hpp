// Graphs that a script builds from literals: MATLAB's graph and digraph, and NetworkX's classes.
#pragma once

#include "files/literals/code_tokens.hpp"
#include "files/read/arrays/grid.hpp"

namespace iabc::reading {

/// Whether the call makes a graph, even one that only running the code would show. A Python call must have
/// its module in its name.
bool makes_graph(const Value& call, Language language);
/// Whether the call, with the graph taken out of its arguments, only adds literal nodes or links.
bool is_literal_addition(const Value& call);

/// The graph that `making` gives and `additions` extend. The readings refer to both. `saving` is the
/// advice for a graph that is made by code.
Readings propose_graph(const Value& making, const std::vector<Value>& additions, Language language,
                       const std::string& saving);

}  // namespace iabc::reading
