#include "files/binary/numpy_arrays.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/support/words.hpp"
#include "files/bytes/archive.hpp"
#include "files/literals/code_values.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

[[noreturn]] void fail_numpy() { throw InputError("the NumPy data is damaged or cut short"); }

std::uint64_t unsigned_in(std::string_view bytes, bool big_endian = false) {
  std::uint64_t number = 0;
  for (std::size_t index = 0; index < bytes.size(); ++index)
    number = number << 8U | static_cast<unsigned char>(bytes[big_endian ? index : bytes.size() - 1 - index]);
  return number;
}

std::uint64_t index_in(double number, std::uint64_t bound = std::uint64_t{1} << 53U) {
  if (!(number >= 0 && number < static_cast<double>(bound))) fail_numpy();
  return static_cast<std::uint64_t>(number);
}

double half_precision(std::uint64_t bits) {
  const int exponent = static_cast<int>(bits >> 10U & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  const double size = exponent == 31
                          ? (fraction == 0 ? HUGE_VAL : std::nan(""))
                          : std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return bits >= 0x8000U ? -size : size;
}

struct NpyFile {
  /// Such as "<f8": the byte order, the kind and the size.
  std::string type;
  bool by_column = false;
  std::vector<std::uint64_t> shape;
  std::string_view data;

  explicit NpyFile(std::string_view bytes) {
    if (!is_npy(bytes) || bytes.size() < 12) fail_numpy();
    const std::size_t start = bytes[6] == 1 ? 10 : 12;
    const std::uint64_t length = unsigned_in(bytes.substr(8, start - 8));
    if (length > bytes.size() - start) fail_numpy();
    data = bytes.substr(start + length);
    const Value header = parse_header(bytes.substr(start, length));
    const Value* const description = header.find({"descr"});
    const Value* const order = header.find({"fortran_order"});
    const Value* const sizes = header.find({"shape"});
    if (description == nullptr || order == nullptr || sizes == nullptr || !sizes->is_sequence() ||
        !sizes->is_literal())
      fail_numpy();
    type = description->text;
    by_column = order->number != 0;
    for (const Value& size : sizes->items) shape.push_back(index_in(size.number));
  }

  static Value parse_header(std::string_view dictionary) try {
    Text text{"", "", ""};
    // Python 2 wrote long integers with an L.
    for (const char letter : dictionary) {
      if (letter != 'L' || text.content.empty() || !is_digit(text.content.back())) text.content += letter;
    }
    Value header;
    Evaluator evaluator(text, Language::python, [](const std::string&) { return nullptr; });
    for_each_statement(text, Language::python,
                       [&](const Statement& statement) { header = evaluator.evaluate(statement.tokens); });
    return header;
  } catch (const InputError&) {
    fail_numpy();
  }

  bool holds_numbers() const {
    return type.size() == 3 && is_one_of(type.substr(1), {"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4",
                                                          "u8", "f2", "f4", "f8"});
  }

  /// In the order of the file.
  std::vector<double> numbers() const {
    if (!holds_numbers()) throw InputError("the array holds " + quote(type) + ", not real numbers");
    const auto size = static_cast<std::size_t>(type[2] - '0');
    const double count = std::accumulate(
        shape.begin(), shape.end(), 1.0,
        [](double product, std::uint64_t each) { return product * static_cast<double>(each); });
    if (count * static_cast<double>(size) != static_cast<double>(data.size())) {
      if (!(count * static_cast<double>(size) < static_cast<double>(data.size()))) fail_numpy();
      throw InputError("other bytes follow the array; save several arrays with numpy.savez");
    }
    std::vector<double> values(data.size() / size);
    for (std::size_t index = 0; index < values.size(); ++index)
      values[index] = number_in(unsigned_in(data.substr(index * size, size), type[0] == '>'), size);
    return values;
  }

  double number_in(std::uint64_t bits, std::size_t size) const {
    if (type[1] == 'f')
      return size == 8 ? std::bit_cast<double>(bits)
                       : (size == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                    : half_precision(bits));
    const std::size_t spare = 64 - 8 * size;
    return type[1] == 'i' ? static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare)
                          : static_cast<double>(bits);
  }
};

class SparseParts {
 public:
  explicit SparseParts(const std::map<std::string, std::string>& members) : members_(members) {}

  Array assemble() && {
    std::string layout(part("format").data);
    std::erase(layout, '\0');
    const std::vector<double> shape = part("shape").numbers();
    if (shape.size() != 2) throw InputError("the sparse array does not have two dimensions");
    matrix_ = {"", "", index_in(shape[0]), index_in(shape[1]), true, {}, {}};
    values_ = part("data").numbers();
    if (layout == "coo") {
      read_coordinates();
    } else if (layout == "dia") {
      read_diagonals();
    } else if (is_one_of(layout, {"csr", "csc", "bsr"})) {
      read_compressed(layout == "csc");
    } else {
      throw InputError("the sparse layout " + quote(layout) + " is not read; save the matrix with .tocsr()");
    }
    add_up_repeats(matrix_.entries);
    const bool is_boolean = part("data").type[1] == 'b';
    for (Array::Entry& entry : matrix_.entries)
      entry.value = is_boolean ? std::min(entry.value, 1.0) : entry.value;
    return std::move(matrix_);
  }

