#include "files/read/draft/options.hpp"

#include <cmath>

#include "core/support/words.hpp"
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
  if (!options.weight.empty() && !options.min_weight)
    throw InputError(option::weight() + " needs " + option::min_weight() +
                     ", the least mean that keeps a link");
  if (options.min_weight && std::isnan(*options.min_weight))
    throw InputError(option::min_weight() + " must be a number");
  if (options.min_weight && options.radius)
    throw InputError(option::radius() + " and " + option::min_weight() + " cannot be combined");
}

}  // namespace reading
}  // namespace iabc
