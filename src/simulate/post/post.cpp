#include "simulate/post/post.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/network/parallel.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "simulate/rules/plain_rule.hpp"

namespace iabc::simulation {
namespace {

std::uint32_t rounds_to_keep(const RunOptions& options, std::size_t values) {
  if (options.window() >= max_state_values / values)
    throw InputError(fmt::format("the states of {} are more than the limit of {}; lower {}",
                                 counted(options.window() + 1, "round"), counted(max_state_values, "value"),
                                 options.lag > options.memory ? option::lag() : option::memory()));
  return static_cast<std::uint32_t>(options.window() + 1);
}

}  // namespace

Post::Post(const RunOptions& options, const LossRates& rates, Lateness lateness,
           std::span<const double> inputs)
    : options_(options),
      rates_(rates),
      lateness_(options.lag > 0 ? lateness : Lateness::never),
      random_(options.seed, 5),
      nodes_(inputs.size() / options.width()),
      rounds_(rounds_to_keep(options, inputs.size())),
      range_(range_of(inputs)) {
  table_.reserve(rounds_ * inputs.size());
  for (std::uint32_t round = 0; round < rounds_; ++round)
    table_.insert(table_.end(), inputs.begin(), inputs.end());
}

void Post::set_chances(std::size_t slot, Link link) {
  const LossRates::Chances chances = rates_.of(link, *heard_);
  chance_to_fail_[slot] = static_cast<std::int32_t>(chances.to_fail * certain);
  if (is_down_.empty()) return;
  chance_to_stay_down_[slot] = static_cast<std::int32_t>(chances.to_stay_down * certain);
  is_down_[slot] = random_.chance(chances.to_be_down) ? -1 : 0;
}

void Post::use_links(const Network& heard, const LaneLayout& layout, const Network& sending) {
  const Network* const before = heard_before_ ? &*heard_before_ : heard_;
  heard_ = &heard;
  layout_ = &layout;
  const std::vector<std::size_t> old_slots = std::exchange(first_slots_, std::vector<std::size_t>(nodes_));
  // Backwards, since the last block may repeat a node.
  for (std::size_t place = layout.nodes.size(); place-- > 0;)
    first_slots_[layout.nodes[place]] =
        layout.blocks[place / LaneLayout::lanes].first_sender + place % LaneLayout::lanes;
  const std::size_t slots = layout.senders.size();
  const Links fresh{std::vector<NodeId>(slots), std::vector<std::int32_t>(options_.memory > 0 ? slots : 0)};
  const Links old = std::exchange(links_, fresh);
  if (options_.memory > 0) old_links_ = fresh;
  const std::vector<std::int32_t> was_down =
      std::exchange(is_down_, std::vector<std::int32_t>(options_.burst ? slots : 0));
  chance_to_stay_down_.assign(is_down_.size(), 0);
  chance_to_fail_.assign(options_.loss.happens() ? slots : 0, 0);
  sent_.assign(slots, fate::none);
  fates_.resize(slots);
  for (NodeId node = 0; node < nodes_; ++node) {
    const auto senders = heard.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place) {
      const Link link{senders[place], node};
      const std::uint32_t number = link_number(senders, place);
      const std::size_t slot = slot_at(node, place);
      if (&sending == &heard || link_place(sending, link, number)) sent_[slot] = 0;
      if (options_.loss.happens()) set_chances(slot, link);
      const auto old_place = before != nullptr ? link_place(*before, link, number) : std::nullopt;
      if (!old_place) continue;
      const std::size_t old_slot = old_slots[node] + *old_place * LaneLayout::lanes;
      links_.rows[slot] = old.rows[old_slot];
      if (options_.memory > 0) links_.keeping[slot] = old.keeping[old_slot];
      if (options_.burst) is_down_[slot] = was_down[old_slot];
    }
  }
  if (options_.network_at) heard_before_ = heard;
}

NodeId Post::row_of(NodeId node, std::uint32_t age) const {
  return static_cast<NodeId>((now_ + rounds_ - age) % rounds_ * nodes_ + node);
}

// A high node then gets the higher of a sender's oldest and newest value, and a low node the lower.
void Post::take_sides(std::span<const double> states, std::size_t coordinate, Range honest) {
  is_high_.resize(nodes_);
  has_fallen_.resize(nodes_);
  const std::size_t width = options_.width();
  const double middle = honest.low / 2 + honest.high / 2;
  const double* const oldest = &table_[row_of(0, options_.lag) * width + coordinate];
  const double* const newest = &states[coordinate];
  for (std::size_t node = 0; node < nodes_; ++node) {
    is_high_[node] = -static_cast<std::int32_t>(newest[node * width] > middle);
    has_fallen_[node] = -static_cast<std::int32_t>(newest[node * width] < oldest[node * width]);
  }
}

