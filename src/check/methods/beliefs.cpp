#include "check/methods/beliefs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace iabc::solver {
namespace {

/// Any member may break its condition with these odds, so that a few costly ones do no harm.
constexpr double slip = 1e-3;

/// `chances[k]` is that of k senders outside; one more sender joins.
void add_sender(std::span<double> chances, double inside) {
  for (std::size_t count = chances.size() - 1; count > 0; --count)
    chances[count] = chances[count] * inside + chances[count - 1] * (1 - inside);
  chances[0] *= inside;
}

}  // namespace

Beliefs::Beliefs(const Graph& graph, int threshold, double share, const std::vector<bool>& barred,
                 const std::vector<float>& odds)
    : graph_(graph),
      width_(threshold + 1),
      share_(share),
      odds_(odds.begin(), odds.end()),
      own_(odds_),
      messages_(graph.network().link_count(), 1) {
  std::size_t links = 0;
  for (NodeId node = 0; node < graph.size(); ++node) {
    first_link_.push_back(links);
    links += graph.degree(node);
    if (barred[node]) odds_[node] = 0;
    after_.assign(width_, 0);
    after_[0] = 1;
    for (int sender = 0; sender < graph.degree(node); ++sender) add_sender(after_, share);
    by_chance_.push_back(std::max(std::accumulate(after_.begin(), after_.end(), 0.0), 1e-100));
  }
  keep_size();
}

std::uint64_t Beliefs::pass_cost(const Graph& graph, int threshold) {
  return graph.network().link_count() * (8 + threshold) + 10 * graph.size();
}

// Each message moves halfway, in logarithms, which keeps short cycles from swinging.
void Beliefs::update(NodeId node) {
  const auto senders = graph_.senders(node);
  double* const messages = messages_.data() + first_link_[node];
  inside_.resize(senders.size());
  before_.assign((senders.size() + 1) * width_, 0);
  before_[0] = 1;
  for (std::size_t link = 0; link < senders.size(); ++link) {
    inside_[link] = probability(odds_[senders[link]] / messages[link]);
    const std::span next = std::span(before_).subspan((link + 1) * width_, width_);
    std::copy_n(&before_[link * width_], width_, next.begin());
    add_sender(next, inside_[link]);
  }
  const auto support = [&](double chance) { return chance / by_chance_[node] + slip; };
  const double member = probability(odds_[node] / own_[node]);
  const double own =
      std::sqrt(own_[node] * support(std::accumulate(before_.end() - static_cast<std::ptrdiff_t>(width_),
                                                     before_.end(), 0.0)));
  odds_[node] *= own / own_[node];
  own_[node] = own;
  // Here `after_[k]` is the chance of at most k outside, among the later senders.
  after_.assign(width_, 1);
  for (std::size_t link = senders.size(); link-- > 0;) {
    const double* const before = &before_[link * width_];
    double if_inside = 0;
    double if_outside = 0;
    for (std::size_t count = 0; count < width_; ++count) {
      if_inside += before[count] * after_[width_ - 1 - count];
      if (count + 1 < width_) if_outside += before[count] * after_[width_ - 2 - count];
    }
    const double ratio =
        (1 - member + member * support(if_inside)) / (1 - member + member * support(if_outside));
    const double message = std::sqrt(messages[link] * std::min(ratio, 1 / slip));
    odds_[senders[link]] *= message / messages[link];
    messages[link] = message;
    add_sender(after_, inside_[link]);
  }
}

// Newton's method, on the logarithm of the field.
void Beliefs::keep_size() {
  for (int step = 0; step < 8; ++step) {
    double size = 0;
    double slope = 1e-9;
    for (const double odds : odds_) {
      const double member = probability(odds);
      size += member;
      slope += member * (1 - member);
    }
    const double shortfall = share_ * graph_.size() - size;
    if (std::abs(shortfall) < 0.01 * size) return;
    field_ *= std::exp(std::clamp(shortfall / slope, -3.0, 3.0));
  }
}

double Beliefs::pass() {
  std::vector<double> earlier = odds_;
  for (double& odds : earlier) odds = probability(odds);
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (odds_[node] > 0) update(node);
  }
  keep_size();
  double change = 0;
  for (NodeId node = 0; node < graph_.size(); ++node)
    change = std::max(change, std::abs(probability(odds_[node]) - earlier[node]));
  return change;
}

std::vector<float> Beliefs::log_odds() const {
  std::vector<float> logs;
  logs.reserve(odds_.size());
  for (const double odds : odds_) logs.push_back(odds > 0 ? static_cast<float>(std::log(odds)) : -HUGE_VALF);
  return logs;
}

}  // namespace iabc::solver
