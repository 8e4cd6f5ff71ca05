// A rule's options, and a rule that is Python's function.
#pragma once

#include "bindings.hpp"

namespace iabc::python {

/// Copies the array that a function returned.
void take_result(const py::object& result, std::span<double> next);

/// Of the keywords as _rules.py has prepared them. The result refers to `function`, which is None for a
/// built-in rule, and needs no GIL.
RuleOptions tuning_in(const Keywords& given, const py::object& function);

}  // namespace iabc::python
