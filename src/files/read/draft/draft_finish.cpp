// From a draft to a network.
#include <fmt/format.h>

#include <algorithm>

#include "core/support/unicode.hpp"
#include "core/support/words.hpp"
#include "files/read/draft/draft.hpp"
#include "files/read/draft/formats.hpp"
#include "iabc/error.hpp"

namespace iabc::reading {
namespace {

/// Whether some link has its reverse, or some link lacks it.
bool has_link_whose_reverse(const Network& network, bool exists) {
  for (NodeId node = 0; node < network.node_count(); ++node) {
    for (const NodeId sender : network.senders(node)) {
      if (exists && sender > node) break;
      if (network.has_link({node, sender}) == exists) return true;
    }
  }
  return false;
}

}  // namespace

void Draft::account_for_links_left_out() {
  const auto links = [&](Fate fate) { return left_out_.at(static_cast<std::size_t>(fate)); };
  for (const auto& [fate, why] : {std::pair(Fate::dead, "with a delivery ratio of 0 or out of service"),
                                  {Fate::unreachable, "with a cost that is infinite or -1"},
                                  {Fate::closed, "whose status is closed"}}) {
    if (links(fate) > 0) warn(fmt::format("left out {} {}", counted(links(fate), "link"), why));
  }
  if (options_.where.empty()) return;
  sieve().require_conditions_met(*text_);
  if (!options_.radius)
    assume(fmt::format("left out {} by {}", counted(links(Fate::unwanted), "link"),
                       where_mentions(options_.where)));
}

void Draft::filter_by_weight() {
  const WeightBounds bounds{options_.min_weight, options_.max_weight,
                            weighs_by_liveness_ || is_liveness_name(weight_name(options_))};
  if (timed_) {
    timed_->bounds = bounds;
    return assume("a snapshot leaves out the links whose mean weight in it is " + bounds.beyond());
  }
  const std::size_t dropped = keep_links_within(
      bounds, weighted_,
      options_.parallel && listing_ != Listing::without_repeats ? Repeats::keep : Repeats::merge);
  for (const WeightedLink& within : weighted_) keep(within.link, within.two_way);
  weighted_ = {};
  assume(fmt::format("left out {} with a mean weight {}", counted(dropped, "link"), bounds.beyond()));
}

void Draft::refuse_missing_name() {
  const std::optional<std::string_view> name = missing_name_among(ids_);
  if (!name) return;
  if (trusts_names_ || !may_ask() || has_awkward_names(ids_))
    return warn(quote(*name) + " is a node, though it looks like a missing value");
  const std::string way_out = format_named(inner_format_) == nullptr
                                  ? ""
                                  : ", or add " + option::format(inner_format_) + " if it is a name";
  text_->fail(
      line_with_word(*text_, *name),
      fmt::format("{} stands where a node should, and looks like a missing value; correct or remove it{}",
                  quote(*name), way_out));
}

std::optional<Doubt> Draft::doubt() const {
  if (!options_.phases && !trusts_names_) {
    if (auto found = doubt_about_phases(ids_, expects_phases_, text_, inner_format_)) return found;
  }
  return sieve_ && !options_.radius ? sieve_->doubt() : std::nullopt;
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

void Draft::warn_of_similar_names() {
  NameTable forms;
  std::vector<NodeId> owners;
  std::size_t twins = 0;
  std::string example;
  const auto may_change = [](char letter) {
    return (letter >= 'A' && letter <= 'Z') || static_cast<unsigned char>(letter) >= 0x80;
  };
  for (NodeId node = 0; node < node_count(); ++node) {
    if (std::ranges::none_of(ids_[node], may_change)) continue;
    const std::string form = folded(ids_[node]);
    if (form == ids_[node]) continue;
    const NodeId place = forms.add(form);
    if (place == owners.size()) owners.push_back(ids_.find(form).value_or(node));
    if (owners[place] != node && ++twins == 1)
      example = quote(ids_[owners[place]]) + " and " + quote(ids_[node]);
  }
  if (twins == 0) return;
  warn(fmt::format("{} are different nodes, though their names differ only in case or Unicode form{}",
                   example, twins > 1 ? "; so are " + counted(twins - 1, "more pair") : ""));
}

void Draft::state_direction(bool all_two_way) {
  if (options_.direction == Direction::undirected) {
    assume("every link runs both ways (" + option::undirected() + ")");
  } else if (all_two_way && options_.direction) {
    warn("the file makes its links two-way, and " + option::directed() + " does not change that");
  } else if (!two_way_.empty() && !one_way_.empty()) {
    assume("the file mixes one-way and two-way links");
  } else if (any_unstated_) {
    assume("links run one way, since the file does not say otherwise");
  }
  if (options_.transpose) assume("every link is turned round (" + option::transpose() + ")");
}

void Draft::settle_repeats(bool undirected) {
  std::size_t paired = undirected ? pair_up_reverses(one_way_) : 0;
  if (declared_ != Way::two_way || listing_ != Listing::as_declared) paired += pair_up_reverses(two_way_);
  if (listing_ == Listing::without_repeats) {
    for (std::vector<Link>* links : {&one_way_, &two_way_}) {
      std::ranges::sort(*links);
      links->erase(std::unique(links->begin(), links->end()), links->end());
    }
    return assume("the file's kind of graph has no parallel links, so only added ones can be (" +
                  option::parallel() + ")");
  }
  assume("repeated links are links of their own, and fail independently (" + option::parallel() + ")");
  if (paired == 0) return;
  const std::string text = "a two-way link that is listed from both ends counts once";
  paired == one_way_.size() + two_way_.size() ? assume(text)
                                              : warn(text + "; list parallel links from the same end");
}

Network Draft::index() {
  if (node_count() == 0) text_->fail(0, "the file lists no nodes");
  if (!text_->encoding_note.empty()) warn(text_->encoding_note);
  refuse_missing_name();
  account_for_links_left_out();
  if (needs_weights()) filter_by_weight();
  settle_positions();
  if (options_.radius) link_by_radius();
  if (options_.phases) assume("a name such as 14.1.2.3 is a bus and its phases (" + option::phases() + ")");
  sieve_.reset();
  text_.reset();
  apply_labels();
  warn_of_similar_names();

  const bool all_two_way = one_way_.empty() && (declared_ == Way::two_way || !two_way_.empty());
  const bool undirected = options_.direction ? options_.direction == Direction::undirected : all_two_way;
  state_direction(all_two_way);
  if (options_.parallel) settle_repeats(undirected);

  std::vector<Link> links = std::move(one_way_.empty() ? two_way_ : one_way_);
  links.insert(links.end(), two_way_.begin(), two_way_.end());
  const std::size_t listed = links.size();
  if (!undirected) {
    for (std::size_t index = all_two_way ? 0 : listed - two_way_.size(); index < listed; ++index) {
      links.push_back({links[index].to, links[index].from});
    }
  }
  const std::size_t before_merging = links.size();
  Network network =
      std::move(ids_).into_network(std::move(links), undirected ? Direction::undirected : Direction::directed,
                                   std::move(placement_), options_.parallel ? Repeats::keep : Repeats::merge);

  const std::size_t repeats = before_merging - network.link_count() / (undirected ? 2 : 1);
  if (self_loops_ > 0) note("dropped " + counted(self_loops_, "self-loop"));
  if (timed_) {
    timed_->direction_is_assumed = any_unstated_ && !options_.direction;
    return network;
  }
  if (repeats > 0) note(merged_repeats_note(repeats));
  if (any_unstated_ && !options_.direction && network.link_count() > 0 &&
      !has_link_whose_reverse(network, true)) {
    note(no_reverse_note());
  }
  return network;
}

void Draft::settle_direction(const Network& network) {
  if (receiving_kind_.empty() || options_.transpose || !has_link_whose_reverse(network, false)) return;
  if (!may_ask())
    return warn(fmt::format("the rows send, though those of {} normally receive ({})", receiving_kind_,
                            option::transpose()));
  const std::string counts =
      counted(network.node_count(), "node") + ", " + counted(network.link_count(), "link");
  throw InputError(InputError::Parts{
      file_,
      0,
      fmt::format("this looks like {} that is not symmetric, and its rows may send or receive",
                  receiving_kind_),
      {{mentions_in(option::transpose()), "each row lists the nodes that it hears, as is usual: " + counts},
       {mentions_in(option::format(format_named(inner_format_) != nullptr ? inner_format_ : "matrix")),
        "each row lists the nodes that it sends to: " + counts}}});
}

std::vector<Link> Draft::added_links_in(const Network& network) {
  for (Link& link : added_) link = options_.transpose ? Link{link.to, link.from} : link;
  std::ranges::sort(added_);
  std::vector<Link> links;
  for (auto first = added_.begin(); first != added_.end();
       first = std::upper_bound(first, added_.end(), *first)) {
    const Link back{first->to, first->from};
    if (network.direction() == Direction::undirected && back < *first &&
        std::ranges::binary_search(added_, back))
      continue;
    const std::size_t marked = std::ranges::equal_range(added_, *first).size();
    links.insert(links.end(), std::min<std::size_t>(marked, network.multiplicity(*first)), *first);
  }
  return links;
}

Network Draft::preview() && { return index(); }

LoadedNetwork Draft::finish() && {
  Network network = index();
  settle_direction(network);
  network.set_origin({file_, 0, assumptions_, std::nullopt, merges_times_, std::move(ratios_).finish()});
  std::vector<Link> added = added_links_in(network);
  return {std::move(network), std::move(format_), std::move(assumptions_),
          std::move(notes_),  std::nullopt,       std::move(added)};
}

}  // namespace iabc::reading
