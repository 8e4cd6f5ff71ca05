#include "simulate/rules/plain_rule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/network/parallel.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "simulate/rules/heap_rule.hpp"
#include "simulate/rules/row_kernel.hpp"

namespace iabc::simulation {

namespace {

/// Above this trim, heaps are quicker.
constexpr std::size_t most_sieved = 32;

/// Without the values that are NaN, and their weights.
template <class Real>
Real weighted_mean(Real own, std::span<const Real> values, std::span<const double> weights) {
  double total = own_weight(weights);
  double half_way = 0;
  Range kept{own, own};
  for (std::size_t link = 0; link < values.size(); ++link) {
    if (std::isnan(values[link])) continue;
    total += weights[link];
    half_way += weights[link] * (values[link] / 2.0 - own / 2.0);
    kept = {std::min<double>(kept.low, values[link]), std::max<double>(kept.high, values[link])};
  }
  return total > 0 ? static_cast<Real>(std::clamp(2 * (own / 2.0 + half_way / total), kept.low, kept.high))
                   : own;
}

}  // namespace

void refuse_fault(const Network& network, const Fault& fault, const std::string& cause) {
  throw InputError(fmt::format(
      "{} from {} to {} {}", fault.number == 1 ? "the link" : fmt::format("link {}", fault.number),
      quote(network.name(fault.link.from)), quote(network.name(fault.link.to)), cause));
}

template <class Real>
void PlainRule<Real>::silence(std::span<const NodeId> nodes) {
  if (!nodes.empty()) silent_.resize(network_.node_count());
  for (const NodeId node : nodes) silent_[node] = true;
}

template <class Real>
inline std::size_t PlainRule<Real>::place_of(const Fault& lie, std::optional<std::size_t>& last) const {
  const auto place = link_place(network_, lie.link, lie.number);
  if (!place) refuse_fault(network_, lie, "does not exist");
  if (std::exchange(last, place) == place) refuse_fault(network_, lie, "has two faults in one round");
  return *place;
}

template <class Real>
inline void PlainRule<Real>::receive(NodeId node, std::size_t column, const Real* states,
                                     std::span<const Fault> lies) {
  const auto senders = network_.senders(node);
  watch_.spend(16 * senders.size());
  if (room_.size() < 3 * senders.size()) room_.resize(3 * senders.size());
  for (std::size_t link = 0; link < senders.size(); ++link)
    room_[link] = deliveries_ == nullptr
                      ? states[senders[link] * width_ + column]
                      : static_cast<Real>(deliveries_->table[deliveries_->row(node, link) * width_ + column]);
  for (std::size_t link = 0; !silent_.empty() && link < senders.size(); ++link) {
    if (silent_[senders[link]]) room_[link] = static_cast<Real>(std::nan(""));
  }
  std::optional<std::size_t> last;
  for (std::size_t index = column; index < lies.size(); index += width_) {
    const std::size_t place = place_of(lies[index], last);
    // Deliveries already have what became of all but the lies.
    if (deliveries_ != nullptr && !tells_a_value(lies[index])) continue;
    room_[place] =
        static_cast<Real>(tells_a_value(lies[index]) ? lies[index].value.value_or(0) : std::nan(""));
  }
}

// The rule's list of values to drop, less the trusted ones. Among equal values the untrusted go on it first.
template <class Real>
Real PlainRule<Real>::average_the_kept(NodeId node, Real own) {
  const auto is_trusted = [&](std::size_t link) {
    return trust_ != nullptr && trust_->has(network_.senders(node)[link]);
  };
  const auto senders = network_.senders(node);
  const std::span values(room_.data(), senders.size());
  std::ranges::replace_if(values, std::not_fn(protocol::is_finite<Real>), own);
  ranks_.resize(values.size());
  std::iota(ranks_.begin(), ranks_.end(), 0);
  std::span unlisted(ranks_);
  for (const Real sign : {Real{1}, Real{-1}}) {
    const auto listed =
        unlisted.first(std::min<std::size_t>(rule_.entry().trim(rule_.faults_of(node)), unlisted.size()));
    std::ranges::partial_sort(unlisted, unlisted.begin() + std::ssize(listed), {}, [&](std::size_t link) {
      return std::tuple(sign * values[link], is_trusted(link), link);
    });
    for (const std::size_t link : listed) {
      if (rule_.entry().trimming == Trimming::beyond_own && sign * values[link] >= sign * own) break;
      if (!is_trusted(link)) values[link] = static_cast<Real>(std::nan(""));
      unlisted = unlisted.subspan(1);
    }
  }
  if (rule_.options().weights) {
    weights_.clear();
    rule_.append_weights(node, weights_);
    return weighted_mean<Real>(own, values, weights_);
  }
  const auto dropped = std::ranges::remove_if(values, std::not_fn(protocol::is_finite<Real>));
  return protocol::trim_and_average(Trimming::nothing, own, values.data(), values.size() - dropped.size(), 0,
                                    room_.data() + values.size());
}

template <class Real>
void PlainRule<Real>::add_whole(NodeId node, const Real* states, std::span<const Fault> lies, Real* next) {
  const Real* const own = states + node * width_;
  rows_.clear();
  for (const NodeId sender : network_.senders(node)) {
    const Real* row = states + sender * width_;
    if constexpr (std::is_same_v<Real, double>) {
      if (deliveries_ != nullptr) row = deliveries_->table + deliveries_->row(node, rows_.size()) * width_;
    }
    rows_.push_back(!silent_.empty() && silent_[sender] ? own : row);
  }
  room_.resize(lies.size());
  std::optional<std::size_t> last;
  for (std::size_t first = 0; first < lies.size(); first += width_) {
    const Real*& row = rows_[place_of(lies[first], last)];
    // Deliveries already have what became of all but the lies.
    const Real* const otherwise = deliveries_ != nullptr ? row : own;
    for (std::size_t column = 0; column < width_; ++column) {
      const Fault& lie = lies[first + column];
      room_[first + column] =
          tells_a_value(lie) ? static_cast<Real>(lie.value.value_or(0)) : otherwise[column];
    }
    row = &room_[first];
  }
  const auto fits = [&](const Real* row) { return is_tame(std::span(row, width_)); };
  whole_.add(node, own, rows_, fits(own) && std::ranges::all_of(rows_, fits), next + node * width_);
  if (!rule_.options().batch) whole_.run();
}

template <class Real>
void PlainRule<Real>::update(NodeId node, std::size_t first, std::size_t end, const Real* states,
                             std::span<const Fault> lies, Real* next) {
  if (rule_.is_whole()) return add_whole(node, states, lies, next);
  const std::size_t degree = network_.in_degree(node);
  const Trimming trimming = rule_.entry().trimming;
  const std::size_t trim = std::min<std::size_t>(rule_.entry().trim(rule_.faults_of(node)), degree);
  const bool keeps_by_link =
      rule_.options().weights || (trust_ != nullptr && trust_->has_any(network_.senders(node)));
  for (std::size_t column = first; column < end; ++column) {
    receive(node, column, states, lies);
    const Real own = states[node * width_ + column];
    Real& result = next[node * width_ + column];
    if (keeps_by_link) {
      result = average_the_kept(node, own);
      continue;
    }
    if (trim > most_sieved)
      result = trim_by_heaps<Real>(trimming, own, {room_.data(), degree}, trim, room_.data() + degree);
    if (trim <= most_sieved || !protocol::is_finite(result))
      result = protocol::trim_and_average(trimming, own, room_.data(), degree, trim, room_.data() + degree);
  }
}

template <class Real>
void PlainRule<Real>::order(std::vector<Fault>& faults) const {
  const auto before = [](const Fault& a, const Fault& b) {
    return std::tie(a.link.to, a.link.from, a.number) < std::tie(b.link.to, b.link.from, b.number);
  };
  if (width_ == 1) return std::sort(faults.begin(), faults.end(), before);
  if (!std::ranges::is_sorted(faults, before)) std::ranges::stable_sort(faults, before);
  for (std::size_t first = 0; first < faults.size(); first += width_) {
    if (first + width_ > faults.size() || before(faults[first], faults[first + width_ - 1]))
      throw InputError("a faulty link needs a value for each of " + counted(width_, "coordinate"));
  }
}

template <class Real>
void PlainRule<Real>::apply(std::vector<Fault>& faults, const Real* states, Real* next) {
  if (rule_.options().batch) return apply_to_all(faults, states, next);
  order(faults);
  for (auto first = faults.begin(); first != faults.end();) {
    const NodeId node = first->link.to;
    const auto last =
        std::find_if(first, faults.end(), [&](const Fault& fault) { return fault.link.to != node; });
    if (std::max(node, (last - 1)->link.from) >= network_.node_count())
      throw InputError("a fault names no node");
    update(node, 0, width_, states, {first, last}, next);
    first = last;
  }
}

template <class Real>
void PlainRule<Real>::apply_to_all(std::vector<Fault>& faults, const Real* states, Real* next,
                                   const std::function<bool(NodeId)>& rests) {
  order(faults);
  const auto size = static_cast<NodeId>(network_.node_count());
  if (std::ranges::any_of(
          faults, [&](const Fault& fault) { return std::max(fault.link.from, fault.link.to) >= size; }))
    throw InputError("a fault names no node");
  auto first = faults.begin();
  for (NodeId node = 0; node < size; ++node) {
    const auto last =
        std::find_if(first, faults.end(), [&](const Fault& fault) { return fault.link.to != node; });
    if (rule_.options().batch || !rests || !rests(node)) update(node, 0, width_, states, {first, last}, next);
    first = last;
  }
  whole_.run();
  for (NodeId node = 0; rests && node < size; ++node) {
    if (rests(node)) std::copy_n(states + node * width_, width_, next + node * width_);
  }
}

template class PlainRule<float>;
template class PlainRule<double>;

}  // namespace iabc::simulation
