// What a MATLAB or Python script assigns, as far as that can be told without running it.
#pragma once

#include <deque>

#include "files/literals/code_tokens.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {

struct Definition {
  /// Empty for a literal that stands alone.
  std::string name;
  std::size_t offset = 0;
  std::size_t block = 0;
  Value value;
  /// For a graph: the calls that add literal nodes and links to it.
  std::vector<Value> additions;
  /// Where other code first changes it.
  std::optional<std::size_t> changed_at;
  /// A graph or another literal was made of it.
  bool consumed = false;
};

/// In the order of the file.
std::deque<Definition> find_definitions(const Text& text, Language language);

}  // namespace iabc::reading