 private:
  NpyFile part(const std::string& name) const {
    const auto found = members_.find(name + ".npy");
    if (found == members_.end()) fail_numpy();
    return NpyFile(found->second);
  }

  void add(double row, double column, double value) {
    matrix_.entries.push_back({index_in(row, matrix_.rows), index_in(column, matrix_.columns), value});
  }

  void read_coordinates() {
    const std::vector<double> rows = part("row").numbers();
    const std::vector<double> columns = part("col").numbers();
    if (rows.size() != values_.size() || columns.size() != values_.size()) fail_numpy();
    for (std::size_t index = 0; index < rows.size(); ++index)
      add(rows[index], columns[index], values_[index]);
  }

  void read_diagonals() {
    const std::vector<double> offsets = part("offsets").numbers();
    const std::vector<std::uint64_t> shape = part("data").shape;
    if (shape.size() != 2 || shape[0] != offsets.size()) fail_numpy();
    const bool by_column = part("data").by_column;
    for (std::size_t index = 0; index < values_.size(); ++index) {
      const std::uint64_t column = by_column ? index / shape[0] : index % shape[1];
      const double row =
          static_cast<double>(column) - offsets[by_column ? index % shape[0] : index / shape[1]];
      if (row >= 0 && row < static_cast<double>(matrix_.rows) && column < matrix_.columns)
        add(row, static_cast<double>(column), values_[index]);
    }
  }

  /// An entry is a block of one number, except in the bsr layout.
  void read_compressed(bool by_column) {
    const std::vector<double> starts = part("indptr").numbers();
    const std::vector<double> indices = part("indices").numbers();
    std::vector<std::uint64_t> block = part("data").shape;
    if (block.size() == 3 && part("data").by_column) throw InputError("save the matrix with .tocsr()");
    block.resize(3, 1);
    if (block[0] != indices.size() || block[1] == 0 || block[2] == 0 || !std::ranges::is_sorted(starts) ||
        values_.size() != block[0] * block[1] * block[2])
      fail_numpy();
    for (std::size_t outer = 0; outer + 1 < starts.size(); ++outer) {
      const std::uint64_t end = index_in(starts[outer + 1], indices.size() + 1);
      for (std::uint64_t entry = index_in(starts[outer]); entry < end; ++entry) {
        for (std::uint64_t down = 0; down < block[1]; ++down) {
          for (std::uint64_t across = 0; across < block[2]; ++across) {
            const auto major = static_cast<double>(outer * block[1] + down);
            const double minor = indices[entry] * static_cast<double>(block[2]) + static_cast<double>(across);
            add(by_column ? minor : major, by_column ? major : minor,
                values_[(entry * block[1] + down) * block[2] + across]);
          }
        }
      }
    }
  }

  const std::map<std::string, std::string>& members_;
  Array matrix_;
  std::vector<double> values_;
};

}  // namespace

Array parse_npy(std::string_view bytes) {
  const NpyFile file(bytes);
  Array array;
  if (!file.holds_numbers()) {
    array.obstacle = file.type == "|O" ? "it holds pickled objects, which are never loaded"
                                       : "it does not hold real numbers";
  } else if (file.shape.size() > 2) {
    array.obstacle = "it has " + counted(file.shape.size(), "dimension");
  } else {
    array.rows = file.shape.size() == 2 ? file.shape[0] : 1;
    array.columns = file.shape.empty() ? 1 : file.shape.back();
    array.values = file.numbers();
    array.is_signed = file.type[1] == 'i';
    for (std::size_t place = 0;
         file.type[1] != 'f' && place < file.data.size() && (place > 0 || array.has_long_numbers());
         place += 8)
      array.wide.push_back(unsigned_in(file.data.substr(place, 8), file.type[0] == '>'));
    if (file.by_column) {
      put_in_rows(array.values, array.rows);
      put_in_rows(array.wide, array.rows);
    }
  }
  return array;
}

std::vector<Array> parse_npz(std::string_view bytes) {
  const auto members = unzip(bytes, {".npy"});
  std::vector<Array> arrays;
  if (members.contains("format.npy") && members.contains("shape.npy") && members.contains("data.npy")) {
    arrays.push_back(SparseParts(members).assemble());
    return arrays;
  }
  for (const auto& [name, content] : members) {
    arrays.push_back(parse_npy(content));
    arrays.back().name = name.substr(0, name.size() - 4);
  }
  return arrays;
}

}  // namespace iabc
