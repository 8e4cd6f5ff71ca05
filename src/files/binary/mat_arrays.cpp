// matio trusts its input: a damaged file can crash it, and what a short one lacks it reads as zeros. So it
// runs in a child process, and only after the file's framing has been checked.
#include "files/binary/mat_arrays.hpp"

#include <matio.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <memory>
#include <span>

#include "core/support/child_process.hpp"
#include "core/support/shared_library.hpp"
#include "core/support/temporary_folder.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

/// A larger square matrix with few entries is kept as those entries.
constexpr std::size_t most_dense_rows = 1000;

const SharedLibrary& matio() {
  static const SharedLibrary library(IABC_MATIO_FILE, "matio");
  return library;
}

template <class Number>
double number_at(const void* data, std::size_t index) {
  return static_cast<double>(static_cast<const Number*>(data)[index]);
}

/// Null for a type that is no number.
auto number_reader(matio_types type) -> double (*)(const void*, std::size_t) {
  switch (static_cast<int>(type)) {
    case MAT_T_DOUBLE:
      return number_at<double>;
    case MAT_T_SINGLE:
      return number_at<float>;
    case MAT_T_INT8:
      return number_at<std::int8_t>;
    case MAT_T_UINT8:
      return number_at<std::uint8_t>;
    case MAT_T_INT16:
      return number_at<std::int16_t>;
    case MAT_T_UINT16:
      return number_at<std::uint16_t>;
    case MAT_T_INT32:
      return number_at<std::int32_t>;
    case MAT_T_UINT32:
      return number_at<std::uint32_t>;
    case MAT_T_INT64:
      return number_at<std::int64_t>;
    case MAT_T_UINT64:
      return number_at<std::uint64_t>;
    default:
      return nullptr;
  }
}

/// Arrays on their way from the child, as counted runs of plain bytes.
class Parcel {
 public:
  explicit Parcel(std::string bytes = "") : bytes_(std::move(bytes)) {}

  void pack(const Array& array) {
    put(std::span(array.name));
    put(std::span(array.obstacle));
    const std::array<std::uint64_t, 4> shape{array.rows, array.columns, array.sparse ? 1U : 0U,
                                             array.is_signed ? 1U : 0U};
    put(std::span<const std::uint64_t>(shape));
    put(std::span(array.values));
    put(std::span(array.entries));
    put(std::span(array.wide));
  }
  std::string bytes() && { return std::move(bytes_); }

  std::vector<Array> unpack() {
    std::vector<Array> arrays;
    while (position_ < bytes_.size()) {
      Array& array = arrays.emplace_back();
      std::vector<std::uint64_t> shape;
      get(array.name);
      get(array.obstacle);
      get(shape);
      get(array.values);
      get(array.entries);
      get(array.wide);
      array.rows = shape.at(0);
      array.columns = shape.at(1);
      array.sparse = shape.at(2) != 0;
      array.is_signed = shape.at(3) != 0;
    }
    return arrays;
  }

 private:
  template <class T>
  void put(std::span<const T> items) {
    const std::size_t count = items.size();
    bytes_.append(reinterpret_cast<const char*>(&count), sizeof count);
    if (count > 0) bytes_.append(reinterpret_cast<const char*>(items.data()), items.size_bytes());
  }

  template <class Items>
  void get(Items& items) {
    std::size_t count = 0;
    position_ += bytes_.copy(reinterpret_cast<char*>(&count), sizeof count, position_);
    if (count > bytes_.size()) fail_mat();
    items.resize(count);
    position_ += bytes_.copy(reinterpret_cast<char*>(items.data()), count * sizeof items[0], position_);
  }

  std::string bytes_;
  std::size_t position_ = 0;
};

void read_sparse_entries(const matvar_t& variable, Array& array) {
  const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
  const auto number = number_reader(variable.data_type);
  array.sparse = true;
  if (sparse.njc != array.columns + 1) fail_mat();
  for (std::uint64_t column = 0; column < array.columns; ++column) {
    for (std::uint32_t entry = sparse.jc[column]; entry < sparse.jc[column + 1]; ++entry) {
      if (entry >= sparse.nir || sparse.ir[entry] >= array.rows || array.entries.size() >= sparse.nir)
        fail_mat();
      if (entry >= sparse.ndata) fail_mat();
      array.entries.push_back({sparse.ir[entry], column, number(sparse.data, entry)});
    }
  }
}

