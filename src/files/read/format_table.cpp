#include "files/read/draft/formats.hpp"

#include <algorithm>
#include <array>

#include "core/support/words.hpp"
#include "files/binary/mat_arrays.hpp"
#include "files/binary/numpy_arrays.hpp"
#include "files/bytes/archive.hpp"
#include "files/read/formats/graph6.hpp"

namespace iabc {
namespace reading {

std::span<const Format> formats() {
  using enum Format::Kind;
  static constexpr std::array table{
      Format{"npy", binary, is_npy, read_npy},
      Format{"npz", binary, is_npz, read_npz},
      Format{"xlsx", binary, is_zip, read_workbook},
      Format{"mat", binary, is_mat, read_mat},
      Format{"graph6", stream, looks_like_graph6},
      Format{"sparse6", stream},
      Format{"digraph6", stream},
      Format{"mtx", syntax, is_matrix_market, read_matrix_market},
      Format{"graphml", syntax, is_xml, read_xml},
      Format{"gexf", syntax, nullptr, read_xml},
      Format{"pajek", syntax, is_pajek, read_pajek},
      Format{"dimacs", syntax, is_dimacs, read_dimacs},
      Format{"k7", syntax, is_k7, read_k7},
      Format{"json", container, is_json, read_json},
      Format{"gml", syntax, is_gml, read_gml},
      Format{"dot", syntax, is_dot, read_dot},
      Format{"matlab", container, is_source_code, read_source_code},
      Format{"python", container, nullptr, read_source_code},
      Format{"matrix", shape, nullptr, nullptr, propose_matrix},
      Format{"positions", shape, nullptr, nullptr, propose_positions},
      Format{"metis", shape, nullptr, nullptr, propose_metis},
      Format{"adjlist", shape, nullptr, nullptr, propose_adjacency_list},
      Format{"edgelist", shape, nullptr, nullptr, propose_edge_table},
      Format{"csv", shape},
      Format{"tsv", shape},
  };
  return table;
}

const Format* format_named(std::string_view name) {
  const auto found = std::ranges::find(formats(), name, &Format::name);
  return found == formats().end() ? nullptr : &*found;
}

std::string_view chosen_shape(const ReadOptions& options) {
  const Format* const format = format_named(options.format);
  if (format == nullptr || format->kind != Format::Kind::shape) return "";
  return format->propose == nullptr ? "edgelist" : format->name;
}

std::string_view significant_part(std::string_view content) {
  while (true) {
    content.remove_prefix(std::min(content.find_first_not_of(" \t\n"), content.size()));
    if (content.starts_with("/*")) {
      content.remove_prefix(std::min(content.find("*/"), content.size() - 2) + 2);
    } else if (content.starts_with('#') || content.starts_with('%') || content.starts_with("//")) {
      take_line(content);
    } else {
      return content;
    }
  }
}

}  // namespace reading

std::vector<std::string_view> readable_formats() {
  std::vector<std::string_view> names;
  for (const reading::Format& format : reading::formats()) names.push_back(format.name);
  std::ranges::sort(names);
  return names;
}

}  // namespace iabc
