// The rule of sums. Multiply some members' limits by weights, the budget by a price, and the losses by
// another, and add them all up. Every split meets that one inequality, in which each node costs something
// that depends on its own role alone. If it fails with every node in its cheapest role, the case is refuted.
// Otherwise it has some slack, and a role that costs more than that can be dropped. Sets only shrink within
// an era, so a sum lasts one.
//
// Weights are below 2^16, and a node has one row. So all weighted links together stay below 2^47. Prices are
// below 2^31, which keeps the slack between -2^59 and 2^62.
#pragma once

#include "check/certificate/cases.hpp"

namespace iabc::certificate {

class Sums {
 public:
  static constexpr Number most_weight = 1 << 16, most_price = Number{1} << 31;
  /// The weights of a node's limit on links from outside, and of its limit on removed senders. The budget is
  /// that limit, be it local or not.
  struct Weights {
    Number outside = 0, removals = 0;
  };
  struct Row {
    int node;
    Weights weights;
  };

  Sums(const Problem& problem, Cases& cases)
      : problem_(problem), cases_(cases), shares_(problem.nodes), marks_(problem.nodes) {}

  void weigh(std::span<const Row> rows, Number price, Number loss_price) {
    if (cases_.is_refuted()) return;
    for (const int node : used_) shares_[node] = {}, marks_[node] = 0;
    used_.clear();
    allowed_ = heaviest_ = 0;
    // In a small network, taking every node is quicker than noting those that are heard.
    const bool takes_all = problem_.nodes <= 16 * std::ssize(rows);
    for (int node = 0; takes_all && node < problem_.nodes; ++node) use(node);
    for (const auto& [node, weights] : rows) {
      require(weights.outside == 0 || cases_.has_only(node, left) || cases_.has_only(node, right),
              "a row is not a member's");
      require(weights.removals == 0 || (cases_.roles(node) & (removed | dead)) == 0,
              "a node that may be removed or dead has no limit");
      use(node);
      require(std::exchange(marks_[node], has_row) != has_row, "a node has two rows");
      allowed_ += allowance(node, weights);
      heaviest_ = std::max(heaviest_, weights.outside);
      const std::vector<Heard>& senders = cases_.graph().senders[node];
      const Number weight = weights.outside, toll = weights.removals;
      const int side = cases_.roles(node) == left ? 0 : 1;
      for (const auto [sender, times] : senders) shares_[sender].pull[side] += weight * times;
      for (std::size_t at = 0; toll != 0 && at < senders.size(); ++at)
        shares_[senders[at].node].toll += toll * senders[at].times;
      for (std::size_t at = 0; !takes_all && at < senders.size(); ++at) use(senders[at].node);
    }
    era_ = cases_.era();
    reprice(price, loss_price);
  }

  void reprice(Number price, Number loss_price) {
    if (cases_.is_refuted()) return;
    require(era_ == cases_.era(), "there is no sum in this case");
    // A member's excess link then costs the sum no more than it takes off the budget.
    require(problem_.relief != Problem::links || heaviest_ <= price, "a weight exceeds the price of a link");
    require(problem_.relief != Problem::local || price == 0, "there is no budget to price");
    price_ = price, loss_price_ = loss_price;
    slack_ = allowed_ + price * problem_.budget + loss_price * problem_.losses;
    for (const int node : cases_.spent()) use(node);
    for (const int node : used_) slack_ -= shares_[node].least = cheapest(cases_.roles(node), shares_[node]);
    if (slack_ < 0) cases_.refute();
  }

  /// For the limits that a node would add in the role that is cut.
  void set_own_weights(Weights weights) { own_ = weights; }

  void cut(int node, int roles) {
    if (cases_.is_refuted()) return;
    require(era_ == cases_.era(), "there is no sum in this case");
    for (int rest = roles & cases_.roles(node); rest != 0; rest &= rest - 1)
      require(is_too_costly(node, rest & -rest), "a cut does not follow from the sum");
    cases_.drop(node, roles);
  }

 private:
  struct Share {
    /// The weight of its links into each side's rows, and what being removed adds to that.
    std::array<Number, 2> pull{};
    Number toll = 0;
    /// Its cost in the sum.
    Number least = 0;
  };
  static constexpr int is_used = 1, has_row = 2;
  /// By set and role: more than any cost if the set lacks the role, and otherwise 0.
  static constexpr auto out_of_reach = [] {
    std::array<std::array<Number, 8>, all_roles + 1> table{};
    for (int roles = 0; roles <= all_roles; ++roles) {
      for (int bit = 0; bit < 8; ++bit) table[roles][bit] = Number{(roles >> bit & 1) == 0} << 61;
    }
    return table;
  }();

  void use(int node) {
    if (marks_[node] == 0) used_.push_back(node), marks_[node] = is_used;
  }

  /// No node has more of either than it has links.
  Number allowance(int node, Weights weights) const {
    const Number links = cases_.graph().in[node];
    return weights.outside * std::min(problem_.threshold, links) +
           weights.removals * std::min(problem_.budget, links);
  }

  Number cheapest(int roles, const Share& share) const {
    const auto unless = [roles](unsigned role) { return out_of_reach[roles][std::countr_zero(role)]; };
    const auto [on_left, on_right] = share.pull;
    const Number unpaid =
        std::min({on_right + unless(left), on_left + unless(right), on_left + on_right + unless(centre)});
    if ((roles & (paid | dead)) == 0) return unpaid;
    return std::min({unpaid, price_ + on_right + unless(exempt_left), price_ + on_left + unless(exempt_right),
                     price_ + share.toll + unless(removed), loss_price_ + unless(dead)});
  }

  bool is_too_costly(int node, int role) const {
    Number rise = cheapest(role, shares_[node]) - shares_[node].least;
    if (rise > slack_) return true;
    // In this role the node has limits of its own, which join the sum on the same terms as a row.
    const bool gains_row = role <= right && marks_[node] != has_row &&
                           (problem_.relief != Problem::links || own_.outside <= price_);
    const Weights own{gains_row ? own_.outside : 0, role <= centre ? own_.removals : 0};
    rise -= allowance(node, own);
    for (const auto [sender, times] : cases_.graph().senders[node]) {
      const Share& share = shares_[sender];
      const Number pull = own.outside * times;
      rise +=
          cheapest(cases_.roles(sender),
                   {{share.pull[0] + (role == left ? pull : 0), share.pull[1] + (role == left ? 0 : pull)},
                    share.toll + own.removals * times}) -
          share.least;
    }
    return rise > slack_;
  }

  const Problem& problem_;
  Cases& cases_;
  std::vector<Share> shares_;
  std::vector<int> marks_;
  /// The nodes whose share may be other than 0.
  std::vector<int> used_;
  Number allowed_ = 0, heaviest_ = 0, price_ = 0, loss_price_ = 0, slack_ = 0, era_ = -1;
  Weights own_;
};

}  // namespace iabc::certificate
