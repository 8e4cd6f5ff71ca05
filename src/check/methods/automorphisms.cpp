#include "check/methods/automorphisms.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

// nauty's header is C.
#define _Thread_local thread_local  // NOLINT(bugprone-reserved-identifier)
#include <nausparse.h>

namespace iabc::solver {
namespace {

constexpr std::size_t most_nodes = 20'000;
constexpr std::size_t most_generators = 200;

/// nauty's callbacks take no argument of ours, and its request to stop is one for the whole process.
struct Call {
  const Deadline* deadline = nullptr;
  std::size_t steps_left = 0;
  std::vector<std::vector<NodeId>> generators;
};
std::mutex call_mutex;
Call call;

void note_generator(int /*count*/, int* map, int* /*orbits*/, int /*orbit_count*/, int /*fixed*/, int size) {
  call.generators.emplace_back(map, map + size);
}

void note_step(graph* /*graph*/, int* /*order*/, int* /*cell_goes_on*/, int /*level*/, int /*cells*/,
               int /*target*/, int /*code*/, int /*words*/, int /*size*/) {
  call.steps_left -= call.steps_left > 0 ? 1 : 0;
  if (call.steps_left == 0 || call.generators.size() >= most_generators || call.deadline->passed())
    nauty_kill_request = 1;
}

bool keeps_links(const Network& network, const std::vector<NodeId>& map) {
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (!std::ranges::all_of(network.senders(node), [&](NodeId sender) {
          return network.multiplicity({map[sender], map[node]}) == network.multiplicity({sender, node});
        }))
      return false;
  }
  return true;
}

}  // namespace

std::vector<std::vector<NodeId>> find_automorphisms(const Network& network,
                                                    std::span<const std::uint32_t> colours,
                                                    const Deadline& deadline) {
  const std::size_t size = network.node_count();
  if (size > most_nodes) return {};
  std::vector<std::size_t> starts;
  std::vector<int> degrees;
  std::vector<int> senders;
  bool two_way = true;
  for (NodeId node = 0; node < size; ++node) {
    starts.push_back(senders.size());
    // nauty knows no parallel links. Maps that mix them up are thrown out below.
    const auto heard = network.simple().senders(node);
    degrees.push_back(static_cast<int>(heard.size()));
    senders.insert(senders.end(), heard.begin(), heard.end());
    for (const NodeId sender : heard) two_way = two_way && network.has_link({node, sender});
  }
  sparsegraph sparse{senders.size(),
                     starts.data(),
                     static_cast<int>(size),
                     degrees.data(),
                     senders.data(),
                     nullptr,
                     size,
                     size,
                     senders.size(),
                     0};

  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int node) { return colours[node]; });
  std::vector<int> cell_goes_on(size);
  for (std::size_t place = 0; place + 1 < size; ++place)
    cell_goes_on[place] = colours[order[place]] == colours[order[place + 1]] ? 1 : 0;

  DEFAULTOPTIONS_SPARSEGRAPH(two_way_options);
  DEFAULTOPTIONS_SPARSEDIGRAPH(one_way_options);
  optionblk& options = two_way ? two_way_options : one_way_options;
  options.defaultptn = FALSE;
  options.userautomproc = note_generator;
  options.usernodeproc = note_step;
  std::vector<int> orbits(size);
  statsblk statistics;
  const std::lock_guard lock(call_mutex);
  call = {&deadline, 4 * size + 100, {}};
  sparsenauty(&sparse, order.data(), cell_goes_on.data(), orbits.data(), &options, &statistics, nullptr);
  nauty_kill_request = 0;
  nauty_freedyn();
  nautil_freedyn();
  nausparse_freedyn();
  // A proof rests on these, so they are not taken on trust.
  std::erase_if(call.generators, [&](const std::vector<NodeId>& map) { return !keeps_links(network, map); });
  return std::move(call.generators);
}

}  // namespace iabc::solver
