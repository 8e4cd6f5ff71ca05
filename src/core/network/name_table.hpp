#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "iabc/network.hpp"

namespace iabc {

/// Numbers distinct names in order of arrival, in a few bytes each.
class NameTable {
 public:
  /// The name's number, new if the name is. Throws InputError past `max_nodes`.
  NodeId add(std::string_view name);
  std::optional<NodeId> find(std::string_view name) const;

  std::size_t size() const { return starts_.size() - 1; }
  std::string_view operator[](NodeId node) const {
    return std::string_view(text_).substr(starts_[node], starts_[node + 1] - starts_[node]);
  }

  Network into_network(std::vector<Link> links, Direction direction, Placement placement, Repeats repeats) &&;

 private:
  static constexpr NodeId absent = ~NodeId{0};
  struct Slot {
    std::uint32_t hash = 0;
    NodeId node = absent;
  };

  NodeId append(std::string_view name);
  std::size_t slot_of(std::string_view name, std::uint32_t hash) const;
  void grow_slots();

  std::string text_;
  std::vector<std::size_t> starts_{0};
  /// Small decimal names, by far the commonest, skip the hash and its cache misses.
  std::vector<NodeId> by_number_;
  std::vector<Slot> slots_{16};
  std::size_t hashed_ = 0;
};

/// The value of a name written exactly as std::to_string would write it, up to nine digits.
inline std::optional<std::uint32_t> decimal_name(std::string_view name) {
  if (name.empty() || name.size() > 9 || (name.size() > 1 && name.front() == '0')) return std::nullopt;
  std::uint32_t number = 0;
  for (const char letter : name) {
    if (letter < '0' || letter > '9') return std::nullopt;
    number = 10 * number + static_cast<std::uint32_t>(letter - '0');
  }
  return number;
}

}  // namespace iabc
