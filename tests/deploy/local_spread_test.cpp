// What a node can know, against the definition and on every kind of fault.
#include <gtest/gtest.h>

#include <cmath>

#include "iabc/embedded.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

/// NaN is a silent link.
double local_spread(double own, const std::vector<double>& received, std::uint32_t faults) {
  std::vector<std::uint32_t> senders;
  while (senders.size() < received.size()) senders.push_back(senders.size() + 1);
  protocol::FixedNode<double, 16> node({{}, 0, faults, Rule::trimmed, senders.data(), senders.size()}, own);
  for (const std::uint32_t sender : senders) node.receive({{}, 1, sender, 0, received[sender - 1]});
  return node.assess().local_spread;
}

TEST(LocalSpread, IsTheDistanceThatFFaultsCannotRaise) {
  Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const auto faults = static_cast<std::uint32_t>(random.below(4));
    const double own = random.unit();
    std::vector<double> received(faults + 1 + random.below(10));
    for (double& value : received) value = random.unit();
    const auto [low, high] = std::ranges::minmax(received);
    const std::size_t faulty = random.below(faults + 3);
    for (std::size_t count = 0; count < faulty; ++count)
      received[random.below(received.size())] = std::array{std::nan(""), 1e308, -50.0}.at(random.below(3));
    std::vector<double> distances(received.size());
    std::ranges::transform(received, distances.begin(), [&](double value) {
      return std::isnan(value) ? HUGE_VAL : std::abs(value - own);
    });
    std::ranges::sort(distances, std::greater<>());
    ASSERT_EQ(local_spread(own, received, faults), distances[faults]);
    if (faulty <= faults) {
      ASSERT_LE(distances[faults], std::max(high, own) - std::min(low, own));
    }
  }
}

TEST(LocalSpread, SaysNothingWithFSendersOrFewer) {
  EXPECT_EQ(local_spread(1, {1}, 1), HUGE_VAL);
  EXPECT_EQ(local_spread(1, {}, 1), HUGE_VAL);
  EXPECT_EQ(local_spread(1, {}, 0), 0);
}

/// One round in clusters of states, with dead nodes, and lies that try to hide the gaps.
class HiddenRound {
 public:
  HiddenRound(Random& random, const Network& network, Model model, std::uint32_t faults)
      : network_(network), model_(model), faults_(faults), lying_(network.node_count()), lies_left_(faults) {
    const std::size_t clusters = 2 + random.below(2);
    for (NodeId node = 0; node < network.node_count(); ++node) {
      const auto cluster = static_cast<double>(random.chance(0.8) ? node % 2 : random.below(clusters));
      states_.push_back(random.chance(0.1) ? std::nan("") : cluster + 0.001 * random.unit());
    }
    for (std::uint32_t count = 0; count < faults && (model == Model::node || model == Model::malicious);
         ++count)
      lying_[random.below(lying_.size())] = true;
  }

  /// The spread of the live, honest nodes, and the largest of their local spreads.
  std::pair<double, double> spreads() {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    double largest = 0;
    for (NodeId node = 0; node < states_.size(); ++node) {
      if (lying_[node] || std::isnan(states_[node])) continue;
      low = std::min(low, states_[node]);
      high = std::max(high, states_[node]);
      largest = std::max(largest, local_spread(states_[node], heard_by(node), faults_));
    }
    return {high - low, largest};
  }

 private:
  std::vector<double> heard_by(NodeId node) {
    const double own = states_[node];
    std::vector<double> heard;
    for (const NodeId sender : network_.senders(node))
      heard.push_back(!lying_[sender] ? states_[sender] : (model_ == Model::node ? own : 0.5 * (sender % 3)));
    if (model_ == Model::link_local) lies_left_ = faults_;
    const auto is_far = [&](double value) { return !(std::abs(value - own) < 0.5); };
    while ((model_ == Model::link || model_ == Model::link_local) && lies_left_ > 0 &&
           std::ranges::count_if(heard, is_far) > std::ptrdiff_t{faults_}) {
      *std::ranges::find_if(heard, is_far) = own;
      --lies_left_;
    }
    return heard;
  }

  const Network& network_;
  Model model_;
  std::uint32_t faults_;
  std::vector<double> states_;
  std::vector<bool> lying_;
  std::uint32_t lies_left_;
};

TEST(LocalSpread, SomeNodeSeesEverySplitOfANetworkThatPasses) {
  Random random(2);
  for (const Model model : counted_models) {
    std::size_t tested = 0;
    std::size_t hidden_in_failing = 0;
    for (int trial = 0; trial < 1000; ++trial) {
      const Network network = varied_network(random, 3, 8);
      const auto faults = static_cast<std::uint32_t>(random.below(3));
      const bool passes = Oracle(network).holds(model, static_cast<int>(faults));
      const double factor =
          (model == Model::malicious ? 2.0 : 1.0) * static_cast<double>(network.node_count() - 1);
      for (int round = 0; round < 30; ++round) {
        const auto [spread, largest] = HiddenRound(random, network, model, faults).spreads();
        ASSERT_TRUE(!passes || spread <= factor * largest * (1 + 1e-12))
            << to_string(model) << " " << describe(network);
        tested += passes && faults > 0 && std::isfinite(largest) ? 1 : 0;
        hidden_in_failing += spread > factor * largest * (1 + 1e-12) && faults > 0 ? 1 : 0;
      }
    }
    EXPECT_GT(tested, 500U) << to_string(model);
    EXPECT_GT(hidden_in_failing, 20U) << to_string(model);
  }
}

}  // namespace
}  // namespace iabc::testing
