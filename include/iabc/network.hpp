/// @file
/// A directed graph whose nodes have names, and perhaps positions.
#pragma once

#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace iabc {

using NodeId = std::uint32_t;

inline constexpr std::size_t max_nodes = 60'000'000;
inline constexpr std::size_t max_links = 2'000'000'000;

/// Carries the value of `from` to `to`.
struct Link {
  NodeId from = 0;
  NodeId to = 0;
  friend auto operator<=>(const Link&, const Link&) = default;
};

enum class Direction { directed, undirected };

/// What becomes of a link that is listed again. Those that are kept are *parallel*, and numbered from 1.
enum class Repeats { merge, keep };

/// On the `globe`, x is longitude and y latitude in degrees, and distances are kilometres.
enum class Coordinates { none, plane, space, globe };

struct Position {
  double x = 0;
  double y = 0;
  double z = 0;
};

inline bool is_known(const Position& position) { return !std::isnan(position.x); }

/// One position per node unless `coordinates` is `none`. An unknown position has a NaN for x.
struct Placement {
  Coordinates coordinates = Coordinates::none;
  std::vector<Position> positions;
};

/// A time in a file of snapshots.
struct Moment {
  /// For a date, seconds since 1970. One with no zone counts as UTC.
  double value = 0;
  /// The number, or the date in ISO form.
  std::string text;
  bool is_date = false;
};

/// The share of its messages that a link was measured to deliver.
struct DeliveryRatio {
  Link link;
  double ratio = 1;
};

/// Where a network came from.
struct Origin {
  /// Empty if it was not read from a file.
  std::string file;
  /// Its line, if the file holds several networks; otherwise 0.
  std::size_t line = 0;
  /// What the reader took for granted, in plain words. Every answer about the network rests on these.
  std::vector<std::string> assumptions;
  /// If it is a snapshot of a network that moves.
  std::optional<Moment> time{};
  /// Its links are from different times, so no one round may have them all.
  bool merges_times = false;
  /// Gives the ratios that the source lists, in any order and unchecked. Null if it lists none.
  std::function<std::vector<DeliveryRatio>()> delivery_ratios{};
};

class NameTable;

/// A directed graph with named nodes. Its nodes and links never change.
class Network {
 public:
  /// Drops self-loops. In an undirected network every link also runs the other way.
  Network(const std::vector<std::string>& names, std::vector<Link> links,
          Direction direction = Direction::directed, Placement placement = {},
          Repeats repeats = Repeats::merge);
  /// Names the nodes 0, 1, 2 and so on.
  Network(std::size_t node_count, std::vector<Link> links, Direction direction = Direction::directed,
          Placement placement = {}, Repeats repeats = Repeats::merge);

  std::size_t node_count() const { return first_sender_.size() - 1; }
  /// A two-way link counts twice.
  std::size_t link_count() const { return senders_.size(); }
  Direction direction() const { return direction_; }
  const Placement& placement() const { return placement_; }

  /// Networks made from this one keep it.
  const Origin& origin() const;
  void set_origin(Origin origin);

  /// The nodes that `node` hears, in rising order, and each once for every link.
  std::span<const NodeId> senders(NodeId node) const {
    return {senders_.data() + first_sender_[node], in_degree(node)};
  }
  std::size_t in_degree(NodeId node) const { return first_sender_[node + 1] - first_sender_[node]; }
  bool has_link(Link link) const;
  /// Ordered by sender, then receiver.
  std::vector<Link> links() const;

  /// Networks made from this one treat repeats likewise.
  Repeats repeats() const { return repeats_; }
  bool has_parallel_links() const { return most_parallel_ > 1; }
  /// How many links run this way.
  std::uint32_t multiplicity(Link link) const;
  /// The greatest multiplicity, and at least 1.
  std::uint32_t most_parallel() const { return most_parallel_; }
  /// With parallel links merged. It lives as long as this network is unchanged.
  const Network& simple() const { return simple_ ? *simple_ : *this; }

  std::string name(NodeId node) const;
  std::vector<std::string> names() const;
  std::optional<NodeId> find(std::string_view name) const;

  /// The same nodes, with these links instead.
  Network with_links(std::vector<Link> links, Direction direction) const;
  /// The same nodes and links, in other places.
  Network with_placement(Placement placement) &&;
  /// Every link turned round, so that `senders` lists a node's receivers.
  Network reversed() const;

 private:
  friend class NameTable;
  void index_links(std::size_t node_count, std::vector<Link> links);
  void tidy_senders();
  void update_simple();

  std::shared_ptr<const NameTable> names_;  // Null for numbered nodes.
  std::shared_ptr<const Origin> origin_;
  std::vector<std::uint32_t> first_sender_;
  std::vector<NodeId> senders_;
  Direction direction_ = Direction::directed;
  Placement placement_;
  Repeats repeats_ = Repeats::merge;
  std::uint32_t most_parallel_ = 1;
  std::shared_ptr<const Network> simple_;  // Null without parallel links.
};

/// Each pair of placed nodes at most `radius` apart, once. Decimal coordinates that are exactly
/// `radius` apart count, whichever way they were rounded.
std::vector<Link> pairs_within(const Placement& placement, double radius);

/// Every link, with a two-way link once, as the network's constructor takes them.
std::vector<Link> listed_links(const Network& network);

struct Components {
  std::size_t weak = 0;
  std::size_t strong = 0;
  /// The strong components that hear no other.
  std::vector<std::vector<NodeId>> sources;
};

Components components(const Network& network);

}  // namespace iabc
