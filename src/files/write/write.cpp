#include <array>
#include <filesystem>

#include "core/network/geometry.hpp"
#include "core/support/words.hpp"
#include "files/write/writers.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace writing {
namespace {

constexpr std::array<std::string_view, 8> writable{"edgelist", "csv",  "graphml", "gml",
                                                   "dot",      "json", "matrix",  "mtx"};
constexpr std::array writers{write_edge_list, write_csv,       write_graphml, write_gml,
                             write_dot,       write_node_link, write_matrix,  write_matrix_market};

}  // namespace

Export::Export(const Network& network, const std::string& path, std::vector<Link> added)
    : network_(network), added_(std::move(added)), file_(path) {
  std::ranges::sort(added_);
}

bool Export::is_added(Link link, std::uint32_t number) const {
  const auto count = [&](Link each) { return std::ranges::equal_range(added_, each).size(); };
  return number + count(link) + (directed() ? 0 : count({link.to, link.from})) > network_.multiplicity(link);
}

std::vector<const char*> Export::coordinate_names() const {
  switch (network_.placement().coordinates) {
    case Coordinates::plane:
      return {"x", "y"};
    case Coordinates::space:
      return {"x", "y", "z"};
    case Coordinates::globe:
      return {"longitude", "latitude"};
    case Coordinates::none:
      break;
  }
  return {};
}

std::vector<std::pair<const char*, double>> Export::coordinates(NodeId node) const {
  std::vector<std::pair<const char*, double>> pairs;
  for (const char* name : coordinate_names()) {
    const Position& position = network_.placement().positions[node];
    if (is_known(position))
      pairs.emplace_back(name, std::array{position.x, position.y, position.z}.at(pairs.size()));
  }
  return pairs;
}

void Export::flush() {
  file_.write({buffer_.data(), buffer_.size()});
  buffer_.clear();
}

std::vector<std::string> Export::commit() && {
  flush();
  file_.commit();
  return std::move(notes_);
}

}  // namespace writing

std::vector<std::string_view> writable_formats() {
  return {writing::writable.begin(), writing::writable.end()};
}

std::string output_format(const std::string& path, const std::string& chosen) {
  using writing::writable;
  if (!chosen.empty()) return std::string(writable.at(choose("output format", chosen, writable)));
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (is_one_of(extension, {"", ".txt", ".edges", ".el"})) return "edgelist";
  if (extension == ".gv") return "dot";
  if (extension == ".xml") return "graphml";
  if (std::ranges::find(writable, extension.substr(1)) == writable.end()) {
    throw InputError(path, 0,
                     fmt::format("cannot write {} files; choose with {} from {}", quote(extension),
                                 option::to(), fmt::join(writable, ", ")));
  }
  return extension.substr(1);
}

std::vector<std::string> write_network(const Network& network, const std::string& path,
                                       const WriteOptions& options) {
  const std::size_t format = choose("output format", output_format(path, options.format), writing::writable);
  writing::Export out(network, path, options.added);
  writing::writers.at(format)(out);
  if (network.has_parallel_links())
    out.note(spell("the file has parallel links, so read it with " + option::parallel(), options.spelling));
  return std::move(out).commit();
}

}  // namespace iabc
