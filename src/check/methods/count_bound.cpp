#include "check/methods/count_bound.hpp"

#include <bit>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

namespace iabc::solver {
namespace {

constexpr std::int64_t full_weight = 1024;
constexpr std::int64_t unavailable = std::int64_t{1} << 60U;

// Tuned on random regular graphs and random digraphs.
constexpr float softness = 1.6F;
constexpr float stride = 1.25F;
constexpr float overload_bias = -0.35F;
constexpr float learning_rate = 0.2F;
constexpr float least_urgency = 0.02F;
/// Rows with this share of the greatest weight get all of it.
constexpr float saturation = 0.45F;

}  // namespace

CountBound::CountBound(const Graph& graph, const Question& question, Assignment& assignment)
    : graph_(graph),
      question_(question),
      assignment_(assignment),
      weights_{std::vector<float>(graph.size(), 0.5F), std::vector<float>(graph.size(), 0.5F)},
      senders_(graph.size() + std::size_t{1}),
      place_(graph.size()),
      lean_(graph.size()),
      relief_odds_{std::vector<float>(graph.size()), std::vector<float>(graph.size())},
      burden_(graph.size()),
      reluctant_(graph.size() + std::size_t{1}),
      removal_weights_(question.relief == Relief::local_removal ? graph.size() : 0, 0.25F) {}

bool CountBound::tighten() {
  gather();
  verdicts_.clear();
  if (question_.relief == Relief::local_removal) return tighten_locally() && apply_verdicts();
  may_lose_ = assignment_.losses_left() > 0;
  spends_nodes_ = !assignment_.links_are_final();
  // Tuning takes weight off a member once it expects relief for it. Yet members that need relief in different
  // places add up, so those also get a bound of their own.
  const auto is_costly = [&](const Row& row) { return assignment_.excess(row.side, row.node) > 0; };
  if (spends_nodes_ && std::ranges::any_of(rows_, is_costly) &&
      !draw_verdicts(find_slack([&](const Row& row) { return is_costly(row) ? 1.0F : 0; })))
    return false;
  // In dense networks, equal weights often beat its guess too.
  if (spends_nodes_ && find_slack([](const Row&) { return 1.0F; }) < 0) return false;
  tune();
  float heaviest = 1e-3F;
  for (const Row& row : rows_) heaviest = std::max(heaviest, weights_[row.side][row.node]);
  const std::int64_t slack = find_slack(
      [&](const Row& row) { return std::min(weights_[row.side][row.node] / (saturation * heaviest), 1.0F); });
  if (spends_nodes_) learn_relief_odds();
  return draw_verdicts(slack) && apply_verdicts();
}

bool CountBound::apply_verdicts() {
  return std::ranges::all_of(
      verdicts_, [&](const auto& verdict) { return assignment_.narrow(verdict.first, verdict.second); });
}

bool CountBound::draw_verdicts(std::int64_t slack) {
  if (slack < 0) return false;
  rule_out_roles(slack);
  // A paid sender would be worth more than its price to a new member that hears it twice.
  if (spends_nodes_ && graph_.network().has_parallel_links()) return true;
  for (const int side : sides) probe(side, slack);
  return true;
}

void CountBound::gather() {
  for (const Sender& sender : senders()) place_[sender.node] = 0;
  rows_.clear();
  std::uint32_t count = 0;
  std::uint32_t end = 0;
  std::size_t visited = 0;
  for (const int side : sides) {
    const Roles helper = role::harmless(side);
    for (const NodeId member : assignment_.members(side)) {
      const auto heard = graph_.senders(member);
      if (links_.size() < end + heard.size()) links_.resize(2 * (end + heard.size()));
      if (unshared_.size() < heard.size()) unshared_.resize(heard.size());
      Row row{member, side, -question_.threshold, end, 0, 0};
      std::uint32_t unshared = 0;
      // Every slot is written and only the wanted ones kept, which avoids unpredictable branches.
      for (const NodeId sender : heard) {
        const Roles roles = assignment_.roles(sender);
        const auto undecided = static_cast<std::uint32_t>((roles & (roles - 1)) != 0);
        const auto shared = static_cast<std::uint32_t>((roles & role::either_side) == role::either_side);
        const std::uint32_t fresh = undecided & static_cast<std::uint32_t>(place_[sender] == 0);
        row.settled_excess +=
            static_cast<int>((1 - undecided) & static_cast<std::uint32_t>((roles & helper) == 0));
        senders_[count].node = sender;
        count += fresh;
        links_[end] = unshared_[unshared] = (place_[sender] += fresh * count) - 1;
        end += shared;
        unshared += undecided - shared;
      }
      row.shared_end = end;
      for (std::uint32_t index = 0; index < unshared; ++index) links_[end++] = unshared_[index];
      row.end = end;
      if (row.begin == row.end) weights_[side][member] = row.settled_excess > 0 ? 1 : 0;
      if (row.begin < row.end || row.settled_excess > 0) rows_.push_back(row);
      visited += heard.size();
    }
  }
  sender_count_ = count;
  assignment_.add_work(visited + std::size_t{4} * end + std::size_t{8} * count);
}

float CountBound::expected_relief(const Row& row) const {
  float relief = 0;
  for (std::uint32_t link = row.begin; link < row.end; ++link) {
    const NodeId sender = senders_[links_[link]].node;
    const float lean = std::clamp(lean_[links_[link]], -softness, softness) / (2 * softness);
    const float against =
        link < row.shared_end
            ? 0.5F + (row.side == 0 ? -lean : lean)
            : static_cast<float>(Assignment::counts_against(row.side, assignment_.roles(sender)));
    relief += against * relief_odds_[row.side][sender];
  }
  return relief;
}

// One pass of coordinate ascent on a smoothed bound: each shared sender leans towards the side that pulls
// harder, and a member gains weight while its expected links from outside exceed the threshold.
void CountBound::tune() {
  std::fill_n(lean_.begin(), sender_count_, 0.0F);
  const auto pull = [&](const Row& row, float weight) {
    const float signed_weight = row.side == 0 ? weight : -weight;
    for (std::uint32_t link = row.begin; link < row.shared_end; ++link) lean_[links_[link]] += signed_weight;
  };
  for (const Row& row : rows_) pull(row, weights_[row.side][row.node]);
  for (const Row& row : rows_) {
    float lean = 0;
    for (std::uint32_t link = row.begin; link < row.shared_end; ++link)
      lean += std::min(std::max(lean_[links_[link]], -softness), softness);
    const auto shared = static_cast<float>(row.shared_end - row.begin);
    const float overload = static_cast<float>(assignment_.excess(row.side, row.node)) + overload_bias +
                           shared / 2 + (row.side == 0 ? -lean : lean) / (2 * softness) -
                           (spends_nodes_ ? expected_relief(row) : 0);
    float& weight = weights_[row.side][row.node];
    const float tuned = std::clamp(weight + stride * 2 * softness * overload / (shared + 0.5F), 0.0F, 1.0F);
    if (tuned != weight) pull(row, tuned - weight);
    weight = tuned;
  }
}

inline std::int64_t CountBound::cheapest(const Sender& sender, Roles among) const {
  const Roles roles = sender.roles & among;
  // Arithmetic instead of branches: which roles are left is as good as random.
  const auto unless = [&](Roles wanted) {
    return unavailable * static_cast<std::int64_t>((roles & wanted) == 0);
  };
  const auto [left, right] = sender.pull;
  const std::int64_t unpaid =
      std::min({left + right + unless(role::centre), right + unless(role::left), left + unless(role::right)});
  if (!spends_nodes_) return unpaid;
  const std::int64_t alive =
      std::min(unpaid, relief_price_ + std::min({right + unless(role::exempt_left),
                                                 left + unless(role::exempt_right), unless(role::removed)}));
  return may_lose_ ? std::min(alive, loss_price_ + unless(role::lost)) : alive;
}

// The least at which no more than `most` senders want one of the roles.
void CountBound::set_price(Roles roles, int most, std::int64_t& price) {
  price = 0;
  savings_.clear();
  for (const Sender& sender : senders()) {
    const std::int64_t saving = cheapest(sender, role::except(roles)) - cheapest(sender, roles);
    if (saving > 0) savings_.push_back(saving);
  }
  if (std::ssize(savings_) <= most) return;
  std::ranges::nth_element(savings_, savings_.begin() + most, std::greater<>());
  price = savings_[most];
}

// Returns what the budget and the losses are worth at those prices. One link costs a full weight.
std::int64_t CountBound::price_paid_roles() {
  const bool pays_nodes = question_.relief != Relief::links;
  relief_price_ = loss_price_ = 0;
  // Each price depends on the other, and a death is worth at least what a paid role is.
  if (pays_nodes && may_lose_) {
    loss_price_ = unavailable;
    set_price(role::paid, assignment_.budget_left() + assignment_.losses_left() / 2, relief_price_);
    set_price(role::lost, assignment_.losses_left(), loss_price_);
  }
  if (pays_nodes) set_price(role::paid, assignment_.budget_left(), relief_price_);
  if (may_lose_) set_price(role::lost, assignment_.losses_left(), loss_price_);
  return (pays_nodes ? relief_price_ * assignment_.budget_left() : full_weight * question_.budget) +
         loss_price_ * assignment_.losses_left();
}

// Follows where the bound spends nodes, so that tuning can expect it there.
void CountBound::learn_relief_odds() {
  const std::int64_t price = may_lose_ ? loss_price_ : relief_price_;
  const int most = may_lose_ ? assignment_.losses_left() : assignment_.budget_left();
  const auto above = std::ranges::count_if(savings_, [&](std::int64_t saving) { return saving > price; });
  const auto tied = std::ranges::count(savings_, price);
  const float tied_odds = tied == 0 ? 0 : static_cast<float>(most - above) / static_cast<float>(tied);
  for (const Sender& sender : senders()) {
    const std::int64_t unpaid = cheapest(sender, role::either_side | role::centre);
    for (const int side : sides) {
      const bool takes_role = cheapest(sender, role::paid_helper(side) | role::lost) == sender.cost;
      const float odds = takes_role ? (unpaid > sender.cost ? 1 : tied_odds) : 0;
      relief_odds_[side][sender.node] += learning_rate * (odds - relief_odds_[side][sender.node]);
    }
  }
}

template <class Share>
std::int64_t CountBound::find_slack(Share share_of) {
  for (Sender& sender : std::span(senders_).first(sender_count_))
    sender = {sender.node, assignment_.roles(sender.node), {}, {}, 0};
  std::int64_t bound = 0;
  for (const Row& row : rows_) {
    const float share = share_of(row);
    const auto weight = std::min(full_weight, static_cast<std::int64_t>(share * full_weight));
    const float urgency = share + least_urgency;
    bound += weight * row.settled_excess;
    for (std::uint32_t link = row.begin; link < row.end; ++link) {
      senders_[links_[link]].pull[row.side] += weight;
      senders_[links_[link]].urgency_for[row.side] += urgency;
    }
  }
  const std::int64_t allowance = price_paid_roles();
  for (Sender& sender : std::span(senders_).first(sender_count_))
    bound += sender.cost = cheapest(sender, role::any);
  return allowance - bound;
}

void CountBound::rule_out_roles(std::int64_t slack) {
  for (const Sender& sender : senders()) {
    if (sender.pull[0] + sender.pull[1] + relief_price_ + loss_price_ <= slack + sender.cost) continue;
    const std::int64_t limit = sender.cost + slack;
    Roles keep = sender.roles;
    for (Roles rest = sender.roles; rest != 0; rest &= rest - 1) {
      const auto single = static_cast<Roles>(rest & -rest);
      if (cheapest(sender, single) > limit) keep &= ~single;
    }
    // A node left with only the two exempt roles would be paid for before it helps either side, and
    // Assignment
    // does not account for that. The same goes for a paid role and death.
    if (std::popcount(static_cast<Roles>(keep & (role::paid | role::lost))) > 1) {
      if ((sender.roles & role::centre) == 0)
        throw std::logic_error("a node with two paid roles has lost the centre");
      keep |= role::centre;
    }
    if (keep != sender.roles) verdicts_.emplace_back(sender.node, keep);
  }
}

// A new member adds a row, and each of its senders then costs the lesser of the row's weight and the loss
// from changing to a role that helps it. Where paid roles have a price, a row of at most that weight leaves
// it as it is. Otherwise the price rises by the row's weight.
void CountBound::probe(int side, std::int64_t slack) {
  const Roles member = role::member(side);
  const int paid_left = question_.relief == Relief::links ? 0 : assignment_.budget_left();
  const std::int64_t price =
      may_lose_ ? (paid_left > 0 ? std::min(relief_price_, loss_price_) : loss_price_) : relief_price_;
  const bool priced = price > 0;
  const Roles helping = priced ? role::harmless(side) : member;
  const std::int64_t weight = priced ? std::min(full_weight, price) : full_weight;
  std::int64_t* const burden = burden_.data();
  std::size_t reluctant = 0;
  for (const Sender& sender : senders()) {
    // The excess has the full weight of those that cannot be members.
    const bool open = (sender.roles & member) != 0;
    const std::int64_t loss = std::min(cheapest(sender, helping) - sender.cost, weight) - (open ? 0 : weight);
    burden[sender.node] += open ? cheapest(sender, member) - sender.cost : 0;
    reluctant_[reluctant] = {sender.node, loss};
    reluctant += static_cast<std::size_t>(loss != 0);
  }
  std::size_t visited = 0;
  for (const auto& [node, loss] : std::span(reluctant_).first(reluctant)) {
    for (const NodeId receiver : graph_.distinct_receivers(node)) burden[receiver] += loss;
    visited += graph_.receivers(node).size();
  }
  assignment_.add_work(visited);
  const int allowed = priced ? 0 : paid_left + assignment_.losses_left();
  const auto judge = [&](NodeId node) {
    const std::int64_t rise =
        std::exchange(burden[node], 0) + weight * (assignment_.excess(side, node) - allowed);
    const Roles roles = assignment_.roles(node);
    const int open = static_cast<int>((roles & member) != 0) & static_cast<int>(roles != member);
    if (rise * open > slack) verdicts_.emplace_back(node, role::except(member));
  };
  if (priced || graph_.size() <= 2 * visited) {
    for (NodeId node = 0, size = graph_.size(); node < size; ++node) judge(node);
    return;
  }

  for (const auto& [node, loss] : std::span(reluctant_).first(reluctant)) {
    judge(node);
    for (const NodeId receiver : graph_.receivers(node)) judge(receiver);
  }
}

}  // namespace iabc::solver
