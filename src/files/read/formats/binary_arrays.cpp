// .npy, .npz and .mat.
#include <algorithm>
#include <map>

#include "files/binary/mat_arrays.hpp"
#include "files/binary/numpy_arrays.hpp"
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
    variables.push_back({array.name, std::nullopt,
                         propose_array(array, {arrays.size() > 1 ? array.name : "", first_index}, draft)});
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

}  // namespace iabc::reading
