// The tables of options, described for write_keywords.py.
#include "bindings.hpp"
#include "iabc/generate.hpp"
#include "iabc/repeating.hpp"
#include "iabc/report.hpp"
#include "iabc/service.hpp"
#include "iabc/watch.hpp"

namespace iabc::python {
namespace {

template <class Field>
std::string python_type(const Option& option) {
  if (std::string_view(option.keyword) == "where") return "Conditions";
  if constexpr (option::Optional<Field>)
    return python_type<typename Field::value_type>(option);
  else if constexpr (std::is_same_v<Field, std::vector<NodeId>>)
    return "Nodes";
  else if constexpr (std::is_same_v<Field, std::vector<Death>>)
    return "Deaths";
  else if constexpr (option::Listed<Field>)
    return (option.is_repeatable ? "str | Iterable[" : "Iterable[") +
           python_type<typename Field::value_type>(option) + "]";
  if (std::is_same_v<Field, Attack>) return "str | Adversary";
  if (std::is_same_v<Field, Rule>) return "str | OwnRule";
  if (std::is_same_v<Field, StartTime>) return "Start";
  if (std::is_same_v<Field, Loss>) return "float | str";
  if (option::Switched<Field>) return "bool";
  if (option::Ranged<Field>) return "tuple[float, float]";
  if (std::is_floating_point_v<Field>) return "float";
  if (std::is_unsigned_v<Field> && !option::Worded<Field>) return "int";
  return is_path(option) ? "FilePath" : "str";
}

template <class Field>
py::object python_value(const Option& option, const Field& field) {
  if (option.is_repeatable) return py::str();
  if constexpr (option::Optional<Field> || option::Listed<Field> || std::is_same_v<Field, StartTime>) {
    return py::none();
  } else if constexpr (std::is_same_v<Field, Loss>) {
    return py::cast(field.share);
  } else if constexpr (option::Worded<Field>) {
    return py::str(to_string(field));
  } else if constexpr (std::is_arithmetic_v<Field>) {
    return field < option.values.least ? py::none() : py::cast(field);
  } else {
    return py::cast(field);
  }
}

/// The type and the default of each keyword.
template <class Group, class Options>
py::dict described() {
  Options options;
  py::dict keywords;
  Group::each(options, [&]<class Field>(const Option& option, const Field& field) {
    keywords[keyword_of(option).c_str()] =
        py::make_tuple(python_type<Field>(option), python_value(option, field));
  });
  return keywords;
}

}  // namespace

void bind_keywords(py::module_& module) {
  module.def("keywords", [] {
    using namespace option;
    using namespace py::literals;
    return py::dict(
        "Reading"_a = described<Reading, ReadOptions>(), "Timing"_a = described<Timing, ReadOptions>(),
        "Threats"_a = described<Threats, Inquiry>(), "Searching"_a = described<Searching, SearchOptions>(),
        "Saving"_a = described<Saving, SearchOptions>(),
        "Certifying"_a = described<Certifying, SearchOptions>(),
        "Running"_a = described<Running, RunOptions>(), "Losing"_a = described<Losing, RunOptions>(),
        "Repeating"_a = described<Repeating, Repetition>(),
        "Counting"_a = described<Counting, RoundsQuestion>(),
        "LinkLimits"_a = described<LinkLimits, HardenOptions>(),
        "Quickening"_a = described<Quickening, HardenOptions>(),
        "Generating"_a = described<Generating, Recipe>(),
        "Deploying"_a = described<Deploying, DeployOptions>(),
        "Serving"_a = described<Serving, ServeOptions>(), "Watching"_a = described<Watching, WatchOptions>(),
        "Clustering"_a = described<Clustering, ClusterOptions>(),
        "Reporting"_a = described<Reporting, ReportOptions>());
  });
}

}  // namespace iabc::python
