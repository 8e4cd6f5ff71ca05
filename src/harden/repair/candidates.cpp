#include "harden/repair/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/network/geometry.hpp"
#include "core/network/nearby.hpp"
#include "core/network/refusal.hpp"
#include "core/support/random.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc::hardening {
namespace {

/// Above this, the pairs of nodes are too many to list.
constexpr double most_ordered_pairs = 1500.0 * 1500.0;
constexpr std::size_t most_repeats = 50'000'000;

bool is_two_way(const Network& network) { return network.direction() == Direction::undirected; }

std::uint64_t room_for(const Network& network, Link link, std::uint64_t most_parallel) {
  return link.from == link.to
             ? 0
             : most_parallel - std::min<std::uint64_t>(most_parallel, network.multiplicity(link));
}

/// A table may list a two-way link once from each end, so the ends' k-th rows stand for the same link.
std::vector<Candidate> tidied(const Network& network, std::vector<Candidate> rows,
                              std::uint64_t most_parallel, Watch& watch) {
  std::ranges::sort(rows, watched(watch), [](const Candidate& row) { return std::pair(row.link, row.cost); });
  std::vector<std::tuple<Link, std::uint64_t, double>> numbered;
  numbered.reserve(rows.size());
  std::uint64_t repeat = 0;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    watch.spend(32);
    Link link = rows[index].link;
    repeat = index > 0 && link == rows[index - 1].link ? repeat + 1 : 0;
    if (is_two_way(network) && link.from > link.to) std::swap(link.from, link.to);
    if (repeat < room_for(network, link, most_parallel))
      numbered.emplace_back(link, repeat, rows[index].cost);
  }
  std::ranges::sort(numbered, watched(watch));
  rows.clear();
  for (std::size_t index = 0; index < numbered.size(); ++index) {
    const auto& [link, number, cost] = numbered[index];
    if (index == 0 || link != std::get<0>(numbered[index - 1]) || number != std::get<1>(numbered[index - 1]))
      rows.push_back({link, cost});
  }
  return rows;
}

std::vector<Candidate> users_candidates(const Network& network, const HardenOptions& options) {
  std::vector<Candidate> rows = options.candidates.value_or(std::vector<Candidate>());
  for (const auto& [link, cost] : rows) {
    if (std::max(link.from, link.to) >= network.node_count()) throw InputError("a candidate names no node");
    if (!(cost >= 0) || !std::isfinite(cost)) throw InputError("a cost must be 0 or more");
  }
  std::erase_if(rows, [&](const Candidate& row) {
    return options.max_distance && !(distance(network.placement(), row.link.from, row.link.to) <=
                                     *options.max_distance * (1 + 1e-12));
  });
  return rows;
}

/// The nodes that are the fewest links away, a few by chance, and those just before it in the file, along
/// which a network can always be grown.
void add_sample(std::vector<Candidate>& rows, const Network& network, std::uint64_t span, std::uint64_t seed,
                Watch& watch) {
  Random random(seed);
  const auto size = static_cast<NodeId>(network.node_count());
  const std::size_t share = std::clamp<NodeId>(500'000 / size, 2, 40);
  std::vector<bool> marks(size);
  // Nothing can interrupt a vector that grows.
  const std::uint64_t each =
      (share + 1 + share / 4 + std::min<std::uint64_t>(span, size)) * (is_two_way(network) ? 1 : 2);
  rows.reserve(rows.size() + std::min<std::uint64_t>(each * size, most_repeats));
  for (NodeId to = 0; to < size; ++to) {
    std::vector<NodeId> others = nearby(network, to, share + 1, marks);
    for (const NodeId node : others) marks[node] = false;
    for (std::size_t count = 0; count < share / 4; ++count)
      others.push_back(static_cast<NodeId>(random.below(size)));
    for (NodeId back = 1; back <= std::min<std::uint64_t>(to, span); ++back) others.push_back(to - back);
    watch.spend(32 * others.size());
    for (const NodeId from : others) {
      rows.push_back({{from, to}, 1});
      if (!is_two_way(network)) rows.push_back({{to, from}, 1});
    }
  }
}

}  // namespace

CandidateList list_candidates(const Network& network, const HardenOptions& options,
                              std::uint64_t most_parallel, std::uint64_t span, Watch watch) {
  if (options.max_distance && network.placement().coordinates == Coordinates::none)
    refuse(network, option::max_distance() + " needs nodes with coordinates, and this network has none");
  if (options.max_distance && !(*options.max_distance >= 0))
    throw InputError(option::max_distance() + " must be 0 or more");
  if (options.candidates) return {tidied(network, users_candidates(network, options), most_parallel, watch)};

  std::vector<Candidate> rows;
  const auto offer = [&](Link link) {
    const std::uint64_t room = room_for(network, link, most_parallel);
    watch.spend(16 + room);
    if (room > 1 && rows.size() + room > most_repeats)
      throw InputError("there are over " + counted(most_repeats, "parallel link") +
                       " to choose from; name fewer with " + option::candidates());
    rows.insert(rows.end(), room, {link, 1});
  };
  const auto offer_pair = [&](Link link) {
    offer(link);
    if (!is_two_way(network)) offer({link.to, link.from});
  };
  const auto size = static_cast<NodeId>(network.node_count());
  const bool sampled =
      !options.max_distance && static_cast<double>(most_parallel) * size * size > most_ordered_pairs;
  if (options.max_distance) {
    std::ranges::for_each(pairs_within(network.placement(), *options.max_distance, watch), offer_pair);
  } else if (sampled) {
    std::ranges::for_each(network.simple().links(), offer);
    add_sample(rows, network, span, options.search.seed, watch);
  } else {
    for (NodeId to = 0; to < size; ++to) {
      for (NodeId from = 0; from < to; ++from) offer_pair({from, to});
    }
  }
  return {tidied(network, std::move(rows), most_parallel, watch), sampled};
}

}  // namespace iabc::hardening
