#include "read/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "network/geometry.hpp"
#include "support/words.hpp"

namespace iabc::reading {
namespace {

constexpr Position unknown_position{std::numeric_limits<double>::quiet_NaN(), 0, 0};

bool has_two_way_pair(const Network& network) {
  for (NodeId node = 0; node < network.node_count(); ++node) {
    for (const NodeId sender : network.senders(node)) {
      if (sender > node) break;
      if (network.has_link({node, sender})) return true;
    }
  }
  return false;
}

}  // namespace

NodeId Draft::declare_node(std::size_t offset, std::optional<std::string_view> id) {
  if (!id || id->empty()) text_.fail_at(offset, "this node has no id");
  const std::size_t before = node_count();
  const NodeId declared = node(*id);
  if (declared < before) text_.fail_at(offset, "the id " + quote(*id) + " belongs to an earlier node");
  return declared;
}

NodeId Draft::declared_node(std::size_t offset, std::optional<std::string_view> id) const {
  if (!id || id->empty()) text_.fail_at(offset, "this link needs a source and a target");
  const auto found = find(*id);
  if (!found) text_.fail_at(offset, "this link names " + quote(*id) + ", which is not among the nodes");
  return *found;
}

void Draft::number_nodes(std::uint64_t count, std::size_t line) {
  if (count > max_nodes) {
    text_.fail(line, fmt::format("{} are more than the limit of {}", counted(count, "node"),
                                 grouped_digits(max_nodes)));
  }
  for (std::uint64_t number = 1; number <= count; ++number) node(std::to_string(number));
}

void Draft::label(NodeId node, std::string_view label) {
  if (labels_.size() <= node) labels_.resize(node + std::size_t{1});
  labels_[node] = label;
}

void Draft::place(NodeId node, const PositionFields& fields) {
  const Coordinates kind = fields.coordinates();
  if (kind == Coordinates::none) return;
  Coordinates& shared = placement_.coordinates;
  if (shared == Coordinates::none) shared = kind;
  if (shared != kind)
    shared =
        shared == Coordinates::space || kind == Coordinates::space ? Coordinates::space : Coordinates::plane;
  if (placement_.positions.size() <= node)
    placement_.positions.resize(node + std::size_t{1}, unknown_position);
  placement_.positions[node] = fields.position();
}

bool Draft::is_weight_key(std::string_view key) const {
  return needs_weights() &&
         lower_case(key) == lower_case(options_.weight.empty() ? "weight" : options_.weight);
}

double Draft::weight_at(std::size_t offset, std::optional<std::string_view> value) const {
  if (!needs_weights()) return 1;
  const std::string name = quote(options_.weight.empty() ? "weight" : options_.weight);
  if (!value) text_.fail_at(offset, "this link has no " + name + " to compare with --min-weight");
  const auto weight = parse_number(trimmed(*value));
  if (!weight || !std::isfinite(*weight))
    text_.fail_at(offset, fmt::format("{} is {}, which is not a finite number", name, quote(*value)));
  return *weight;
}

void Draft::link(NodeId from, NodeId to, Way way, double weight) {
  if (from == to) {
    ++self_loops_;
    return;
  }
  any_unstated_ |= way == Way::unstated;
  if (way == Way::unstated && options_.direction == Direction::undirected) way = Way::two_way;
  if (options_.transpose) std::swap(from, to);
  if (!needs_weights()) return keep({from, to}, way);
  weighted_.push_back({way == Way::two_way && from > to ? Link{to, from} : Link{from, to}, way, weight});
}

void Draft::keep(Link link, Way way) { (way == Way::two_way ? two_way_ : one_way_).push_back(link); }

void Draft::filter_by_weight() {
  const auto key = [](const Weighted& row) { return std::pair(row.link, row.way == Way::two_way); };
  std::ranges::stable_sort(weighted_, {}, key);
  const double least = options_.min_weight.value_or(0);
  std::size_t dropped = 0;
  for (auto row = weighted_.begin(); row != weighted_.end();) {
    const auto first = row;
    long double total = 0;
    for (; row != weighted_.end() && key(*row) == key(*first); ++row) total += row->weight;
    // The mean of 0.1 and 0.7 is meant to reach 0.4, though in binary it falls short.
    if (total / static_cast<long double>(row - first) >= least - std::abs(least) * 1e-14) {
      keep(first->link, first->way);
    } else {
      ++dropped;
    }
  }
  weighted_ = {};
  assume(fmt::format("left out {} with a mean weight below {}", counted(dropped, "link"), least));
}

void Draft::link_by_radius() {
  if (!is_complete(placement_))
    text_.fail(0, "--radius needs a position for every node, and this file does not give them");
  if (!one_way_.empty() || !two_way_.empty()) note("--radius replaces the links that the file lists");
  const double radius = options_.radius.value_or(0);
  one_way_.clear();
  two_way_ = pairs_within(placement_, radius);
  declared_ = Way::two_way;
  any_unstated_ = false;
  assume(fmt::format("nodes within {}{} of each other are linked both ways", radius,
                     placement_.coordinates == Coordinates::globe ? " km" : ""));
}

void Draft::apply_labels() {
  if (labels_.empty()) return;
  labels_.resize(node_count());
  NameTable names;
  for (NodeId node = 0; node < labels_.size(); ++node) {
    if (labels_[node].empty() || names.add(labels_[node]) != node) {
      return assume("nodes are named by id, since some labels are missing or repeated");
    }
  }
  ids_ = std::move(names);
  assume("nodes are named by label");
}

LoadedNetwork Draft::finish(std::string format) && {
  if (node_count() == 0) text_.fail(0, "the file lists no nodes");
  if (!text_.encoding_note.empty()) note(text_.encoding_note);
  if (placement_.coordinates != Coordinates::none)
    placement_.positions.resize(node_count(), unknown_position);
  if (needs_weights()) filter_by_weight();
  if (options_.radius) link_by_radius();
  // Programs that must write coordinates write zeros when they have none.
  const auto says_nothing = [](const Position& at) { return !is_known(at) || (at.x == 0 && at.y == 0); };
  if (placement_.coordinates != Coordinates::space &&
      std::ranges::all_of(placement_.positions, says_nothing) && !options_.radius)
    placement_ = {};
  apply_labels();

  const bool all_two_way = one_way_.empty() && (declared_ == Way::two_way || !two_way_.empty());
  const bool undirected = options_.direction ? options_.direction == Direction::undirected : all_two_way;
  if (options_.direction == Direction::undirected) {
    assume("every link runs both ways (--undirected)");
  } else if (all_two_way && options_.direction) {
    note("the file makes its links two-way, and --directed does not change that");
  } else if (!two_way_.empty() && !one_way_.empty()) {
    assume("the file mixes one-way and two-way links");
  } else if (any_unstated_) {
    assume("links run one way, since the file does not say otherwise");
  }
  if (options_.transpose) assume("every link is turned round (--transpose)");

  std::vector<Link> links = std::move(one_way_.empty() ? two_way_ : one_way_);
  links.insert(links.end(), two_way_.begin(), two_way_.end());
  const std::size_t listed = links.size();
  if (!undirected) {
    for (std::size_t index = all_two_way ? 0 : listed - two_way_.size(); index < listed; ++index) {
      links.push_back({links[index].to, links[index].from});
    }
  }
  const std::size_t before_merging = links.size();
  Network network = std::move(ids_).into_network(
      std::move(links), undirected ? Direction::undirected : Direction::directed, std::move(placement_));

  const std::size_t repeats = before_merging - network.link_count() / (undirected ? 2 : 1);
  if (self_loops_ > 0) note("dropped " + counted(self_loops_, "self-loop"));
  if (repeats > 0) note("merged " + counted(repeats, "repeated link"));
  if (any_unstated_ && !options_.direction && network.link_count() > 0 && !has_two_way_pair(network)) {
    note("no link has its reverse; if links run both ways, add --undirected");
  }
  network.set_origin({text_.name, 0, assumptions_});
  return {std::move(network), std::move(format), std::move(assumptions_), std::move(notes_), std::nullopt};
}

}  // namespace iabc::reading
