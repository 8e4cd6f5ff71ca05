#include <fmt/format.h>

#include "core/network/degrees.hpp"
#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

const char* coordinates_name(const Network& network) {
  constexpr std::array names{"none", "x, y", "x, y, z", "longitude, latitude"};
  return names.at(static_cast<std::size_t>(network.placement().coordinates));
}

}  // namespace

std::string text(const LoadedNetwork& loaded) {
  const Network& network = loaded.network;
  const DegreeExtremes degrees = in_degree_extremes(network);
  const Components parts = components(network);
  std::string lines = fmt::format("{}, read as {}.\n", size_phrase(network), loaded.format);
  lines += network.direction() == Direction::undirected
               ? fmt::format("  Direction: {}, each counted twice above\n",
                             counted(network.link_count() / 2, "two-way link"))
               : "  Direction: one-way links\n";
  if (network.has_parallel_links())
    lines += fmt::format("  Parallel: up to {} links from one node to another; merged, {} remain\n",
                         network.most_parallel(), grouped_digits(network.simple().link_count()));
  lines += fmt::format("  In-degree: least {} (node {}), greatest {} (node {})\n", degrees.least,
                       printable(network.name(degrees.fewest)), degrees.greatest,
                       printable(network.name(degrees.most)));
  lines += fmt::format("  Components: {} weak, {} strong, {}\n", grouped_digits(parts.weak),
                       grouped_digits(parts.strong), counted(parts.sources.size(), "source"));
  lines += fmt::format("  Positions: {}\n", coordinates_name(network));
  return lines;
}

std::string assumptions_text(const Network& network) {
  std::string lines;
  for (const std::string& assumption : network.origin().assumptions)
    lines += fmt::format("{}Assumed: {}\n", lines.empty() ? "\n" : "", assumption);
  return lines;
}

std::string json(const LoadedNetwork& loaded) {
  const Network& network = loaded.network;
  const DegreeExtremes degrees = in_degree_extremes(network);
  const Components parts = components(network);
  Json answer = answer_about(network);
  answer["format"] = loaded.format;
  answer["directed"] = network.direction() == Direction::directed;
  answer["most_parallel"] = network.most_parallel();
  answer["min_in_degree"] = degrees.least;
  answer["max_in_degree"] = degrees.greatest;
  answer["weak_components"] = parts.weak;
  answer["strong_components"] = parts.strong;
  answer["source_components"] = parts.sources.size();
  answer["has_positions"] = network.placement().coordinates != Coordinates::none;
  answer["notes"] = loaded.notes;
  return one_line(answer);
}

}  // namespace iabc::present
