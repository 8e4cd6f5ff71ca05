#include "files/read/draft/options.hpp"

#include <array>
#include <cmath>

#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

constexpr std::string_view delimiter_marks = ",;\t| ";
constexpr std::array<std::string_view, 5> delimiter_names{"comma", "semicolon", "tab", "bar", "space"};

}  // namespace

CoordinateColumns parse_coordinate_columns(std::string_view name) {
  constexpr std::array<std::string_view, 4> names{"xy", "xyz", "latlon", "lonlat"};
  return static_cast<CoordinateColumns>(choose("coordinates", name, names));
}

char parse_delimiter(std::string_view name) {
  if (name.size() == 1 && delimiter_marks.find(name) != std::string_view::npos) return name[0];
  return delimiter_marks[choose("delimiter", name, delimiter_names)];
}

namespace reading {

std::string_view delimiter_name(char delimiter) {
  return delimiter_names.at(delimiter_marks.find(delimiter));
}

void validate(const ReadOptions& options, Wanted wanted) {
  if (options.time.empty() != (wanted == Wanted::network))
    throw InputError(options.time.empty() ? "--time must say which column has the times"
                                          : "--time gives snapshots, and this takes one network");
  if (options.step && options.time.empty()) throw InputError("--step needs --time, the column of the times");
  if (options.parallel && !options.time.empty())
    throw InputError(
        "--parallel and --time cannot be combined: in a trace, a repeat is the same link measured again");
  if (options.step && !(*options.step > 0 && std::isfinite(*options.step)))
    throw InputError("--step must be above 0");
  if (!options.format.empty()) choose("format", options.format, readable_formats());
  if (options.delimiter) parse_delimiter(std::string(1, *options.delimiter));
  if (options.coordinates && !options.radius)
    throw InputError("--coordinates needs --radius, how far a link reaches");
  if (options.radius && !(*options.radius >= 0 && std::isfinite(*options.radius)))
    throw InputError("--radius must be 0 or more");
  if (!options.weight.empty() && !options.min_weight)
    throw InputError("--weight needs --min-weight, the least mean that keeps a link");
  if (options.min_weight && std::isnan(*options.min_weight))
    throw InputError("--min-weight must be a number");
  if (options.min_weight && options.radius) throw InputError("--radius and --min-weight cannot be combined");
}

}  // namespace reading
}  // namespace iabc
