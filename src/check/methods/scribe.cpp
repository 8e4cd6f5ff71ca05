#include "check/methods/scribe.hpp"

#include <cmath>

namespace iabc::solver {
namespace {

/// No map is ever put there, so it holds the identity.
constexpr std::uint64_t slot_of_identity = certificate::map_slots - 1;

char* put_number(char* at, std::uint64_t number) {
  for (; number >= 128; number >>= 7U) *at++ = static_cast<char>(number | 128U);
  *at = static_cast<char>(number);
  return at + 1;
}

}  // namespace

void append_number(std::string& bytes, std::uint64_t number) {
  for (; number >= 128; number >>= 7U) bytes += static_cast<char>(number | 128U);
  bytes += static_cast<char>(number);
}

void Scribe::start_afresh() {
  purpose_ = 0;
  own_weights_.reset();
  defined_.clear();
  least_size_ = 1;
}

void Scribe::write(Step step, std::initializer_list<std::uint64_t> numbers) {
  bytes_ += static_cast<char>(step);
  for (const std::uint64_t number : numbers) append_number(bytes_, number);
}

void Scribe::write_list(std::span<const NodeId> numbers) {
  for (const NodeId number : numbers) append_number(bytes_, number);
}

void Scribe::conclude() {
  write(Step::conclude);
  purpose_ = 0;
}

void Scribe::turn_to_window(std::size_t window) {
  write(Step::window, {window});
  purpose_ = 0;
}

void Scribe::mirror(NodeId node) { write(Step::image, {slot_of_identity, 1, node, role::left}); }

void Scribe::weigh(Prices prices, std::uint64_t purpose) {
  const bool has_removals = std::ranges::any_of(rows_, [](const Row& row) { return row.removals > 0; });
  write(Step::weigh, {static_cast<std::uint64_t>(prices.relief), static_cast<std::uint64_t>(prices.loss),
                      has_removals ? 1U : 0U, rows_.size()});
  // Most of a certificate is rows, so these skip the check for room.
  const std::size_t start = bytes_.size();
  bytes_.resize(start + 15 * rows_.size());
  char* at = bytes_.data() + start;
  for (const Row& row : rows_) {
    at = put_number(put_number(at, row.node), row.outside);
    if (has_removals) at = put_number(at, row.removals);
  }
  bytes_.resize(at - bytes_.data());
  rows_.clear();
  purpose_ = purpose;
}

void Scribe::reprice(Prices prices) {
  write(Step::reprice, {static_cast<std::uint64_t>(prices.relief), static_cast<std::uint64_t>(prices.loss)});
  purpose_ = 0;
}

void Scribe::set_own_weights(int outside, int removals) {
  if (own_weights_ == std::pair(outside, removals)) return;
  own_weights_.emplace(outside, removals);
  write(Step::own_weights, {static_cast<std::uint64_t>(outside), static_cast<std::uint64_t>(removals)});
}

void Scribe::cut(NodeId node, Roles roles) {
  bytes_ += static_cast<char>(spelled(roles));
  append_number(bytes_, node);
}

void Scribe::define_map(std::size_t slot, std::span<const NodeId> map) {
  if (slot != 0 && !defined_.insert(slot).second) return;
  std::vector<NodeId> pairs;
  for (NodeId node = 0; node < map.size(); ++node) {
    if (map[node] != node) pairs.insert(pairs.end(), {node, map[node]});
  }
  write(Step::map, {slot, pairs.size() / 2});
  write_list(pairs);
}

void Scribe::define_exchange(NodeId one, NodeId other) {
  const auto [low, high] = std::minmax(one, other);
  write(Step::map, {0, 2, low, high, high, low});
}

void Scribe::bound_sizes(int least) {
  if (least > 0 && least <= least_size_) return;
  least_size_ = least;
  for (std::uint64_t matrix = 0; matrix < eigenvalues_.size(); ++matrix) {
    if (const auto& bound = eigenvalues_[matrix])
      write(Step::eigenvalue, {matrix, static_cast<std::uint64_t>(certificate::most_eigenvalue +
                                                                  std::llround(*bound / eigenvalue_step))});
  }
  write(Step::sizes, {static_cast<std::uint64_t>(least)});
}

}  // namespace iabc::solver
