// The little arithmetic that people put into literals. Each gives an unknown value where it does not apply.
#pragma once

#include "files/text/value.hpp"

namespace iabc {

/// `operation` is one of + - * /. A list is only ever scaled by a number.
Value combined(Value left, char operation, Value right);
Value transposed(Value matrix);
/// From `first` to `last` inclusive, if these are at most `most` numbers.
Value counted_up(const Value& first, double step, const Value& last, std::size_t most);
/// MATLAB's brackets: blocks side by side in each row, and the rows below each other. One row gives a flat
/// list.
Value concatenated(std::vector<std::vector<Value>> rows, std::size_t offset);

}  // namespace iabc
