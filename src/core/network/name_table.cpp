#include "core/network/name_table.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

constexpr std::uint32_t direct_names = 1U << 24U;

std::uint32_t hash_name(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

}  // namespace

NodeId NameTable::add(std::string_view name) {
  if (const auto number = decimal_name(name); number && *number < direct_names) {
    if (*number >= by_number_.size()) by_number_.resize(*number + std::size_t{1}, absent);
    if (by_number_[*number] == absent) by_number_[*number] = append(name);
    return by_number_[*number];
  }
  const std::uint32_t hash = hash_name(name);
  Slot& slot = slots_[slot_of(name, hash)];
  if (slot.node != absent) return slot.node;
  const NodeId node = append(name);
  slot = {hash, node};
  if (2 * ++hashed_ > slots_.size()) grow_slots();
  return node;
}

std::optional<NodeId> NameTable::find(std::string_view name) const {
  NodeId node = absent;
  if (const auto number = decimal_name(name); number && *number < direct_names) {
    if (*number < by_number_.size()) node = by_number_[*number];
  } else {
    node = slots_[slot_of(name, hash_name(name))].node;
  }
  return node == absent ? std::nullopt : std::optional(node);
}

NodeId NameTable::append(std::string_view name) {
  if (size() == max_nodes) throw InputError("more than the limit of " + counted(max_nodes, "node"));
  text_ += name;
  starts_.push_back(text_.size());
  return static_cast<NodeId>(size() - 1);
}

std::size_t NameTable::slot_of(std::string_view name, std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t index = hash & mask;
  while (slots_[index].node != absent &&
         (slots_[index].hash != hash || (*this)[slots_[index].node] != name)) {
    index = (index + 1) & mask;
  }
  return index;
}

void NameTable::grow_slots() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  for (const Slot& slot : old) {
    if (slot.node != absent) slots_[slot_of((*this)[slot.node], slot.hash)] = slot;
  }
}

Network NameTable::into_network(std::vector<Link> links, Direction direction, Placement placement,
                                Repeats repeats) && {
  Network network(size(), std::move(links), direction, std::move(placement), repeats);
  network.names_ = std::make_shared<const NameTable>(std::move(*this));
  network.update_simple();
  return network;
}

}  // namespace iabc
