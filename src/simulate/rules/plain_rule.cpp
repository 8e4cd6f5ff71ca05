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

namespace iabc::simulation {

namespace {

/// Above this trim, heaps are quicker.
constexpr std::size_t most_sieved = 32;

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
    const auto place = link_place(network_, lies[index].link, lies[index].number);
    if (!place) refuse_fault(network_, lies[index], "does not exist");
    if (std::exchange(last, place) == place)
      refuse_fault(network_, lies[index], "has two faults in one round");
    // Deliveries already have what became of all but the lies.
    if (deliveries_ != nullptr && !tells_a_value(lies[index])) continue;
    room_[*place] =
        static_cast<Real>(tells_a_value(lies[index]) ? lies[index].value.value_or(0) : std::nan(""));
  }
}

// The rule's list of values to drop, less the trusted ones. Among equal values the untrusted go on it first.
template <class Real>
Real PlainRule<Real>::average_with_trust(NodeId node, Real own) {
  const auto senders = network_.senders(node);
  const std::span values(room_.data(), senders.size());
  std::ranges::replace_if(values, std::not_fn(protocol::is_finite<Real>), own);
  ranks_.resize(values.size());
  std::iota(ranks_.begin(), ranks_.end(), 0);
  std::span unlisted(ranks_);
  for (const Real sign : {Real{1}, Real{-1}}) {
    const auto listed = unlisted.first(std::min<std::size_t>(rule_.trim(faults_), unlisted.size()));
    std::ranges::partial_sort(unlisted, unlisted.begin() + std::ssize(listed), {}, [&](std::size_t link) {
      return std::tuple(sign * values[link], trust_->has(senders[link]), link);
    });
    for (const std::size_t link : listed) {
      if (rule_.trimming == Trimming::beyond_own && sign * values[link] >= sign * own) break;
      if (!trust_->has(senders[link])) values[link] = static_cast<Real>(std::nan(""));
      unlisted = unlisted.subspan(1);
    }
  }
  const auto dropped = std::ranges::remove_if(values, std::not_fn(protocol::is_finite<Real>));
  return protocol::trim_and_average(Trimming::nothing, own, values.data(), values.size() - dropped.size(), 0,
                                    room_.data() + values.size());
}

template <class Real>
void PlainRule<Real>::update_whole(NodeId node, const Real* states, std::span<const Fault> lies, Real* next) {
  const std::size_t degree = network_.in_degree(node);
  rows_.resize((degree + 2) * width_);
  for (std::size_t column = 0; column < width_; ++column) {
    receive(node, column, states, lies);
    const double own = rows_[column] = states[node * width_ + column];
    for (std::size_t link = 0; link < degree; ++link)
      rows_[(link + 1) * width_ + column] = protocol::is_finite(room_[link]) ? room_[link] : own;
  }
  const std::span rows(rows_);
  rule_.update({network_, node, faults_, rows.first(width_), rows.subspan(width_, degree * width_)},
               rows.last(width_));
  std::ranges::copy(rows.last(width_), next + node * width_);
}

template <class Real>
void PlainRule<Real>::update(NodeId node, std::size_t first, std::size_t end, const Real* states,
                             std::span<const Fault> lies, Real* next) {
  if (!rule_.has_kernel()) return update_whole(node, states, lies, next);
  const std::size_t degree = network_.in_degree(node);
  const std::size_t trim = std::min<std::size_t>(rule_.trim(faults_), degree);
  for (std::size_t column = first; column < end; ++column) {
    receive(node, column, states, lies);
    const Real own = states[node * width_ + column];
    Real& result = next[node * width_ + column];
    if (trust_ != nullptr && trust_->has_any(network_.senders(node))) {
      result = average_with_trust(node, own);
      continue;
    }
    if (trim > most_sieved)
      result = trim_by_heaps<Real>(rule_.trimming, own, {room_.data(), degree}, trim, room_.data() + degree);
    if (trim <= most_sieved || !protocol::is_finite(result))
      result = protocol::trim_and_average(rule_.trimming, own, room_.data(), degree, faults_,
                                          room_.data() + degree);
  }
}

template <class Real>
void PlainRule<Real>::order(std::vector<Fault>& faults) const {
  const auto before = [](const Fault& a, const Fault& b) {
    return std::tie(a.link.to, a.link.from, a.number) < std::tie(b.link.to, b.link.from, b.number);
  };
  if (width_ == 1) return std::sort(faults.begin(), faults.end(), before);
  std::ranges::stable_sort(faults, before);
  for (std::size_t first = 0; first < faults.size(); first += width_) {
    if (first + width_ > faults.size() || before(faults[first], faults[first + width_ - 1]))
      throw InputError("a faulty link needs a value for each of " + counted(width_, "coordinate"));
  }
}

template <class Real>
void PlainRule<Real>::apply(std::vector<Fault>& faults, const Real* states, Real* next) {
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

template class PlainRule<float>;
template class PlainRule<double>;

}  // namespace iabc::simulation
