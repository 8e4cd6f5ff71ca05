// What a map points out. Shapes and dashes carry every meaning, so that colour is only a help.
#pragma once

#include <string>

#include "iabc/harden.hpp"
#include "iabc/timeline.hpp"
#include "show/report/sketch.hpp"

namespace iabc::report {

namespace colour {
inline constexpr const char* ink = "#1c2430";
inline constexpr const char* faint = "#9aa5b1";
inline constexpr const char* pale = "#bcc5cf";
inline constexpr const char* blue = "#0072b2";
inline constexpr const char* orange = "#e69f00";
inline constexpr const char* red = "#c4320a";
inline constexpr const char* green = "#007a58";
}  // namespace colour

/// A `ring` goes round a node, whatever its shape.
enum class Shape { circle, triangle, square, diamond, cross, ring };
enum class Stroke { solid, dashed };

/// The corners, for a radius of 1; none for what is round.
std::vector<Point> outline_of(Shape shape);

struct NodeMark {
  std::string label;
  Shape shape = Shape::circle;
  const char* colour = "#fff";
  std::vector<NodeId> nodes;

  /// A few nodes in a crowd are drawn large and named, or nobody would find them.
  bool is_rare_in(const Network& network) const {
    return shape != Shape::ring && network.node_count() > 12 &&
           nodes.size() <= std::max<std::size_t>(3, network.node_count() / 200);
  }
  std::string counted_label() const;
};

struct LinkMark {
  std::string label;
  Stroke stroke = Stroke::solid;
  const char* colour = colour::ink;
  std::vector<Link> links;
  bool has_arrows = false;

  std::string counted_label() const;
};

/// Later ones are drawn over earlier ones.
struct Marks {
  std::vector<NodeMark> nodes;
  std::vector<LinkMark> links;

  /// These ignore a mark with nothing to mark.
  void add(NodeMark mark);
  void add(LinkMark mark);
  /// Those of the smaller marks come first.
  std::vector<NodeId> marked_nodes() const;
};

/// With leaders, the witness is a set of followers that they do not reach. Nodes with fewer senders than
/// `senders_needed` get a ring.
Marks witness_marks(const Network& network, const std::optional<Witness>& witness,
                    const std::vector<NodeId>& leaders = {}, std::uint64_t senders_needed = 0);
/// Its witness, or else the added links.
Marks marks_of(const Network& network, const Finding& finding, const std::vector<Link>& added);
Marks marks_of(const Network& network, const HardenResult& repair);
void mark_trusted(Marks& marks, const std::vector<NodeId>& nodes);
void mark_losses(Marks& marks, const SingleLosses& losses);
/// The nodes whose values mean nothing.
Marks run_marks(const RunResult& run);
LinkMark added_mark(const Network& network, std::vector<Link> links);

}  // namespace iabc::report
