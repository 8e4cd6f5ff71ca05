#include "files/read/draft/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/support/words.hpp"

namespace iabc::reading {

std::string node_count_objection(std::uint64_t count, std::size_t file_bytes) {
  if (count > max_nodes)
    return fmt::format("{} are more than the limit of {}", counted(count, "node"), grouped_digits(max_nodes));
  if (count <= most_unlisted_nodes + file_bytes) return "";
  return fmt::format(
      "{} are more than a file of this size may announce; the limit is {} more nodes than bytes",
      counted(count, "node"), grouped_digits(most_unlisted_nodes));
}

Draft Draft::fresh() const {
  return {text_, options_, timed_ ? std::make_shared<TimedRows>() : nullptr, format_};
}

void Draft::name_format(std::string_view format) {
  if (format_.empty()) format_ = format;
  inner_format_ = format;
}

// Each of several tables may say the same.
void Draft::assume(const std::string& assumption) {
  std::string text = spell(assumption, Spelling::flags);
  if (std::ranges::count(assumptions_, text) == 0) assumptions_.push_back(std::move(text));
}

void Draft::note(const std::string& note) {
  std::string text = spell(note, options_.spelling);
  if (std::ranges::count(notes_, text) == 0) notes_.push_back(std::move(text));
}

void Draft::refuse_bounds(std::string_view subject, std::size_t line) const {
  if (needs_weights())
    text_->fail(line, fmt::format("{} has no weights to compare with {}", subject, bound()));
}

void Draft::warn(const std::string& assumption) {
  note(assumption);
  assume(assumption);
}

NodeId Draft::declare_node(std::size_t offset, std::optional<std::string_view> id) {
  if (!id || id->empty()) text_->fail_at(offset, "this node has no id");
  const std::size_t before = node_count();
  const NodeId declared = ids_.add(*id);
  trust_names();
  if (declared < before) text_->fail_at(offset, "the id " + quote(*id) + " belongs to an earlier node");
  return declared;
}

NodeId Draft::declared_node(std::size_t offset, std::optional<std::string_view> id) const {
  if (!id || id->empty()) text_->fail_at(offset, "this link needs a source and a target");
  const auto found = find(*id);
  if (!found) text_->fail_at(offset, "this link names " + quote(*id) + ", which is not among the nodes");
  return *found;
}

void Draft::number_nodes(std::uint64_t count, std::size_t line, std::uint32_t first) {
  if (const std::string objection = node_count_objection(count, text_->content.size()); !objection.empty())
    text_->fail(line, objection);
  for (std::uint64_t number = first; number < first + count; ++number) node(std::to_string(number));
}

void Draft::honour_node_count(std::uint64_t count, std::size_t line, const std::string& claim) {
  const std::size_t named = node_count();
  if (count == named) return;
  const std::uint32_t first = find("0") ? 0 : 1;
  bool numbered = count > named;
  for (NodeId each = 0; numbered && each < named; ++each)
    numbered = decimal_name(id(each)).value_or(first + count) < first + count;
  const std::string counts = fmt::format("{} counts {}, and the links name {}", claim, counted(count, "node"),
                                         grouped_digits(named));
  if (!numbered) return warn(counts + "; only those named were read");
  number_nodes(count, line, first);
  warn(counts + "; the others were added without links");
}

void Draft::label(NodeId node, std::string_view label) {
  if (labels_.size() <= node) labels_.resize(node + std::size_t{1});
  labels_[node] = label;
}

void Draft::place(NodeId node, const PositionFields& fields) {
  const Coordinates kind = fields.coordinates();
  if (kind == Coordinates::none) return;
  has_only_degrees_ &= fields.are_named_as_degrees();
  Coordinates& shared = placement_.coordinates;
  if (shared == Coordinates::none) shared = kind;
  if (shared != kind)
    shared =
        shared == Coordinates::space || kind == Coordinates::space ? Coordinates::space : Coordinates::plane;
  if (placement_.positions.size() <= node)
    placement_.positions.resize(node + std::size_t{1}, {std::numeric_limits<double>::quiet_NaN(), 0, 0});
  placement_.positions[node] = fields.position();
}

void Draft::link(NodeId from, NodeId to, Way way, const LinkState& state) {
  // Costs are written as -1 where there is no link, and that would pass for the cheapest of all.
  if (state.weight == -1 && options_.max_weight && !options_.min_weight)
    return link(from, to, way, Fate::unreachable);
  if (timed_ && (from == to || state.fate != Fate::kept)) timed_->add_mark();
  if (from == to) {
    ++self_loops_;
    return;
  }
  any_unstated_ |= way == Way::unstated;
  if (way == Way::unstated && options_.direction == Direction::undirected) way = Way::two_way;
  if (options_.transpose) std::swap(from, to);
  const bool two_way = way == Way::two_way;
  // A row that delivers nothing counts towards its link's mean, unless it has a snapshot of its own.
  if (state.ratio ? state.fate == Fate::kept || (state.fate == Fate::dead && state.ratio == 0 && !timed_)
                  : state.fate == Fate::kept && options_.min_weight)
    ratios_.add({from, to}, two_way, state.ratio.value_or(state.weight), state.ratio.has_value());
  if (state.fate != Fate::kept) return leave_out(state.fate);
  if (timed_) {
    // Enough for the direction, and for the counts in a question.
    constexpr std::size_t most_kept = 70'000;
    if ((two_way ? two_way_ : one_way_).size() < most_kept) keep({from, to}, two_way);
    return timed_->add_link({from, to}, two_way, state.weight);
  }
  if (!needs_weights()) return keep({from, to}, two_way);
  weighted_.push_back({{from, to}, two_way, state.weight});
}

void Draft::link_by_entry(NodeId from, NodeId to, Way way, double entry) {
  // A Laplacian's are negative.
  const double count = entries_count_links() && from != to ? std::abs(entry) : 1;
  if (count != std::floor(count) || count > most_links_in_entry)
    text_->fail(0,
                fmt::format("with {}, an entry is a number of links up to {}, and that for {} and {} is {}",
                            option::parallel(), most_links_in_entry, quote(id(from)), quote(id(to)), entry));
  for (int made = 0; made < static_cast<int>(count); ++made) link(from, to, way, entry);
}

void Draft::keep(Link link, bool two_way) { (two_way ? two_way_ : one_way_).push_back(link); }

bool Draft::links_every_pair() const {
  std::vector<Link> pairs;
  for (const std::vector<Link>* links : {&one_way_, &two_way_}) {
    for (const auto [from, to] : *links) pairs.push_back({std::min(from, to), std::max(from, to)});
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return 2 * pairs.size() == node_count() * (node_count() - 1);
}

}  // namespace iabc::reading
