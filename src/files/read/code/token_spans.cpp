#include "files/read/code/token_spans.hpp"

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc::reading {

std::size_t find_assignment(Tokens tokens) {
  return find_outside_brackets(tokens, [](const Token& token) {
    return token.kind == Token::Kind::symbol &&
           is_one_of(token.spelling, {"=", "+=", "-=", "*=", "/=", "|=", "&=", "^="});
  });
}

std::vector<Tokens> split_at_commas(Tokens tokens) {
  std::vector<Tokens> parts;
  while (!tokens.empty()) {
    const std::size_t comma = find_outside_brackets(tokens, [](const Token& token) { return token.is(","); });
    if (comma > 0) parts.push_back(tokens.first(comma));
    tokens = tokens.subspan(std::min(comma + 1, tokens.size()));
  }
  return parts;
}

std::string take_name(Tokens& tokens) {
  if (tokens.empty() || tokens[0].kind != Token::Kind::name) return "";
  std::string name(tokens[0].spelling);
  for (tokens = tokens.subspan(1); tokens.size() >= 2 && name.size() < 200;) {
    const bool field = tokens[0].is(".") && tokens[1].kind == Token::Kind::name;
    const bool key =
        tokens.size() >= 3 && tokens[0].is("[") && tokens[1].kind == Token::Kind::text && tokens[2].is("]");
    if (!field && !key) break;
    name.append(".").append(
        tokens[1].spelling.substr(key ? 1 : 0, tokens[1].spelling.size() - (key ? 2 : 0)));
    tokens = tokens.subspan(key ? 3 : 2);
  }
  return name;
}

Tokens take_bracket(Tokens& tokens) {
  const Tokens rest = tokens.subspan(1);
  const std::size_t end = find_outside_brackets(rest, [](const Token& token) { return token.closes(); });
  tokens = rest.subspan(std::min(end + 1, rest.size()));
  return rest.first(end);
}

}  // namespace iabc::reading