void read_dense_values(const matvar_t& variable, Array& array) {
  const auto number = number_reader(variable.data_type);
  const std::uint64_t count = array.rows * array.columns;
  array.sparse = array.rows == array.columns && array.rows > most_dense_rows;
  for (std::uint64_t index = 0; array.sparse && index < count; ++index) {
    if (const double value = number(variable.data, index); value != 0)
      array.entries.push_back({index % array.rows, index / array.rows, value});
    array.sparse = array.entries.size() < count / 4;
  }
  if (array.sparse) return;
  array.entries = {};
  const auto stored_at = [&](std::uint64_t index) {
    return index % array.columns * array.rows + index / array.columns;
  };
  for (std::uint64_t index = 0; index < count; ++index)
    array.values.push_back(number(variable.data, stored_at(index)));
  array.is_signed = variable.data_type == MAT_T_INT64;
  if ((!array.is_signed && variable.data_type != MAT_T_UINT64) || !array.has_long_numbers()) return;
  for (std::uint64_t index = 0; index < count; ++index)
    array.wide.push_back(static_cast<const std::uint64_t*>(variable.data)[stored_at(index)]);
}

void pack_variable(matvar_t& variable, const std::string& name, Parcel& parcel) {
  Array array;
  array.name = name;
  const bool flat = variable.rank == 2 && variable.dims != nullptr;
  if (variable.class_type == MAT_C_STRUCT && flat && variable.dims[0] == 1 && variable.dims[1] == 1) {
    for (unsigned index = 0; index < IABC_FIND(matio(), Mat_VarGetNumberOfFields)(&variable); ++index) {
      matvar_t* const field = IABC_FIND(matio(), Mat_VarGetStructFieldByIndex)(&variable, index, 0);
      if (field != nullptr)
        pack_variable(*field, name + "." + IABC_FIND(matio(), Mat_VarGetStructFieldnames)(&variable)[index],
                      parcel);
    }
    return;
  }
  const auto number = number_reader(variable.data_type);
  if (variable.class_type == MAT_C_OPAQUE || variable.class_type == MAT_C_OBJECT) {
    array.obstacle = object_obstacle;
  } else if (variable.class_type < MAT_C_SPARSE || variable.isComplex != 0 || number == nullptr) {
    array.obstacle = "it does not hold real numbers";
  } else if (!flat) {
    array.obstacle = "it has more than two dimensions";
  } else if (variable.dims[0] > 0 && variable.dims[1] > 0) {
    if (variable.data == nullptr) fail_mat();
    array.rows = variable.dims[0];
    array.columns = variable.dims[1];
    variable.class_type == MAT_C_SPARSE ? read_sparse_entries(variable, array)
                                        : read_dense_values(variable, array);
  }
  parcel.pack(array);
}

/// Runs in the child, whose exit frees everything.
std::string read_with_matio(const std::string& path) {
  static bool complained = false;
  IABC_FIND(matio(), Mat_LogInitFunc)
  ("", [](int level, char* /*message*/) {
    complained |= level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
  });
  mat_t* const file = IABC_FIND(matio(), Mat_Open)(path.c_str(), MAT_ACC_RDONLY);
  if (file == nullptr) fail_mat();
  Parcel parcel;
  while (matvar_t* const variable = IABC_FIND(matio(), Mat_VarReadNext)(file)) {
    if (variable->name != nullptr && *variable->name != '\0')
      pack_variable(*variable, variable->name, parcel);
    IABC_FIND(matio(), Mat_VarFree)(variable);
  }
  if (complained) fail_mat();
  return std::move(parcel).bytes();
}

}  // namespace

std::vector<Array> parse_mat(std::string_view bytes) {
  if (!is_mat(bytes)) throw InputError("this is not a .mat file");
  MatCopy copy = mended_for_matio(bytes);
  if (copy.bytes.size() == 128 && !copy.objects.empty()) return std::move(copy.objects);
  matio();
  // matio opens files only by name, and these bytes may have been piped or unpacked.
  std::error_code unusable;
  const std::filesystem::path place = std::filesystem::temp_directory_path(unusable);
  const TemporaryFolder folder((unusable ? "/tmp" : place.string()) + "/iabc-");
  const std::string path = folder.path() + "/copy.mat";
  if (!std::ofstream(path, std::ios::binary).write(copy.bytes.data(), std::ssize(copy.bytes)).flush())
    throw InputError("cannot write the copy that matio reads to " + quote(path));
  // A file may unpack to a thousand times its size.
  auto packed =
      in_child_process([&] { return read_with_matio(path); }, 5 + static_cast<unsigned>(bytes.size() >> 12U));
  if (!packed) fail_mat();
  std::vector<Array> arrays = Parcel(std::move(*packed)).unpack();
  arrays.insert(arrays.end(), copy.objects.begin(), copy.objects.end());
  return arrays;
}

}  // namespace iabc
