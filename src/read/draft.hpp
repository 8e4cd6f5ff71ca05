// Collects what a reader finds, and applies the rules that all formats share: direction, weights,
// labels, self-loops and repeats.
#pragma once

#include <array>
#include <optional>

#include "iabc/formats.hpp"
#include "network/name_table.hpp"
#include "text/text.hpp"

namespace iabc::reading {

/// What the file says about a link's direction.
enum class Way { unstated, one_way, two_way };

/// The coordinates among a node's attributes, under the names that programs give them.
class PositionFields {
 public:
  enum class Axis { x, y, z, longitude, latitude };
  static std::optional<Axis> axis_named(std::string_view key);

  void set(Axis axis, double value);
  /// Ignores attributes that are not coordinates.
  void offer(std::string_view key, std::string_view value);
  Coordinates coordinates() const;
  Position position() const;

 private:
  std::array<std::optional<double>, 5> values_;
};

class Draft {
 public:
  Draft(const Text& text, const ReadOptions& options) : text_(text), options_(options) {}

  const Text& text() const { return text_; }
  const ReadOptions& options() const { return options_; }

  std::size_t node_count() const { return ids_.size(); }
  NodeId node(std::string_view id) { return ids_.add(id); }
  std::optional<NodeId> find(std::string_view id) const { return ids_.find(id); }
  /// For formats that list their nodes: each once, and every link between two of them.
  NodeId declare_node(std::size_t offset, std::optional<std::string_view> id);
  NodeId declared_node(std::size_t offset, std::optional<std::string_view> id) const;
  /// Adds the nodes "1" to "count". A count past the limit is refused before any memory is taken.
  void number_nodes(std::uint64_t count, std::size_t line);
  void label(NodeId node, std::string_view label);
  void place(NodeId node, const PositionFields& fields);

  /// Whether links are filtered, so that each needs a weight.
  bool needs_weights() const { return options_.min_weight.has_value(); }
  /// Whether this attribute is the one that links are filtered by.
  bool is_weight_key(std::string_view key) const;
  /// The value of that attribute, which must be a number.
  double weight_at(std::size_t offset, std::optional<std::string_view> value) const;
  void link(NodeId from, NodeId to, Way way, double weight = 1);
  /// The direction of the file as a whole, which counts even if it has no links.
  void declare(Way way) { declared_ = way; }

  void assume(std::string assumption) { assumptions_.push_back(std::move(assumption)); }
  void note(std::string note) { notes_.push_back(std::move(note)); }

  LoadedNetwork finish(std::string format) &&;

 private:
  struct Weighted {
    Link link;
    Way way;
    double weight;
  };

  void keep(Link link, Way way);
  void filter_by_weight();
  void link_by_radius();
  void apply_labels();

  const Text& text_;
  const ReadOptions& options_;
  NameTable ids_;
  std::vector<std::string> labels_;
  Placement placement_;
  std::vector<Link> one_way_;
  std::vector<Link> two_way_;
  std::vector<Weighted> weighted_;
  Way declared_ = Way::unstated;
  bool any_unstated_ = false;
  std::size_t self_loops_ = 0;
  std::vector<std::string> assumptions_;
  std::vector<std::string> notes_;
};

}  // namespace iabc::reading
