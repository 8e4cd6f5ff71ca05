// Reads a link from each row, once it is known where the ends are.
#pragma once

#include "files/read/draft/draft.hpp"
#include "files/read/tables/ends.hpp"

namespace iabc::reading {

struct EdgeLayout {
  Heading heading;
  Ends ends;
  /// One end is written "7" and the other "7.0", as pandas does to a column with a gap.
  bool mixes_spellings = false;
  /// A K7 trace runs one way, and a row of it without an end sums up many links.
  bool is_trace = false;
  /// A distance is the same both ways.
  bool has_distances = false;
  /// Sees each link that is kept so far, with its row and its weight.
  std::function<void(const Row&, Link, double)> on_link{};
};

/// Returns the number of rows that were links.
std::size_t read_edge_rows(Table& table, const EdgeLayout& layout, Draft& draft);

/// The header in quotes, or else the number.
std::string column_name(const Heading& heading, std::size_t column);

/// What comments and titles say of the direction, which is then stated or noted.
Way announced_way(const Table& table, const Heading& heading, Draft& draft);
/// Holds the links that were read against the counts in count lines and comments.
void check_announced_counts(const Table& table, const Heading& heading, std::size_t rows, Draft& draft);

}  // namespace iabc::reading
