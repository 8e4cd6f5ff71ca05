// The transition matrices of Lemma 7, by the three cases of the paper's last appendix.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/network/parallel.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "simulate/rounds/bounds.hpp"
#include "simulate/runs/run.hpp"

namespace iabc {
namespace analysis {
namespace {

using Matrix = std::vector<std::vector<double>>;

struct Message {
  double value;
  NodeId sender;
  bool faulty;
  auto operator<=>(const Message&) const = default;
};

/// The sound messages of one trimmed end.
struct End {
  explicit End(std::span<const Message> messages) {
    for (const Message& message : messages) {
      if (message.faulty) continue;
      senders.push_back(message.sender);
      mean += message.value;
    }
    if (!senders.empty()) mean /= static_cast<long double>(senders.size());
  }
  std::vector<NodeId> senders;
  long double mean = 0;
};

/// Writes a kept value as a mix of the two ends' means.
void spread_over_ends(std::vector<double>& row, double value, double weight, const End& low,
                      const End& high) {
  const long double high_share =
      high.mean > low.mean ? std::clamp((value - low.mean) / (high.mean - low.mean), 0.0L, 1.0L) : 0;
  for (const NodeId sender : low.senders)
    row[sender] += static_cast<double>(weight * (1 - high_share) / low.senders.size());
  for (const NodeId sender : high.senders)
    row[sender] += static_cast<double>(weight * high_share / high.senders.size());
}

void fill_row(std::vector<double>& row, NodeId node, std::span<const Message> sorted, std::size_t faults) {
  row[node] = 1;
  if (sorted.size() <= 2 * faults) return;
  const auto kept = sorted.subspan(faults, sorted.size() - 2 * faults);
  const End low(sorted.first(faults));
  const End high(sorted.last(faults));
  const double weight = row[node] = 1 / static_cast<double>(kept.size() + 1);
  // Case I: each lie that was kept lies between the ends. Case III, with an end wholly faulty, keeps none.
  for (const Message& message : kept) {
    if (message.faulty) {
      spread_over_ends(row, message.value, weight, low, high);
    } else {
      row[message.sender] += weight;
    }
  }
  // Case II: half of a received value stands in for a lie. The own value would not do; it may lie outside the
  // ends.
  if (!low.senders.empty() && !high.senders.empty() && std::ranges::none_of(kept, &Message::faulty)) {
    row[kept[0].sender] -= weight / 2;
    spread_over_ends(row, kept[0].value, weight / 2, low, high);
  }
}

double ergodicity_lambda(const Matrix& matrix) {
  double least_overlap = 1;
  for (std::size_t first = 0; first < matrix.size() && least_overlap > 0; ++first) {
    for (std::size_t second = 0; second < first; ++second) {
      least_overlap =
          std::min(least_overlap, std::transform_reduce(matrix[first].begin(), matrix[first].end(),
                                                        matrix[second].begin(), 0.0, std::plus<>(),
                                                        [](double a, double b) { return std::min(a, b); }));
    }
  }
  return 1 - least_overlap;
}

double ergodicity_delta(const Matrix& matrix) {
  double widest = 0;
  for (std::size_t column = 0; column < matrix.size(); ++column) {
    const auto [low, high] =
        std::ranges::minmax_element(matrix, {}, [&](const auto& row) { return row[column]; });
    widest = std::max(widest, (*high)[column] - (*low)[column]);
  }
  return widest;
}

Matrix times(const Matrix& sparse, const Matrix& dense) {
  Matrix product(sparse.size(), std::vector<double>(sparse.size()));
  for (std::size_t row = 0; row < sparse.size(); ++row) {
    for (std::size_t middle = 0; middle < sparse.size(); ++middle) {
      const double weight = sparse[row][middle];
      for (std::size_t column = 0; weight != 0 && column < sparse.size(); ++column)
        product[row][column] += weight * dense[middle][column];
    }
  }
  return product;
}

class MatrixBuilder {
 public:
  MatrixBuilder(const Network& network, std::uint32_t faults, MatricesResult& result)
      : network_(network), faults_(faults), result_(result) {}

  void add_round(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults) {
    if (round > 0) {
      const std::size_t size = states.size();
      TransitionStep& step = result_.steps.emplace_back(
          TransitionStep{Matrix(size, std::vector<double>(size)), 1, 1, true, true, true});
      for (NodeId node = 0; node < size; ++node) {
        const std::vector<Message> messages = sorted_messages(round, node, faults);
        fill_row(step.matrix[node], node, messages, faults_);
        check_row(step, node, messages, states[node]);
      }
      product_ = round == 1 ? step.matrix : times(step.matrix, product_);
      step.lambda = ergodicity_lambda(step.matrix);
      step.delta = ergodicity_delta(product_);
    }
    before_.assign(states.begin(), states.end());
  }

