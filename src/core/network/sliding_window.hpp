// The links that a network had lately.
#pragma once

#include "iabc/network.hpp"

namespace iabc {

class SlidingWindow {
 public:
  /// A link stays for so many snapshots after the last that had it.
  explicit SlidingWindow(std::uint64_t memory) : memory_(memory) {}

  /// Takes the next snapshot, and returns the links of the window that ends with it.
  Network advance(const Network& snapshot);

 private:
  struct Seen {
    NodeId to;
    NodeId from;
    std::uint32_t number;
    std::uint64_t in;
  };

  std::uint64_t memory_;
  std::uint64_t now_ = 0;
  /// By receiver, sender and number.
  std::vector<Seen> links_;
};

}  // namespace iabc
