// .npy, .npz, .mat, and Octave's text.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "files/binary/mat_arrays.hpp"
#include "files/binary/numpy_arrays.hpp"
#include "files/binary/octave_arrays.hpp"
#include "files/bytes/archive.hpp"
#include "files/read/arrays/variables.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

void read_arrays(const std::vector<Array>& arrays, std::uint32_t first_index, Draft& draft) {
  if (arrays.empty()) draft.text().fail(0, "the file holds no array");
  std::vector<Variable> variables;
  std::map<std::string, const Array*> by_name;
  for (const Array& array : arrays) {
    // A lone array needs no telling name.
    const Setting setting{arrays.size() > 1 || names_edge_index(array.name) ? array.name : "", first_index};
    Variable& variable =
        variables.emplace_back(Variable{array.name, std::nullopt, propose_array(array, setting, draft)});
    if (array.values.size() == 1) variable.number = array.values[0];
    if (array.obstacle.empty()) variable.kind = fmt::format("{} by {}", array.rows, array.columns);
    by_name[array.name] = &array;
  }
  add_joint_variables(
      variables, [&](const std::string& name) { return grid_of(*by_name.at(name)); }, draft);
  if (arrays.size() == 1 && variables[0].readings.empty())
    draft.text().fail(0, "the array is " + std::to_string(arrays[0].rows) + " by " +
                             std::to_string(arrays[0].columns) +
                             ", and is neither a square matrix nor a list of links");
  read_variable(draft, variables);
}

bool is_npz(std::string_view content) { return first_zip_member(content).ends_with(".npy"); }

void read_npy(Draft& draft) {
  draft.name_format("npy");
  std::vector<Array> arrays;
  arrays.push_back(parse_npy(draft.text().content));
  read_arrays(arrays, 0, draft);
}

void read_npz(Draft& draft) {
  draft.name_format("npz");
  read_arrays(parse_npz(draft.text().content), 0, draft);
}

void read_mat(Draft& draft) {
  draft.name_format("mat");
  read_arrays(parse_mat(draft.text().content), 1, draft);
}

void read_octave(Draft& draft) {
  const std::vector<Array> arrays = parse_octave_text(draft.text());
  // One matrix in rows is a table, with all that can be said of its columns.
  if (arrays.size() == 1 && draft.options().variable.empty() && !arrays[0].values.empty() &&
      draft.text().content.find("ndims:") == std::string::npos)
    return read_table(draft);
  draft.name_format("octave");
  read_arrays(arrays, 1, draft);
}

}  // namespace

const Format format::npy{.name = "npy", .kind = Format::Kind::binary, .recognises = is_npy, .read = read_npy};
const Format format::npz{.name = "npz",
                         .kind = Format::Kind::binary,
                         .recognises = is_npz,
                         .read = read_npz,
                         .has_variables = true};
const Format format::mat{.name = "mat",
                         .kind = Format::Kind::binary,
                         .recognises = is_mat,
                         .read = read_mat,
                         .has_variables = true};
const Format format::octave{.name = "octave",
                            .kind = Format::Kind::container,
                            .recognises = is_octave_text,
                            .read = read_octave,
                            .has_variables = true};

}  // namespace iabc::reading
