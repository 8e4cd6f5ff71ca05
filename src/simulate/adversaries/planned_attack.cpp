#include <algorithm>
#include <cmath>
#include <memory>

#include "simulate/adversaries/misses.hpp"
#include "simulate/adversaries/push.hpp"
#include "simulate/rules/plain_rule.hpp"

namespace iabc::simulation {
namespace {

/// For so many, choosing a lie takes far longer than looking at the clock.
constexpr std::size_t many_listeners = 50;

class PlannedAttack {
 public:
  PlannedAttack(const RunOptions& options, Rule rule, Worths worths)
      : model_(options.model),
        rule_(rule),
        budget_(options.faults),
        miss_(options.miss),
        faulty_nodes_(options.faulty_nodes),
        worths_(std::make_shared<const Worths>(std::move(worths))) {}

  void operator()(const RoundView& view, std::vector<Fault>& faults) {
    const Scene scene{
        view.network,          nullptr,   model_, entry_of(rule_), budget_, budget_, faulty_nodes_,
        range_of(view.states), view.seed, {},     nullptr,         nullptr, miss_};
    const std::vector<double>& worths = (*worths_)[std::min<std::size_t>(view.round, worths_->size()) - 1];
    has_faulty_nodes(model_) ? push_by_nodes(scene, worths, view, faults)
                             : push_by_links(scene, worths, view, faults);
    if (miss_ == 0) return;
    PlainRule<double>({view.network, scene.rule, budget_}, 1).order(faults);
    add_misses(
        scene, view, false, 0, [&](NodeId node) { return worths[node] > 0; }, faults);
  }

 private:
  void push_by_nodes(const Scene& scene, const std::vector<double>& worths, const RoundView& view,
                     std::vector<Fault>& faults) {
    told_.assign(view.states.begin(), view.states.end());
    for (const NodeId liar : faulty_nodes_) {
      listeners_.clear();
      for (NodeId node = 0; node < worths.size(); ++node) {
        if (view.network.has_link({liar, node})) listeners_.push_back(node);
      }
      if (broadcasts(model_)) choose_broadcast(scene, liar, worths);
      if (listeners_.size() > many_listeners) view.heed_stop();
      for (const NodeId node : listeners_)
        faults.push_back(
            {{liar, node}, broadcasts(model_) ? told_[liar] : far_lie(scene.inputs, worths[node] > 0)});
    }
  }

  void push_by_links(const Scene& scene, const std::vector<double>& worths, const RoundView& view,
                     std::vector<Fault>& faults) {
    Pusher pusher(scene);
    pushes_.resize(worths.size());
    for (NodeId node = 0; node < worths.size(); ++node) {
      pusher.measure(pushes_[node], node, worths[node] > 0, view);
      pushes_[node].spent = static_cast<std::uint32_t>(pushes_[node].reach.size() - 1);
    }
    if (pools_links(model_)) share_out(worths);
    for (const Push& push : pushes_) pusher.carry_out(push, view, faults);
  }

  /// A knapsack over the nodes.
  void share_out(const std::vector<double>& worths) {
    const std::size_t width = std::size_t{budget_} + 1;
    std::vector<double> best(width);
    spending_.assign(pushes_.size() * width, 0);
    for (const Push& push : pushes_) {
      for (std::uint32_t total = budget_; total > 0; --total) {
        for (std::uint32_t spent = 1; spent <= std::min(total, push.spent); ++spent) {
          const double gain =
              best[total - spent] + std::abs(worths[push.node]) * (push.reach[spent] - push.reach[0]);
          if (!(gain > best[total])) continue;
          best[total] = gain;
          spending_[push.node * width + total] = spent;
        }
      }
    }
    std::uint32_t left = budget_;
    for (std::size_t node = pushes_.size(); node-- > 0;)
      left -= pushes_[node].spent = spending_[node * width + left];
  }

  /// The best of the two far lies, and of the own values of the listeners that matter most.
  void choose_broadcast(const Scene& scene, NodeId liar, const std::vector<double>& worths) {
    constexpr std::size_t most_mirrored = 4;
    std::ranges::stable_sort(listeners_, std::greater<>(),
                             [&](NodeId node) { return std::abs(worths[node]); });
    std::vector<double> lies{far_lie(scene.inputs, false), far_lie(scene.inputs, true)};
    for (std::size_t index = 0; index < std::min(listeners_.size(), most_mirrored); ++index)
      lies.push_back(told_[listeners_[index]]);
    std::vector<double> gains;
    for (const double lie : lies) {
      told_[liar] = lie;
      double& gain = gains.emplace_back();
      for (const NodeId node : listeners_) {
        received_.clear();
        for (const NodeId sender : scene.network.senders(node)) received_.push_back(told_[sender]);
        scratch_.resize(2 * received_.size());
        gain += worths[node] * (protocol::update(rule_, told_[node], received_.data(), received_.size(),
                                                 budget_, scratch_.data()) -
                                told_[node]);
      }
    }
    told_[liar] = lies[std::ranges::max_element(gains) - gains.begin()];
  }

  Model model_;
  Rule rule_;
  std::uint32_t budget_;
  std::uint32_t miss_;
  std::vector<NodeId> faulty_nodes_;
  std::shared_ptr<const Worths> worths_;
  std::vector<Push> pushes_;
  std::vector<std::uint32_t> spending_;
  /// What each node tells all its listeners.
  std::vector<double> told_;
  std::vector<NodeId> listeners_;
  std::vector<double> received_;
  std::vector<double> scratch_;
};

}  // namespace

Adversary planned_attack(const RunOptions& options, Rule rule, Worths worths) {
  return PlannedAttack(options, rule, std::move(worths));
}

}  // namespace iabc::simulation
