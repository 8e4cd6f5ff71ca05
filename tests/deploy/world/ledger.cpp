#include "tests/deploy/world/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace iabc::testing {
namespace {

double distance_between(const NodeValue& first, const NodeValue& second) {
  double largest = 0;
  for (std::size_t column = 0; column < std::min(first.size(), second.size()); ++column)
    largest = std::max(largest, std::abs(first[column] - second[column]));
  return largest;
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  periods += other.periods;
  all_settled += other.all_settled;
  all_confirmed += other.all_confirmed;
  confirmed_in_a_split += other.confirmed_in_a_split;
  confirmed_results += other.confirmed_results;
  waits += other.waits;
  shut_out += other.shut_out;
  return *this;
}

std::size_t owner_of(const std::vector<runtime::Configuration>& configurations, std::uint32_t id) {
  return std::ranges::upper_bound(configurations, id, {}, &runtime::Configuration::id) -
         configurations.begin() - 1;
}

void Ledger::fail(std::uint64_t period, const std::string& what) const {
  throw BrokenPromise(fmt::format("seed {}, period {}: {}", seed_, period, what));
}

void Ledger::began(std::size_t node, std::uint64_t period, const NodeValue& input) {
  Page& page = pages_[period];
  page.was_played_twice |= !page.players.try_emplace(node).second;
  if (page.low.empty()) page.low = page.high = input;
  for (std::size_t column = 0; column < input.size(); ++column) {
    page.low[column] = std::min(page.low[column], input[column]);
    page.high[column] = std::max(page.high[column], input[column]);
  }
}

double Ledger::middle_of(std::uint64_t period) const {
  const auto page = pages_.find(period);
  return page == pages_.end() || page->second.low.empty() ? 0
                                                          : (page->second.low[0] + page->second.high[0]) / 2;
}

void Ledger::holds(std::size_t node, std::uint64_t period, const NodeValue& value) const {
  const Page& page = pages_.at(period);
  for (std::size_t column = 0; column < value.size(); ++column) {
    if (page.low.empty() || !(value[column] >= page.low[column] && value[column] <= page.high[column]))
      fail(period, fmt::format("node {} holds {}, which is outside the honest inputs", node, value[column]));
  }
}

void Ledger::ended(std::size_t node, const NodeResult& result) {
  holds(node, result.period, result.value);
  if (result.confirmed == true && result.settled != true)
    fail(result.period, "a node is confirmed but not settled");
  const runtime::Allowances& allowed = configurations_[node].allowances;
  if (!passing_ && result.excused.size() > allowed.miss + allowed.lose)
    fail(result.period, "a node excuses too many senders");
  if ((result.cause == protocol::Cause::none) != (result.settled == true))
    fail(result.period, "a result has a cause although it is settled, or none although it is not");
  if (!passing_ || !passing_->contains(node)) pages_.at(result.period).players[node] = result;
}

double Ledger::spread_of(const Page& page,
                         const std::function<bool(std::size_t, const NodeResult&)>& counts) {
  double spread = 0;
  for (const auto& [node, result] : page.players) {
    for (const auto& [other, others] : page.players) {
      if (result && others && counts(node, *result) && counts(other, *others))
        spread = std::max(spread, distance_between(result->value, others->value));
    }
  }
  return spread;
}

std::size_t Ledger::node_of_sender(std::size_t receiver, const std::string& name) const {
  return owner_of(configurations_,
                  std::ranges::find(configurations_[receiver].senders, name, &runtime::Peer::name)->id);
}

void Ledger::check_settled(std::uint64_t period, const Page& page) const {
  const runtime::Configuration& common = configurations_[0];
  std::set<std::size_t> taken_for_dead;
  for (const auto& [node, result] : page.players) {
    if (!result || result->settled != true) return;
    for (std::size_t index = 0; common.allowances.lose > 0 && index < result->excused.size(); ++index)
      taken_for_dead.insert(node_of_sender(node, result->excused[index]));
  }
  const double spread =
      spread_of(page, [&](std::size_t node, const NodeResult&) { return !taken_for_dead.contains(node); });
  if (taken_for_dead.size() <= common.allowances.lose &&
      !(spread < static_cast<double>(configurations_.size() - 1) * common.epsilon.value()))
    fail(period, fmt::format("all nodes settled at a spread of {}", spread));
}

void Ledger::check_cause(std::uint64_t period, const Page& page, std::size_t node,
                         const NodeResult& result) const {
  const auto may_be_far = [&](const runtime::Peer& sender) {
    const auto found = page.players.find(owner_of(configurations_, sender.id));
    return found != page.players.end() &&
           (!found->second ||
            distance_between(found->second->value, result.value) >= configurations_[node].epsilon);
  };
  if (result.cause == protocol::Cause::disagrees &&
      std::ranges::none_of(configurations_[node].senders, may_be_far))
    fail(period, fmt::format("node {} says that it disagrees, and no honest sender is far from it", node));
}

Tally Ledger::close(std::uint64_t periods, std::size_t live) const {
  const double epsilon = configurations_[0].epsilon.value();
  Tally tally{periods};
  for (const auto& [period, page] : pages_) {
    if (page.was_played_twice) continue;
    std::size_t settled = 0;
    std::size_t confirmed = 0;
    for (const auto& [node, result] : page.players) {
      if (!result) continue;
      if (!passing_) check_cause(period, page, node, *result);
      settled += result->settled == true ? 1 : 0;
      confirmed += result->confirmed == true ? 1 : 0;
    }
    const double apart =
        spread_of(page, [](std::size_t, const NodeResult& result) { return result.confirmed == true; });
    if (!(apart < epsilon)) fail(period, fmt::format("two confirmed nodes are {} apart", apart));
    if (!passing_) check_settled(period, page);
    if (period > periods) continue;
    tally.all_settled += settled == live ? 1 : 0;
    tally.all_confirmed += confirmed == live ? 1 : 0;
    tally.confirmed_results += confirmed;
    tally.confirmed_in_a_split +=
        confirmed > 0 && spread_of(page, [](std::size_t, const NodeResult&) { return true; }) >= epsilon ? 1
                                                                                                         : 0;
  }
  return tally;
}

}  // namespace iabc::testing
