// What a MATLAB or Python script assigns, as far as that can be told without running it.
#pragma once

#include <deque>

#include "files/read/code/token_spans.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {

/// What code makes where a variable is no literal.
enum class Building {
  /// A literal, or something that is no network of its own.
  none,
  /// Only its name can tell.
  something,
  /// A container that code may fill.
  empty,
  blank_matrix,
  matrix,
  graph,
};

struct Definition {
  /// Empty for a literal that stands alone.
  std::string name;
  std::size_t offset = 0;
  std::size_t block = 0;
  std::size_t function = 0;
  Value value;
  Building building = Building::none;
  /// For a graph: the calls that add literal nodes and links to it.
  std::vector<Value> additions;
  /// Where other code first changes it.
  std::optional<std::size_t> changed_at;
  /// For a graph: where code first writes an attribute, which may be a weight.
  std::optional<std::size_t> annotated_at;
  /// A graph or another literal was made of it.
  bool consumed = false;
  /// Where it first goes to a function that the script does not show, and that function.
  std::optional<std::pair<std::size_t, std::string>> lent;
  /// Where MATLAB first computes a changed graph from it and drops the result.
  std::optional<std::size_t> discarded_at;
};

/// In the order of the file.
std::deque<Definition> find_definitions(const Text& text, Language language);

}  // namespace iabc::reading
