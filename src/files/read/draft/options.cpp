#include "files/read/draft/options.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/draft/conditions.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

constexpr std::string_view delimiter_marks = ",;\t| ";

}  // namespace

std::vector<std::string_view> delimiter_names() { return {"comma", "semicolon", "tab", "bar", "space"}; }
std::vector<std::string_view> coordinate_column_names() { return {"xy", "xyz", "latlon", "lonlat"}; }

CoordinateColumns parse_coordinate_columns(std::string_view name) {
  return static_cast<CoordinateColumns>(choose("coordinates", name, coordinate_column_names()));
}

char parse_delimiter(std::string_view name) {
  if (name.size() == 1 && delimiter_marks.find(name) != std::string_view::npos) return name[0];
  return delimiter_marks[choose("delimiter", name, delimiter_names())];
}

namespace reading {

std::string_view delimiter_name(char delimiter) {
  return delimiter_names().at(delimiter_marks.find(delimiter));
}

namespace {

void validate_weights(const ReadOptions& options) {
  if (!options.weight.empty() && !options.min_weight && !options.max_weight && !options.radius)
    throw InputError(option::weight() + " needs " + option::min_weight() + " or " + option::max_weight() +
                     ", the least or the greatest mean that keeps a link");
  for (const auto& [bound, value] :
       {std::pair(&option::min_weight, options.min_weight), {&option::max_weight, options.max_weight}}) {
    if (value && std::isnan(*value)) throw InputError((*bound)() + " must be a number");
    if (value && options.radius)
      throw InputError(option::radius() + " and " + (*bound)() + " cannot be combined");
  }
  if (options.max_weight && options.min_weight > options.max_weight)
    throw InputError(option::min_weight() + " is above " + option::max_weight() + ", so no link would stay");
}

void validate(const ReadOptions& options, Wanted wanted) {
  if (options.time.empty() != (wanted == Wanted::network))
    throw InputError(options.time.empty() ? option::time() + " must say which column has the times"
                                          : option::time() + " gives snapshots, and this takes one network");
  if (options.step && options.time.empty())
    throw InputError(option::step() + " needs " + option::time() + ", the column of the times");
  if (options.parallel && !options.time.empty())
    throw InputError(option::parallel() + " and " + option::time() +
                     " cannot be combined: in a trace, a repeat is the same link measured again");
  if (options.step && !(*options.step > 0 && std::isfinite(*options.step)))
    throw InputError(option::step() + " must be above 0");
  if (!options.format.empty()) choose("format", options.format, readable_formats());
  if (options.delimiter) parse_delimiter(std::string(1, *options.delimiter));
  if (options.coordinates && !options.radius)
    throw InputError(option::coordinates() + " needs " + option::radius() + ", how far a link reaches");
  if (options.radius && !(*options.radius >= 0 && std::isfinite(*options.radius)))
    throw InputError(option::radius() + " must be 0 or more");
  validate_weights(options);
  [[maybe_unused]] const std::vector<Condition> conditions = conditions_in(options);
}

}  // namespace

ReadOptions prepared(ReadOptions options, Wanted wanted) {
  validate(options, wanted);
  for (auto [first, all] : {std::tie(options.variable, options.variables), {options.sheet, options.sheets}}) {
    std::vector<std::string> names = std::exchange(all, {});
    names.insert(names.begin(), first);
    for (const std::string& name : names) {
      if (!name.empty() && std::ranges::count(all, name) == 0) all.push_back(name);
    }
    first = all.empty() ? "" : all[0];
  }
  return options;
}

}  // namespace reading
}  // namespace iabc
