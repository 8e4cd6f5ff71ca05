#include "simulation/engine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "iabc/error.hpp"
#include "support/words.hpp"

namespace iabc::simulation {
namespace {

/// Less than this is over before another thread has woken up.
constexpr std::size_t links_per_share = 40'000;

}  // namespace

Engine::Engine(const Network& network, const LaneLayout& layout, Rule rule, std::uint32_t faults,
               unsigned threads)
    : network_(network), layout_(layout), rule_(rule), faults_(faults), workers_(threads), cuts_{0} {
  for (std::size_t block = 0; block < layout.blocks.size(); ++block) {
    if (layout.blocks[block].first_sender - layout.blocks[cuts_.back()].first_sender >= links_per_share) {
      cuts_.push_back(block);
    }
  }
  cuts_.push_back(layout.blocks.size());
  received_.resize(layout.blocks.back().most_degree);
  scratch_.resize(2 * received_.size());
}

void Engine::advance(std::span<const double> states, Range range, std::span<double> next,
                     std::span<double> leverage) {
  if (!std::isfinite(2 * range.width() * static_cast<double>(received_.size() + 1))) {
    // A sum could overflow, which only the plain rule guards against.
    for (NodeId node = 0; node < states.size(); ++node) next[node] = update_node(node, states, {});
    std::fill(leverage.begin(), leverage.end(), 0);
    return;
  }
  const KernelJob job{layout_,       rule_,       rule_ == Rule::average ? 0 : faults_,
                      states.data(), next.data(), leverage.empty() ? nullptr : leverage.data()};
  if (cuts_.size() == 2) return update_blocks(job, 0, cuts_.back());
  workers_.for_each(cuts_.size() - 1,
                    [&](std::size_t share) { update_blocks(job, cuts_[share], cuts_[share + 1]); });
}

void Engine::apply(std::vector<Fault>& faults, std::span<const double> states, std::span<double> next) {
  std::sort(faults.begin(), faults.end(), [](const Fault& a, const Fault& b) {
    return std::tie(a.link.to, a.link.from) < std::tie(b.link.to, b.link.from);
  });
  for (auto first = faults.begin(); first != faults.end();) {
    const NodeId node = first->link.to;
    const auto last =
        std::find_if(first, faults.end(), [&](const Fault& fault) { return fault.link.to != node; });
    if (std::max(node, (last - 1)->link.from) >= states.size()) throw InputError("a fault names no node");
    next[node] = update_node(node, states, {first, last});
    first = last;
  }
}

double Engine::update_node(NodeId node, std::span<const double> states, std::span<const Fault> faults) {
  const auto senders = network_.senders(node);
  for (std::size_t link = 0; link < senders.size(); ++link) received_[link] = states[senders[link]];
  auto position = senders.begin();
  for (const Fault& fault : faults) {
    position = std::lower_bound(position, senders.end(), fault.link.from);
    if (position == senders.end() || *position != fault.link.from) {
      throw InputError(fmt::format(
          "the link from {} to {} {}", quote(network_.name(fault.link.from)), quote(network_.name(node)),
          network_.has_link(fault.link) ? "has two faults in one round" : "does not exist"));
    }
    received_[position++ - senders.begin()] = fault.value.value_or(std::numeric_limits<double>::quiet_NaN());
  }
  return protocol::update(rule_, states[node], received_.data(), senders.size(), faults_, scratch_.data());
}

}  // namespace iabc::simulation
