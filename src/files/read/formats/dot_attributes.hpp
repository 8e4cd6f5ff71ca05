// The attributes of DOT's nodes and edges that bear on the network.
#pragma once

#include <span>

#include "files/read/draft/draft.hpp"
#include "files/read/formats/dot_tokens.hpp"

namespace iabc::reading {

/// Each value is a number in the table of `DotAttributes`, or 0 if it is not set.
template <std::size_t count>
struct DotValues {
  std::array<NodeId, count> values{};
  std::size_t offset = 0;

  void overlay(const DotValues& other) {
    for (std::size_t index = 0; index < count; ++index) {
      if (other.values[index] != 0) values[index] = other.values[index];
    }
  }
};
using DotNode = DotValues<10>;
/// Its direction, style and key, and then the attributes that may decide whether it is a link.
using DotEdge = DotValues<16>;

class DotAttributes {
 public:
  explicit DotAttributes(Draft& draft) : draft_(draft) { texts_.add(std::string_view("\0", 1)); }

  /// The value is the current token.
  void set(DotNode& node, std::string_view key, const DotTokens& value);
  void set(DotEdge& edge, std::string_view key, const DotTokens& value);

  /// Edges between two nodes with the same key are one edge. 0 for none.
  static NodeId key_of(const DotEdge& edge);
  /// From each tail to each head.
  void add_links(std::span<const NodeId> tails, std::span<const NodeId> heads, const DotEdge& edge,
                 bool directed);
  void finish(const std::vector<DotNode>& nodes);

 private:
  std::string_view text_of(NodeId value) const { return value == 0 ? "" : texts_[value]; }

  Draft& draft_;
  NameTable texts_;
  /// What the later values of a `DotEdge` stand for.
  std::vector<Attribute*> deciding_;
  std::size_t redirected_ = 0;
  std::size_t invisible_ = 0;
};

}  // namespace iabc::reading
