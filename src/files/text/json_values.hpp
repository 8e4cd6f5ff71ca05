#pragma once

#include <functional>
#include <span>

#include "files/text/text.hpp"
#include "files/text/value.hpp"

namespace iabc {

/// Gets each whole element of a list that only dictionaries enclose, with their keys. An element that it
/// takes is left out of the document, which is then never whole in memory.
using ElementTaker = std::function<bool(std::span<const std::string> keys, const Value& element)>;

/// JSON, and the NaN and Infinity that Python adds to it. Fails with the line of a syntax error.
Value parse_json_values(const Text& text, const ElementTaker& take = nullptr);

}  // namespace iabc
