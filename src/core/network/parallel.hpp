// Telling parallel links apart.
#pragma once

#include <algorithm>

#include "iabc/network.hpp"

namespace iabc {

/// Which of its parallel links an entry of a sorted list of senders stands for.
inline std::uint32_t link_number(std::span<const NodeId> senders, std::size_t place) {
  if (place == 0 || senders[place - 1] != senders[place]) return 1;
  return static_cast<std::uint32_t>(
      place - (std::ranges::lower_bound(senders, senders[place]) - senders.begin()) + 1);
}

/// Its place among the receiver's senders, if the network has that link.
inline std::optional<std::size_t> link_place(const Network& network, Link link, std::uint32_t number) {
  const auto senders = network.senders(link.to);
  const std::size_t place =
      std::ranges::lower_bound(senders, link.from) - senders.begin() + std::size_t{number} - 1;
  return number > 0 && place < senders.size() && senders[place] == link.from ? std::optional(place)
                                                                             : std::nullopt;
}

}  // namespace iabc