 private:
  std::vector<Message> sorted_messages(std::uint64_t round, NodeId node,
                                       std::span<const Fault> faults) const {
    const auto own_faults =
        std::ranges::equal_range(faults, node, {}, [](const Fault& fault) { return fault.link.to; });
    if (own_faults.size() > faults_) {
      throw InputError(fmt::format("in round {}, more than {} enter node {}, and then Lemma 7 has no matrix",
                                   round, counted(faults_, "faulty link"), quote(network_.name(node))));
    }
    std::vector<Message> messages;
    const auto senders = network_.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place) {
      const NodeId sender = senders[place];
      const auto fault = std::ranges::find_if(own_faults, [&](const Fault& each) {
        return each.link.from == sender && each.number == link_number(senders, place);
      });
      const double value = fault == own_faults.end() ? before_[sender] : fault->value.value_or(before_[node]);
      messages.push_back({std::isfinite(value) ? value : before_[node], sender, fault != own_faults.end()});
    }
    std::sort(messages.begin(), messages.end());
    return messages;
  }

  /// From the finished row alone, whichever case built it.
  void check_row(TransitionStep& step, NodeId node, const std::vector<Message>& messages,
                 double state) const {
    const std::vector<double>& row = step.matrix[node];
    long double mixed = 0;
    double magnitude = std::numeric_limits<double>::min();
    for (std::size_t column = 0; column < row.size(); ++column) {
      mixed += static_cast<long double>(row[column]) * before_[column];
      magnitude = std::max(magnitude, std::abs(before_[column]));
    }
    const auto removed = std::ranges::count_if(messages, [&](const Message& message) {
      return !message.faulty && row[message.sender] < result_.beta;
    });
    step.row_stochastic &=
        std::ranges::min(row) >= 0 && std::abs(std::accumulate(row.begin(), row.end(), 0.0) - 1) < 1e-12;
    step.reproduces_states &= std::abs(mixed - state) <= 1e-12 * magnitude;
    step.at_least_beta &= row[node] >= result_.beta && removed <= faults_;
  }

  const Network& network_;
  std::uint32_t faults_;
  MatricesResult& result_;
  std::vector<double> before_;
  Matrix product_;
};

}  // namespace
}  // namespace analysis

MatricesResult transition_matrices(const Network& network, const RunOptions& options) {
  if (options.rule.value_or(Rule::trimmed) != Rule::trimmed || !has_plain_rule(options) ||
      has_faulty_nodes(options.model)) {
    throw InputError(
        "the paper's matrices describe the trimmed rule under faulty links, and no other rule or model");
  }
  if (options.dimensions > 0 || options.network_at)
    throw InputError("the paper's matrices are for single values on a network that does not change");
  if (!simulation::Roster(network, options).is_full())
    throw InputError("the paper's matrices know of neither leaders nor dead nodes");
  if (!options.is_in_lock_step() || !options.trusted.empty())
    throw InputError(
        "the paper's matrices know of neither trusted nodes nor missed, late or remembered values");
  const std::size_t size = network.node_count();
  if (size > max_matrix_nodes)
    throw InputError(fmt::format("matrices are limited to {}, and this network has {}",
                                 counted(max_matrix_nodes, "node"), grouped_digits(size)));
  const std::uint64_t most_rounds = max_matrix_entries / std::max<std::size_t>(size * size, 100);
  if (options.rounds > most_rounds)
    throw InputError(fmt::format("matrices of {} are limited to {}", counted(size, "node"),
                                 counted(most_rounds, "round")));

  MatricesResult result;
  result.beta = analysis::paper_beta(network, options.faults);
  analysis::MatrixBuilder builder(network, options.faults, result);
  RunOptions observed = options;
  observed.rule = Rule::trimmed;
  observed.max_rounds = std::min(options.max_rounds, most_rounds);
  observed.on_round = [&](std::uint64_t round, std::span<const double> states,
                          std::span<const Fault> faults) {
    builder.add_round(round, states, faults);
    if (options.on_round) options.on_round(round, states, faults);
  };
  result.run = simulate(network, observed);
  return result;
}

}  // namespace iabc
