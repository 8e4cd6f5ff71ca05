// Python's keywords, filled into the library's options by the tables of options.hpp.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "iabc/error.hpp"
#include "iabc/option_values.hpp"
#include "iabc/text.hpp"

namespace iabc::python {

namespace py = pybind11;

/// By keyword. Nodes have been turned into their numbers. None is the same as leaving a keyword out.
using Keywords = py::dict;

inline std::string keyword_of(const Option& option) {
  const std::string keyword = option.keyword;
  return keyword.substr(0, keyword.find('='));
}

inline bool is_path(const Option& option) {
  return std::string_view(option.value_name) == "FILE" || std::string_view(option.value_name) == "FOLDER";
}

inline bool has(const Keywords& given, const Option& option) {
  return !given.attr("get")(keyword_of(option)).is_none();
}

template <class Field>
void convert(const Option& option, py::handle value, Field& field) {
  if constexpr (option::Optional<Field>) {
    if (!option::Worded<typename Field::value_type> || !value.equal(py::str()))
      convert(option, value, field.emplace());
  } else if constexpr (option::Switched<Field>) {
    option::set_by_switch(field, value.cast<bool>());
  } else if constexpr (std::is_same_v<Field, Loss>) {
    field =
        py::isinstance<py::str>(value) ? parse_loss(value.cast<std::string>()) : Loss(value.cast<double>());
  } else if constexpr (option::Worded<Field>) {
    option::set_by_word(field, value.cast<std::string>());
  } else if constexpr (option::Listed<Field>) {
    if (option.is_repeatable && (py::isinstance<py::str>(value) || py::isinstance<py::bytes>(value))) {
      if (!value.equal(py::str())) convert(option, value, field.emplace_back());
    } else {
      for (const py::handle item : value) convert(option, item, field.emplace_back());
    }
  } else if constexpr (option::Ranged<Field>) {
    std::tie(std::get<0>(field), std::get<1>(field)) = value.cast<std::pair<double, double>>();
  } else if constexpr (std::is_same_v<Field, Death>) {
    std::tie(field.node, field.round) = value.cast<std::pair<NodeId, std::uint64_t>>();
  } else if constexpr (std::is_arithmetic_v<Field>) {
    Option bounded = option;
    if (std::is_unsigned_v<Field>) bounded.values.least = std::max(option.values.least, 0.0);
    bounded.require_fit(value.cast<double>());
    if constexpr (std::is_integral_v<Field>) {
      constexpr Field most = std::numeric_limits<Field>::max();
      if (value > py::int_(most)) throw InputError(option() + " must be at most " + grouped_digits(most));
    }
    field = value.cast<Field>();
  } else {
    field = (is_path(option) ? py::module_::import("os").attr("fspath")(value)
                             : py::reinterpret_borrow<py::object>(value))
                .template cast<std::string>();
  }
}

/// Sets the field if its keyword is given. Raises TypeError or InputError for a value that does not fit.
void take(const Keywords& given, const Option& option, auto&& field) try {
  if (has(given, option)) convert(option, given[keyword_of(option).c_str()], field);
} catch (const py::cast_error&) {
  throw py::type_error(
      py::str("{}= cannot be {}")
          .format(keyword_of(option),
                  py::module_::import("iabc._arguments").attr("shown")(given[keyword_of(option).c_str()])));
}

template <class... Groups, class Options>
Options filled(const Keywords& given, Options options) {
  (Groups::each(options, [&](const Option& option, auto&& field) { take(given, option, field); }), ...);
  return options;
}

/// Of the keywords `faults`, `leaders`, and those of a threat.
inline Threat threat_in(const Keywords& given) {
  Threat::Parts parts = filled<option::Threats>(given, Threat::Parts());
  take(given, option::faults, parts.faults);
  take(given, option::leaders, parts.leaders);
  return Threat(std::move(parts));
}

inline ReadOptions reading_in(const Keywords& given) {
  ReadOptions options = filled<option::Reading, option::Timing>(given, ReadOptions());
  options.spelling = Spelling::keywords;
  return options;
}

}  // namespace iabc::python
