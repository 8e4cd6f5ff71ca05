// The table of formats, and each format's entry points. A reader fills a draft, or throws an InputError with
// the line.
#pragma once

#include <span>

#include "files/read/draft/choice.hpp"
#include "files/text/table.hpp"

namespace iabc::reading {

/// Readings keep the table that they were proposed for.
using SharedTable = std::shared_ptr<Table>;

struct Format {
  enum class Kind {
    binary,     ///< Known by its first bytes, and holds arrays or tables.
    stream,     ///< A network a line.
    syntax,     ///< Text with a syntax of its own.
    container,  ///< The same, and it holds arrays.
    shape,      ///< A way to read rows, whether of a table or an array. It has no mark, so it needs evidence.
  };
  std::string_view name;
  Kind kind;
  /// Null where another entry does it for both.
  bool (*recognises)(std::string_view content) = nullptr;
  void (*read)(Draft& draft) = nullptr;
  /// For a shape. With its own name in the options, it proposes a reading whatever the evidence.
  Readings (*propose)(const SharedTable& table, const Draft& draft) = nullptr;
};

/// In the order in which they are tried.
std::span<const Format> formats();
/// Null for an empty or unknown name.
const Format* format_named(std::string_view name);
/// The shape that the options ask for, with "edgelist" for csv and tsv too; otherwise empty.
std::string_view chosen_shape(const ReadOptions& options);

/// From the first line that is not a comment.
std::string_view significant_part(std::string_view content);
/// Refuses, by name, a text in a format that iabc does not read.
void refuse_foreign_text(const Text& text);
/// Weighs the shapes and the delimiters against each other.
void read_table(Draft& draft);

Readings propose_matrix(const SharedTable& table, const Draft& draft);
Readings propose_positions(const SharedTable& table, const Draft& draft);
Readings propose_metis(const SharedTable& table, const Draft& draft);
Readings propose_adjacency_list(const SharedTable& table, const Draft& draft);
Readings propose_edge_table(const SharedTable& table, const Draft& draft);
/// These two split their lines themselves.
Readings propose_arrows(const Draft& draft);
Readings propose_colon_list(const Draft& draft);

bool is_npz(std::string_view content);
bool is_matrix_market(std::string_view content);
bool is_xml(std::string_view content);
bool is_pajek(std::string_view content);
bool is_dimacs(std::string_view content);
bool is_k7(std::string_view content);
bool is_json(std::string_view content);
bool is_gml(std::string_view content);
bool is_dot(std::string_view content);
bool is_source_code(std::string_view content);

void read_npy(Draft& draft);
void read_npz(Draft& draft);
void read_mat(Draft& draft);
void read_workbook(Draft& draft);
void read_matrix_market(Draft& draft);
void read_xml(Draft& draft);
void read_pajek(Draft& draft);
void read_dimacs(Draft& draft);
void read_k7(Draft& draft);
void read_json(Draft& draft);
void read_gml(Draft& draft);
void read_dot(Draft& draft);
void read_source_code(Draft& draft);

}  // namespace iabc::reading
