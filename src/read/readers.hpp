// One reader for each format. Each fills a draft, or throws an InputError with the line.
#pragma once

#include "read/draft.hpp"
#include "text/table.hpp"

namespace iabc::reading {

/// The row of the sample that names the source and target columns.
std::optional<std::size_t> find_edge_header(const Table& table, const ReadOptions& options);
/// Whether links are written as "a -> b", "a -- b" or "a <-> b".
bool uses_arrows(const Table& table);
/// The source and target columns of that row.
std::pair<std::size_t, std::size_t> edge_columns(const Row& header);
/// The row of the sample that names coordinates.
std::optional<std::size_t> find_position_header(const Table& table);
/// The row of the sample that labels the columns of a matrix.
std::optional<std::size_t> find_matrix_header(const Table& table);

/// Which table format this is. Fails if two readings are plausible and give different networks.
std::string detect_table_format(Table& table, Draft& draft);

void read_edge_table(Table& table, Draft& draft, Way way = Way::unstated);
void read_adjacency_list(Table& table, Draft& draft);
void read_matrix(Table& table, Draft& draft);
void read_positions(Table& table, Draft& draft);

void read_matrix_market(Draft& draft);
void read_pajek(Draft& draft);
void read_gml(Draft& draft);
void read_dot(Draft& draft);
void read_node_link(Draft& draft);
/// Returns "graphml" or "gexf".
std::string read_xml(Draft& draft);

}  // namespace iabc::reading
