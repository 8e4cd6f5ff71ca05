// Graphs that a script builds from literals: MATLAB's graph and digraph, and NetworkX's classes.
#pragma once

#include "files/literals/code_tokens.hpp"
#include "files/read/arrays/grid.hpp"

namespace iabc::reading {

/// Whether the call makes a graph, even one that only running the code would show.
bool makes_graph(const Value& call, Language language);
/// Whether a function or method of this name changes the graph that it is given.
bool changes_graph(std::string_view function);
/// Whether it is such a call, with the graph taken out of its arguments, that only adds literal nodes or
/// links.
bool is_literal_addition(const Value& call);

/// The graph that `making` gives and `additions` extend. The readings refer to both.
Readings propose_graph(const Value& making, const std::vector<Value>& additions, Language language);

}  // namespace iabc::reading
