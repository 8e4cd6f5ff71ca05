#pragma once

#include "files/literals/code_tokens.hpp"
#include "files/text/value.hpp"

namespace iabc {

/// Works out the values of literals in source code, without running any of it.
class Evaluator {
 public:
  /// The value of a variable, or null.
  using Lookup = std::function<const Value*(const std::string& name)>;

  Evaluator(const Text& text, Language language, Lookup lookup)
      : text_(text),
        language_(language),
        lookup_(std::move(lookup)),
        allowance_(100'000 + 4 * text.content.size()) {}

  /// Wrappers such as np.array(...) give the value inside. Other calls stay calls.
  Value evaluate(std::span<const Token> tokens);

 private:
  class Parser;

  const Text& text_;
  Language language_;
  Lookup lookup_;
  /// How many more values may be made or revisited beyond those that the file spells out, which keeps time
  /// linear.
  std::size_t allowance_;
};

}  // namespace iabc
