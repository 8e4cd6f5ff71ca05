// The table of formats. A reader fills a draft, or throws an InputError with the line.
#pragma once

#include <span>

#include "files/read/draft/choice.hpp"
#include "files/text/table.hpp"
#include "iabc/options.hpp"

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
  /// For a name that is a shape with stricter or looser ways: that shape.
  const Format* variant_of = nullptr;
  /// What separates its fields, if its name says.
  char delimiter = '\0';
  bool has_sheets = false;
  bool has_variables = false;
  /// It has a syntax, and yet can be read bit by bit as a table can.
  bool is_read_by_rows = false;

  bool is_named_in(const ReadOptions& options) const { return options.format == name; }
  /// The option that asks for it, for a message.
  std::string mention() const { return option::format(name); }
};

/// In the order in which they are tried. Each is defined under its name, beside its reader.
#define IABC_FORMATS(FORMAT) \
  FORMAT(npy)                \
  FORMAT(npz)                \
  FORMAT(xlsx)               \
  FORMAT(mat)                \
  FORMAT(graph6)             \
  FORMAT(sparse6)            \
  FORMAT(digraph6)           \
  FORMAT(mtx)                \
  FORMAT(graphml)            \
  FORMAT(gexf)               \
  FORMAT(pajek)              \
  FORMAT(dimacs)             \
  FORMAT(k7)                 \
  FORMAT(octave)             \
  FORMAT(sections)           \
  FORMAT(json)               \
  FORMAT(gml)                \
  FORMAT(dot)                \
  FORMAT(matlab)             \
  FORMAT(python)             \
  FORMAT(matrix)             \
  FORMAT(positions)          \
  FORMAT(metis)              \
  FORMAT(adjlist)            \
  FORMAT(edgelist)           \
  FORMAT(csv)                \
  FORMAT(tsv)

namespace format {
#define IABC_DECLARE(name) extern const Format name;
IABC_FORMATS(IABC_DECLARE)
#undef IABC_DECLARE
}  // namespace format

std::span<const Format* const> formats();
/// Null for an empty or unknown name.
const Format* format_named(std::string_view name);
/// The shape that the options ask for, or null.
const Format* chosen_shape(const ReadOptions& options);

/// From the first line that is not a comment.
std::string_view significant_part(std::string_view content);
/// Refuses, by name, a text in a format that iabc does not read.
void refuse_foreign_text(const Text& text);
/// Weighs the shapes and the delimiters against each other. `only` rules out the other shapes, and unlike the
/// option it rules out no question.
void read_table(Draft& draft, const Format* only = nullptr);

/// Two ways to write an edge list or an adjacency list, which split their lines themselves.
Readings propose_arrows(const Draft& draft);
Readings propose_colon_list(const Draft& draft);

}  // namespace iabc::reading
