// MATLAB and Python source as statements of tokens.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "files/text/text.hpp"

namespace iabc {

enum class Language { matlab, python };

/// By what is typical of each: comments, keywords, and how rows are written.
Language guess_language(std::string_view content);

struct Token {
  /// Only MATLAB has a `line_end`, which ends a row inside brackets.
  enum class Kind { name, number, text, symbol, line_end };
  Kind kind;
  bool follows_blank;
  /// A stretch of the file, so a text still has its quotes.
  std::string_view spelling;

  /// Most tokens differ in their first letter, which spares a call.
  bool is(std::string_view word) const {
    return spelling.size() == word.size() &&
           (word.empty() || (spelling[0] == word[0] && (word.size() == 1 || spelling == word)));
  }
  bool opens() const {
    return spelling.size() == 1 && (spelling[0] == '(' || spelling[0] == '[' || spelling[0] == '{');
  }
  bool closes() const {
    return spelling.size() == 1 && (spelling[0] == ')' || spelling[0] == ']' || spelling[0] == '}');
  }
};

struct Statement {
  /// Never empty, and with as many brackets closed as opened.
  std::span<const Token> tokens;
  /// The same for two statements if they belong to the same body of a loop, a branch or a function.
  std::size_t block = 0;
  /// The block of the function that it is in, or 0.
  std::size_t function = 0;
  /// For the head of a loop, a branch or a function, the block that it opens; otherwise 0.
  std::size_t body = 0;
  std::size_t offset = 0;
};

/// For those who go through a text twice.
class KeptStatements {
 public:
  KeptStatements(const Text& text, Language language);
  KeptStatements(const KeptStatements&) = delete;
  std::span<const Statement> all() const { return statements_; }

 private:
  std::vector<std::vector<Token>> tokens_;
  std::vector<Statement> statements_;
};

/// Skips comments.
void for_each_statement(const Text& text, Language language,
                        const std::function<void(const Statement&)>& visit);

}  // namespace iabc
