#include "check/methods/hearing.hpp"

#include <numeric>

namespace iabc::solver {
namespace {

// A row's three counts share an int, since a dense network is small.
constexpr int tally_bits = 10;
constexpr int tally_mask = (1 << tally_bits) - 1;
static_assert(most_dense_nodes <= tally_mask);

IABC_VECTORISED void note_undecided(std::size_t count, const int* __restrict of_nodes, int* __restrict roles,
                                    int* __restrict undecided) {
  for (std::size_t slot = 0; slot < in_blocks(count); ++slot) {
    const bool is_undecided = (of_nodes[slot] & (of_nodes[slot] - 1)) != 0;
    undecided[slot] = is_undecided ? -1 : 0;
    roles[slot] = is_undecided ? of_nodes[slot] : int{role::centre};
  }
}

IABC_VECTORISED void prepare_tallies(std::size_t count, const int* __restrict of_nodes, int harmless,
                                     int* __restrict tallies, int* __restrict listeners) {
  for (std::size_t slot = 0; slot < in_blocks(count); ++slot) {
    const int roles = of_nodes[slot];
    const int undecided = (roles & role::either_side) == role::either_side
                              ? (1 + (1 << tally_bits)) << tally_bits
                              : 1 << tally_bits;
    const int settled = (roles & harmless) == 0 ? 1 : 0;
    tallies[slot] = (roles & (roles - 1)) != 0 ? undecided : settled;
    listeners[slot] = 0;
  }
}

IABC_VECTORISED int tally_row(std::size_t count, const int* __restrict mask, const int* __restrict tallies,
                              const int* __restrict undecided, int* __restrict listeners) {
  int sum = 0;
  for (std::size_t slot = 0; slot < in_blocks(count); ++slot) {
    sum += mask[slot] & tallies[slot];
    listeners[slot] -= mask[slot] & undecided[slot];
  }
  return sum;
}

/// Sets each sum to the total of the terms whose masks have it, where `kept` has it too. With no `kept`, it
/// adds to it.
IABC_VECTORISED void combine(std::size_t count, std::span<const Hearing::Term> terms,
                             const int* __restrict kept, const int* __restrict own, int* __restrict sums) {
  using Block =
      int __attribute__((vector_size(slots_in_block / 2 * sizeof(int)), aligned(alignof(int)), may_alias));
  const auto at = [](const int* values) { return reinterpret_cast<const Block*>(values); };
  for (std::size_t first = 0; first < count; first += slots_in_block) {
    Block low{};
    Block high{};
    for (const auto [mask, value] : terms) {
      low += at(mask + first)[0] & value;
      high += at(mask + first)[1] & value;
    }
    auto* const out = reinterpret_cast<Block*>(sums + first);
    out[0] = kept != nullptr ? low & at(kept + first)[0] : out[0] + low + at(own + first)[0];
    out[1] = kept != nullptr ? high & at(kept + first)[1] : out[1] + high + at(own + first)[1];
  }
}

IABC_VECTORISED bool has_open_sender(std::size_t count, const int* roles, const int* listeners, int member) {
  int found = 0;
  for (std::size_t slot = 0; slot < in_blocks(count); ++slot) {
    const int heard = listeners[slot];
    found |= (roles[slot] & member) != 0 ? heard : 0;
  }
  return found != 0;
}

int full_weight_for(const Graph& graph) {
  std::size_t most = 1;
  for (NodeId node = 0; node < graph.size(); ++node)
    most = std::max({most, graph.senders(node).size(), graph.receivers(node).size()});
  return static_cast<int>(std::min<std::size_t>(1024, Hearing::most_weight / most));
}

}  // namespace

Hearing::Hearing(const Graph& graph, const Question& question, Assignment& assignment)
    : graph_(graph),
      threshold_(question.threshold),
      assignment_(assignment),
      is_dense_(graph.is_dense() && question.relief != Relief::local_removal),
      full_weight_(full_weight_for(graph)),
      count_(is_dense_ ? graph.size() : 0),
      nodes_(graph.size() + std::size_t{1}),
      roles_(slots_for(graph.size())),
      listeners_{roles_, roles_},
      place_(is_dense_ ? 0 : graph.size()),
      tallies_(slots_for(count_)),
      undecided_(tallies_),
      terms_(count_ + 1) {
  if (is_dense_) std::iota(nodes_.begin(), nodes_.end(), 0);
}

void Hearing::gather() {
  rows_.clear();
  is_dense_ ? gather_masks() : gather_lists();
}

void Hearing::gather_masks() {
  note_undecided(count_, assignment_.all_roles(), roles_.data(), undecided_.data());
  for (const int side : sides) {
    prepare_tallies(count_, assignment_.all_roles(), role::harmless(side), tallies_.data(),
                    listeners_[side].data());
    for (const NodeId member : assignment_.members(side)) {
      const int tally = tally_row(count_, graph_.sender_mask(member), tallies_.data(), undecided_.data(),
                                  listeners_[side].data());
      const Row row{member, side, (tally & tally_mask) - threshold_, tally >> 2 * tally_bits, 0, 0};
      if (tally > tally_mask || row.settled_excess > 0) rows_.push_back(row);
    }
  }
  assignment_.add_work((rows_.size() + 16) * (in_blocks(count_) + 64) / 7);
}

void Hearing::gather_lists() {
  for (std::size_t slot = 0; slot < count_; ++slot) place_[nodes_[slot]] = 0;
  std::uint32_t count = 0;
  std::uint32_t end = 0;
  std::size_t visited = 0;
  for (const int side : sides) {
    const Roles harmless = role::harmless(side);
    for (const NodeId member : assignment_.members(side)) {
      const auto heard = graph_.senders(member);
      if (links_.size() < end + heard.size()) links_.resize(2 * (end + heard.size()));
      Row row{member, side, -threshold_, 0, end, 0};
      // Every entry is written and only the wanted ones kept, which avoids unpredictable branches.
      for (const NodeId sender : heard) {
        const Roles roles = assignment_.roles(sender);
        const auto undecided = static_cast<std::uint32_t>((roles & (roles - 1)) != 0);
        const std::uint32_t fresh = undecided & static_cast<std::uint32_t>(place_[sender] == 0);
        row.settled_excess +=
            static_cast<int>((1 - undecided) & static_cast<std::uint32_t>((roles & harmless) == 0));
        row.shared += static_cast<int>((roles & role::either_side) == role::either_side);
        nodes_[count] = sender;
        count += fresh;
        links_[end] = (place_[sender] += fresh * count) - 1;
        end += undecided;
      }
      row.end = end;
      if (row.begin < row.end || row.settled_excess > 0) rows_.push_back(row);
      visited += heard.size();
    }
  }
  count_ = count;
  for (std::size_t slot = 0; slot < in_blocks(count_); ++slot) {
    roles_[slot] = slot < count_ ? assignment_.roles(nodes_[slot]) : role::centre;
    listeners_[0][slot] = listeners_[1][slot] = 0;
  }
  for (const Row& row : rows_) {
    for (const std::uint32_t slot : slots_of(row)) ++listeners_[row.side][slot];
  }
  assignment_.add_work(visited + std::size_t{4} * end + std::size_t{4} * count);
}

bool Hearing::wants_more(int side) const {
  return has_open_sender(count_, roles(), listeners(side), role::member(side));
}

void Hearing::spread(int side, std::span<const int> by_row, int* by_slot) {
  if (!is_dense_) std::fill_n(by_slot, in_blocks(count_), 0);
  std::size_t terms = 0;
  const auto first_right = std::ranges::lower_bound(rows_, 1, {}, &Row::side) - rows_.begin();
  for (std::size_t index = side == 0 ? 0 : first_right, end = side == 0 ? first_right : rows_.size();
       index < end; ++index) {
    const int weight = by_row[index];
    if (is_dense_) {
      terms_[terms] = {graph_.sender_mask(rows_[index].node), weight};
      terms += weight != 0 ? 1 : 0;
    } else if (weight != 0) {
      for (const std::uint32_t slot : slots_of(rows_[index])) by_slot[slot] += weight;
    }
  }
  if (is_dense_) combine(count_, {terms_.data(), terms}, undecided_.data(), nullptr, by_slot);
}

std::size_t Hearing::tell_receivers(const int* by_slot, const int* own, int* by_node) {
  std::size_t visited = 0;
  if (is_dense_) {
    for (NodeId node = 0; node < count_; ++node) {
      terms_[visited] = {graph_.receiver_mask(node), by_slot[node]};
      visited += by_slot[node] != 0 ? 1 : 0;
    }
    combine(count_, {terms_.data(), visited}, nullptr, own, by_node);
    return (visited + 8) * in_blocks(count_) / 32;
  }
  for (std::size_t slot = 0; slot < count_; ++slot) {
    by_node[nodes_[slot]] += own[slot];
    const int value = by_slot[slot];
    if (value == 0) continue;
    const auto receivers = graph_.distinct_receivers(nodes_[slot]);
    for (const NodeId receiver : receivers) by_node[receiver] += value;
    visited += receivers.size();
  }
  return visited;
}

}  // namespace iabc::solver
