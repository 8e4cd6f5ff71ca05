#include "iabc/network.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/network/name_table.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

void require_all_placed(const Placement& placement, std::size_t node_count) {
  if (placement.positions.size() != (placement.coordinates == Coordinates::none ? 0 : node_count))
    throw InputError("a placement needs one position for each node");
}

}  // namespace

Network::Network(std::size_t node_count, std::vector<Link> links, Direction direction, Placement placement,
                 Repeats repeats)
    : direction_(direction), placement_(std::move(placement)), repeats_(repeats) {
  if (node_count > max_nodes) throw InputError("more than the limit of " + counted(max_nodes, "node"));
  require_all_placed(placement_, node_count);
  index_links(node_count, std::move(links));
  tidy_senders();
  update_simple();
}

Network::Network(const std::vector<std::string>& names, std::vector<Link> links, Direction direction,
                 Placement placement, Repeats repeats)
    : Network(names.size(), std::move(links), direction, std::move(placement), repeats) {
  auto table = std::make_shared<NameTable>();
  for (std::size_t node = 0; node < names.size(); ++node) {
    if (table->add(names[node]) != node) throw InputError("two nodes are named " + quote(names[node]));
  }
  names_ = std::move(table);
  update_simple();
}

void Network::index_links(std::size_t node_count, std::vector<Link> links) {
  const bool two_way = direction_ == Direction::undirected;
  if (links.size() * (two_way ? 2 : 1) > max_links) {
    throw InputError("more than the limit of " + counted(max_links, "link"));
  }
  first_sender_.assign(node_count + 1, 0);
  for (const Link link : links) {
    if (link.from >= node_count || link.to >= node_count) throw InputError("a link names no node");
    ++first_sender_[link.to];
    if (two_way) ++first_sender_[link.from];
  }
  std::partial_sum(first_sender_.begin(), first_sender_.end(), first_sender_.begin());
  senders_.resize(first_sender_.back());
  // Filling backwards keeps sorted input sorted. Large networks scatter far beyond the cache, so fetch ahead.
  constexpr std::size_t ahead = 16;
  for (std::size_t index = links.size(); index-- > 0;) {
    if (index >= 2 * ahead) {
      __builtin_prefetch(&first_sender_[links[index - 2 * ahead].to]);
      __builtin_prefetch(senders_.data() + first_sender_[links[index - ahead].to]);
    }
    const Link link = links[index];
    senders_[--first_sender_[link.to]] = link.from;
    if (two_way) senders_[--first_sender_[link.from]] = link.to;
  }
  links = std::vector<Link>();
}

void Network::tidy_senders() {
  const bool keeps = repeats_ == Repeats::keep;
  std::uint32_t kept = 0;
  most_parallel_ = 1;
  for (NodeId node = 0; node < node_count(); ++node) {
    const auto begin = senders_.begin() + first_sender_[node];
    const auto end = senders_.begin() + first_sender_[node + 1];
    if (!std::is_sorted(begin, end)) std::sort(begin, end);
    first_sender_[node] = kept;
    NodeId previous = node;
    std::uint32_t run = 0;
    for (auto sender = begin; sender != end; ++sender) {
      if (*sender == node || (*sender == previous && !keeps)) continue;
      run = *sender == previous ? run + 1 : 1;
      most_parallel_ = std::max(most_parallel_, run);
      senders_[kept++] = previous = *sender;
    }
  }
  first_sender_.back() = kept;
  senders_.resize(kept);
  if (kept < senders_.capacity() / 4 * 3) senders_.shrink_to_fit();
}

void Network::update_simple() {
  if (!has_parallel_links()) return;
  simple_.reset();
  Network merged = *this;
  merged.repeats_ = Repeats::merge;
  merged.tidy_senders();
  simple_ = std::make_shared<const Network>(std::move(merged));
}

void Network::set_origin(Origin origin) {
  origin_ = std::make_shared<const Origin>(std::move(origin));
  update_simple();
}

const Origin& Network::origin() const {
  static const Origin unknown;
  return origin_ ? *origin_ : unknown;
}

bool Network::has_link(Link link) const {
  if (link.to >= node_count()) return false;
  const auto heard = senders(link.to);
  return std::binary_search(heard.begin(), heard.end(), link.from);
}

std::uint32_t Network::multiplicity(Link link) const {
  if (link.to >= node_count()) return 0;
  return static_cast<std::uint32_t>(std::ranges::equal_range(senders(link.to), link.from).size());
}

std::vector<Link> Network::links() const {
  const Network receivers = reversed();
  std::vector<Link> all;
  all.reserve(link_count());
  for (NodeId from = 0; from < node_count(); ++from) {
    for (const NodeId to : receivers.senders(from)) all.push_back({from, to});
  }
  return all;
}

std::string Network::name(NodeId node) const {
  return names_ ? std::string((*names_)[node]) : std::to_string(node);
}

std::vector<std::string> Network::names() const {
  std::vector<std::string> all;
  all.reserve(node_count());
  for (NodeId node = 0; node < node_count(); ++node) all.push_back(name(node));
  return all;
}

std::optional<NodeId> Network::find(std::string_view name) const {
  if (names_) return names_->find(name);
  const auto number = decimal_name(name);
  return number && *number < node_count() ? number : std::nullopt;
}

Network Network::with_links(std::vector<Link> links, Direction direction) const {
  Network changed(node_count(), std::move(links), direction, placement_, repeats_);
  changed.names_ = names_;
  changed.origin_ = origin_;
  changed.update_simple();
  return changed;
}

Network Network::with_placement(Placement placement) && {
  require_all_placed(placement, node_count());
  placement_ = std::move(placement);
  update_simple();
  return std::move(*this);
}

Network Network::reversed() const {
  if (direction_ == Direction::undirected) return *this;
  std::vector<Link> turned;
  turned.reserve(link_count());
  for (NodeId to = 0; to < node_count(); ++to) {
    for (const NodeId from : senders(to)) turned.push_back({to, from});
  }
  return with_links(std::move(turned), direction_);
}

std::vector<Link> listed_links(const Network& network) {
  std::vector<Link> links;
  for (NodeId to = 0; to < network.node_count(); ++to) {
    for (const NodeId from : network.senders(to)) {
      if (from < to || network.direction() == Direction::directed) links.push_back({from, to});
    }
  }
  return links;
}

}  // namespace iabc
