// Where a table has its nodes' names and coordinates.
#pragma once

#include "files/read/draft/draft.hpp"
#include "files/text/table.hpp"

namespace iabc::reading {

struct PositionColumns {
  /// The row of the sample at which the positions start.
  std::size_t first_row = 0;
  bool below_header = false;
  std::optional<std::size_t> name;
  std::optional<std::size_t> label;
  std::vector<std::pair<PositionFields::Axis, std::size_t>> axes;
  /// Set where columns are known only by their place, so that every row must have exactly these.
  std::optional<std::size_t> width;
  /// The header, if that names the coordinates.
  std::vector<std::string> words{};
  /// What latitude and longitude are divided by.
  double scale = 1;
};

/// By a header that names the coordinates.
std::optional<PositionColumns> find_position_header(const Table& table);
/// Rows of a name and two or three numbers, with the name first, last or missing.
std::optional<PositionColumns> columns_by_place(const Table& table, const ReadOptions& options);

/// Whether the header names the ends of links. Such a table may also give where they start.
bool names_links(Table& table);
inline bool has_position_header(Table& table) { return find_position_header(table) && !names_links(table); }

/// With a radius: whether the rows may be pairs of nodes and their distances, and not positions.
bool may_list_distances(Table& table, const ReadOptions& options);
/// Sets the scale of latitude and longitude, by their headers or their values, and states it.
void settle_scale(const Table& table, PositionColumns& columns, Draft& draft);
/// The row's coordinates, in the order of the axes. Fails unless they are finite, and degrees fit the globe.
void read_coordinates(const Table& table, const Row& row, const PositionColumns& columns,
                      std::string_view name, std::vector<double>& values);
/// Whether at least half of the first rows have a number there that is negative or not whole, as no name is.
bool holds_fractions(const Table& table, const PositionColumns& columns, std::size_t column);

/// For a trajectory, with --time.
void read_trajectory(Table& table, Draft& draft);

}  // namespace iabc::reading