void Post::begin_round(std::span<const double> states, std::size_t coordinate, Range honest) {
  now_ = (now_ + 1) % rounds_;
  std::ranges::copy(states, &table_[now_ * states.size()]);
  const Range fresh = range_of(states);
  range_ = {std::min(range_.low, fresh.low), std::max(range_.high, fresh.high)};
  if (lateness_ == Lateness::by_side) take_sides(states, coordinate, honest);
  if (options_.memory > 0) std::swap(links_, old_links_);
  const auto or_null = [](std::vector<std::int32_t>& words) {
    return words.empty() ? nullptr : words.data();
  };
  tally_ =
      sort_messages({*layout_, static_cast<std::int32_t>(nodes_), static_cast<std::int32_t>(rounds_),
                     static_cast<std::int32_t>(now_), static_cast<std::int32_t>(options_.lag),
                     static_cast<std::int32_t>(options_.memory), random_.bits(), lateness_, sent_.data(),
                     is_high_.data(), has_fallen_.data(), or_null(chance_to_fail_),
                     chance_to_stay_down_.data(), or_null(is_down_), old_links_.rows.data(),
                     old_links_.keeping.data(), fates_.data(), links_.rows.data(), links_.keeping.data()});
  deliveries_ = {table_.data(), links_.rows.data(), first_slots_.data()};
}

std::optional<std::size_t> Post::slot_of(const Fault& fault) const {
  if (std::max(fault.link.from, fault.link.to) >= nodes_) throw InputError("a fault names no node");
  const auto place = link_place(*heard_, fault.link, fault.number);
  return place ? std::optional(slot_at(fault.link.to, *place)) : std::nullopt;
}

void Post::take_over(std::span<const Fault> message) {
  const Fault& fault = message[0];
  const std::optional<std::size_t> found = slot_of(fault);
  if (!found || (sent_[*found] != 0 && fault.age == 0)) refuse_fault(*heard_, fault, "does not exist");
  const std::size_t slot = *found;
  tally_.late -= fates_[slot] > 0 ? 1 : 0;
  tally_.lost -= fates_[slot] == fate::lost ? 1 : 0;
  const bool is_late = fault.kind == Fault::Kind::late;
  const bool is_lie = std::ranges::any_of(message, tells_a_value);
  fates_[slot] = is_late || is_lie ? 0 : fate::none;
  const std::int32_t kept = options_.memory > 0 && !is_lie ? old_links_.keeping[slot] : 0;
  links_.rows[slot] = is_late ? row_of(fault.link.from, fault.age)
                              : (kept > 0 ? old_links_.rows[slot] : row_of(fault.link.to, 0));
  if (options_.memory > 0)
    links_.keeping[slot] =
        is_late ? static_cast<std::int32_t>(options_.memory - memory_spent(fault)) : std::max(kept - 1, 0);
}

// A lie that is remembered takes the place of any drop, miss or loss on its link.
void Post::recall_lies() {
  std::erase_if(remembered_lies_, [&](const Fault& lie) {
    const auto slot = slot_of(lie);
    return lie.age == options_.memory || !slot || fates_[*slot] >= 0;
  });
  for (Fault& lie : remembered_lies_) ++lie.age;
  const std::size_t width = options_.width();
  std::vector<Fault> merged;
  std::span<const Fault> old(remembered_lies_);
  const auto key = [](const Fault& fault) {
    return std::tuple(fault.link.to, fault.link.from, fault.number);
  };
  std::ranges::set_union(old, in_use_, std::back_inserter(merged), {}, key, key);
  std::vector<Fault> lies;
  for (std::span rest(merged); !rest.empty(); rest = rest.subspan(width)) {
    if (!std::ranges::any_of(rest.first(width), tells_a_value)) continue;
    const bool is_fresh = fates_[slot_of(rest[0]).value_or(0)] >= 0;
    for (const Fault& lie : rest.first(width))
      lies.emplace_back(lie).age = is_fresh ? memory_spent(lie) : lie.age;
  }
  remembered_lies_ = std::move(lies);
  in_use_ = std::move(merged);
}

std::vector<Fault>& Post::take(std::span<const Fault> faults) {
  in_use_.assign(faults.begin(), faults.end());
  for (; !faults.empty(); faults = faults.subspan(options_.width()))
    take_over(faults.first(options_.width()));
  if (options_.memory > 0) recall_lies();
  return in_use_;
}

void Post::list_timing(std::vector<Fault>& faults) const {
  for (NodeId node = 0; node < nodes_; ++node) {
    const auto senders = heard_->senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place) {
      const std::int32_t fate = fates_[slot_at(node, place)];
      if (fate == 0 || fate == fate::none) continue;
      faults.insert(faults.end(), options_.width(),
                    {{senders[place], node},
                     std::nullopt,
                     link_number(senders, place),
                     fate > 0 ? Fault::Kind::late : Fault::Kind::lost,
                     static_cast<std::uint32_t>(std::max(fate, 0))});
    }
  }
}

}  // namespace iabc::simulation
