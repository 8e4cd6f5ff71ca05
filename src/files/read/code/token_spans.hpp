// Taking the tokens of a statement apart.
#pragma once

#include <string>
#include <vector>

#include "files/literals/code_tokens.hpp"

namespace iabc::reading {

using Tokens = std::span<const Token>;

/// The first token outside all brackets for which the test holds, or the number of tokens.
template <class Test>
std::size_t find_outside_brackets(Tokens tokens, Test test) {
  std::size_t depth = 0;
  for (std::size_t index = 0; index < tokens.size(); ++index) {
    if (depth == 0 && test(tokens[index])) return index;
    depth +=
        static_cast<std::size_t>(tokens[index].opens()) - static_cast<std::size_t>(tokens[index].closes());
  }
  return tokens.size();
}

/// The place of `=` or of an operator such as `+=`, or the number of tokens.
std::size_t find_assignment(Tokens tokens);
std::vector<Tokens> split_at_commas(Tokens tokens);
/// Takes a name such as `mpc.bus` or `ppc["bus"]` from the front, and gives it with points.
std::string take_name(Tokens& tokens);
/// Takes a bracket from the front, and gives what is in it.
Tokens take_bracket(Tokens& tokens);

inline std::string_view last_part(std::string_view name) { return name.substr(name.rfind('.') + 1); }
/// Empty if the name has one part.
inline std::string_view without_last_part(std::string_view name) {
  return name.substr(0, name.find('.') == std::string_view::npos ? 0 : name.rfind('.'));
}

}  // namespace iabc::reading
