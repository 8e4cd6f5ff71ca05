#include <array>
#include <filesystem>

#include "core/network/geometry.hpp"
#include "core/support/words.hpp"
#include "files/write/proofreading.hpp"
#include "files/write/writers.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace writing {
namespace {

struct Writer {
  std::string_view name;
  void (*write)(Export& out);
  /// Besides its name.
  std::vector<std::string_view> extensions{};
  Listing listing = Listing::nodes;
};

const std::vector<Writer>& writers() {
  static const std::vector<Writer> table{
      {"edgelist", write_edge_list, {"", ".txt", ".edges", ".el"}, Listing::links},
      {"csv", write_csv, {}, Listing::links},
      {"graphml", write_graphml, {".xml"}},
      {"gml", write_gml},
      {"dot", write_dot, {".gv"}},
      {"json", write_node_link},
      {"matrix", write_matrix, {}, Listing::grid},
      {"mtx", write_matrix_market, {}, Listing::numbers},
  };
  return table;
}

const Writer& writer_for(const std::string& path, const std::string& chosen) {
  if (!chosen.empty()) return writers().at(choose("output format", chosen, writable_formats()));
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  for (const Writer& writer : writers()) {
    if (extension == "." + std::string(writer.name) || std::ranges::count(writer.extensions, extension) > 0)
      return writer;
  }
  throw InputError(path, 0,
                   fmt::format("cannot write {} files; choose with {} from {}", quote(extension),
                               option::to(), fmt::join(writable_formats(), ", ")));
}

}  // namespace

Export::Export(const Network& network, const std::string& path, std::vector<Link> added, bool is_held)
    : network_(network), added_(std::move(added)), file_(path), is_held_(is_held) {}

Network Export::added_by_sender() const {
  std::vector<Link> turned;
  turned.reserve(added_.size());
  for (const Link link : added_) {
    if (std::max(link.from, link.to) < network_.node_count()) turned.push_back({link.to, link.from});
  }
  return {network_.node_count(), std::move(turned), network_.direction(), {}, Repeats::keep};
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
  std::vector<std::string_view> names;
  for (const writing::Writer& writer : writing::writers()) names.push_back(writer.name);
  return names;
}

std::string output_format(const std::string& path, const std::string& chosen) {
  return std::string(writing::writer_for(path, chosen).name);
}

std::vector<std::string> write_network(const Network& network, const std::string& path,
                                       const WriteOptions& options) {
  const writing::Writer& writer = writing::writer_for(path, options.format);
  const bool is_doubtful = writing::may_be_misread(network, writer.listing);
  writing::Export out(network, path, options.added, is_doubtful);
  writer.write(out);
  if (is_doubtful) {
    for (const std::string& note : writing::proofread(out.held(), network, writer.name, writer.listing, path))
      out.note(spell(note, options.spelling));
  }
  if (network.has_parallel_links())
    out.note(spell("the file has parallel links, so read it with " + option::parallel(), options.spelling));
  return std::move(out).commit();
}

}  // namespace iabc
