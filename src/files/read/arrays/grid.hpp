// Arrays and literals, which have rows but no header, title or delimiter to doubt.
#pragma once

#include "files/binary/array.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/link_attributes.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {

/// What is known of an array from outside it.
struct Setting {
  /// Its variable's name, which may hint at what it is; empty if it has none.
  std::string name;
  /// What its language calls the first row.
  std::uint32_t first_index = 1;
  /// Set by the code that makes a graph of it.
  Way way = Way::unstated;
  /// Likewise: a matrix or an edge list. Null leaves it to the options and the evidence.
  const Format* shape = nullptr;
};

/// The readings refer to the array or the value, which must outlive them.
Readings propose_array(const Array& array, const Setting& setting, const Draft& draft);
Readings propose_value(const Value& value, const Setting& setting, const Draft& draft);

/// Rows of numbers or names.
class Grid {
 public:
  virtual ~Grid() = default;
  virtual std::size_t rows() const = 0;
  virtual std::size_t width(std::size_t row) const = 0;
  virtual std::optional<double> number(std::size_t row, std::size_t column) const = 0;
  virtual std::string name(std::size_t row, std::size_t column) const = 0;
  /// Where the row starts in the file.
  virtual std::size_t offset(std::size_t /*row*/) const { return 0; }
  /// A cell that is a dictionary of attributes; otherwise null.
  virtual const Value* attributes(std::size_t /*row*/, std::size_t /*column*/) const { return nullptr; }
  /// Python's tuples are pairs, and hardly ever rows of a matrix or lists of neighbours.
  virtual bool has_tuples() const { return false; }
};

std::shared_ptr<const Grid> grid_of(const Array& array);
/// Null unless the value is a sequence of sequences.
std::shared_ptr<const Grid> grid_of(const Value& value);
Readings propose_grid(const std::shared_ptr<const Grid>& grid, const Setting& setting, const Draft& draft);
Readings propose_dictionary(const Value& dictionary, const Setting& setting, const Draft& draft);

/// How much a variable's name promises a network: 3 for one such as `adj` or `edges`, 2 for `A` or `G`, 1 for
/// `W` or `L`, and otherwise 0.
int network_rank(std::string_view name);
/// Whether the variable's name has one of these in it.
bool hints(const Setting& setting, std::initializer_list<std::string_view> parts);
/// Offers each entry of a dictionary as an attribute of a link.
void offer_entries(const Value& attributes, LinkAttributes& link, Draft& draft);
LinkState state_in(const Value& attributes, Draft& draft);
/// PyTorch Geometric keeps a link in each column under this name, however few they are.
bool names_edge_index(std::string_view name);

}  // namespace iabc::reading
