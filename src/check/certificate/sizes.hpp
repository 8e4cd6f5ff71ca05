// The rule of sizes. Take a side of k members, which p other nodes help by being paid for or dead. All its
// links from the remaining o = n - k - p nodes count against it. Three bounds say how many those are at
// least, and where that is more than the side is allowed, there is no such side.
//
// Without eigenvalues no product exceeds 2^84. With them n is at most 2^13, the links 2^26, and a product
// 2^121.
#pragma once

#include <numeric>
#include <optional>

#include "check/certificate/cases.hpp"
#include "check/certificate/eigenvalues.hpp"

namespace iabc::certificate {

class Sizes {
 public:
  Sizes(const Problem& problem, Cases& cases) : problem_(problem), cases_(cases) {}

  void restart() { eigenvalues_ = {}, least_ = 1; }

  void bound_eigenvalue(bool is_squared, Number bound) {
    require(problem_.windows.size() == 1, "an eigenvalue needs a single window");
    std::optional<Number>& known = eigenvalues_[is_squared ? 1 : 0];
    if (known && *known <= bound) return;
    prove_eigenvalue(problem_, cases_.graph(), is_squared, bound);
    known = bound;
  }

  /// That each side has so many members, or with 0 that two sides do not fit into the network.
  void bound_sizes(Number claimed) {
    if (claimed > 0 && claimed <= least_) return;
    require(!problem_.is_one_sided, "one side has no least size");
    const Number nodes = problem_.nodes;
    const Number budget =
        problem_.relief == Problem::removal || problem_.relief == Problem::exemption ? problem_.budget : 0;
    sum_degrees();
    std::vector<Number> least;
    for (Number helpers = 0; helpers <= budget + problem_.losses; ++helpers) {
      Number size = 1;
      while (2 * size <= nodes && size + helpers < nodes && is_impossible(size, helpers)) ++size;
      least.push_back(size);
    }
    require(claimed <= std::ranges::min(least), "the least size does not follow");
    least_ = std::max(least_, claimed);
    if (claimed > 0) return;
    for (Number lost = 0; lost <= problem_.losses; ++lost, problem_.pulse()) {
      // By k: the fewest nodes that a side takes up, with at most k exempt ones among them.
      std::vector<Number> room{least[lost]};
      for (Number spent = 1; spent <= budget; ++spent)
        room.push_back(std::min(room.back(), least[lost + spent] + spent));
      for (Number spent = 0; spent <= budget; ++spent)
        require(lost + (problem_.relief == Problem::exemption ? room[spent] + room[budget - spent]
                                                              : 2 * least[lost + spent] + spent) >
                    nodes,
                "both sides fit");
    }
    cases_.refute();
  }

  /// Refutes a case that has too few candidates.
  void find_no_room() {
    if (cases_.is_refuted()) return;
    Number on_left = 0, on_right = 0, on_either = 0;
    for (int node = 0; node < problem_.nodes; ++node) {
      const int roles = cases_.roles(node);
      on_left += (roles & left) != 0, on_right += (roles & right) != 0,
          on_either += (roles & (left | right)) != 0;
    }
    require(
        problem_.is_one_sided ? on_left == 0 : std::min(on_left, on_right) < least_ || on_either < 2 * least_,
        "there is room");
    cases_.refute();
  }

 private:
  __extension__ using Wide = __int128;

  void sum_degrees() {
    in_sums_ = cases_.graph().in, out_sums_ = cases_.graph().out;
    for (std::vector<Number>* sums : {&in_sums_, &out_sums_}) {
      sums->push_back(0);
      std::ranges::sort(*sums);
      std::partial_sum(sums->begin(), sums->end(), sums->begin());
    }
    most_out_ = std::ranges::max(cases_.graph().out);
    expected_.assign(problem_.nodes, std::nullopt);
  }

  bool is_impossible(Number k, Number p) {
    problem_.pulse();
    const Graph& graph = cases_.graph();
    const Number n = problem_.nodes, o = n - k - p;
    const Number allowed =
        (problem_.threshold + (problem_.relief == Problem::local ? problem_.budget : 0)) * k +
        (problem_.relief == Problem::links ? problem_.budget : 0);
    // With the helpers' links into the side.
    const Number affordable = allowed + p * std::min(k * graph.parallel, most_out_);
    // The members have at least the k lowest in-degrees, and few of those links can come from each other.
    if (in_sums_[k] - Wide{k} * (k - 1) * graph.parallel > affordable) return true;
    // Write the side's indicator as k/n plus a vector x that sums to zero. Its inner links are then what the
    // degrees predict, plus x'Ax, and x'x is k(n - k)/n.
    if (eigenvalues_[0] &&
        (Wide{expected_inflow(k)} * n + Wide{k} * k * graph.count - Wide{affordable} * n * n) *
                eigenvalue_unit >
            Wide{*eigenvalues_[0]} * k * (n - k) * n)
      return true;
    // Likewise for the links from the o others, with y'Ax at most the singular value times both lengths.
    const auto exceeds = [&](Number degrees) {
      const Wide gap = Wide{degrees} * n - Wide{k} * o * graph.count - Wide{allowed} * n * n;
      return gap > 0 &&
             gap * gap * eigenvalue_unit > Wide{*eigenvalues_[1]} * k * (n - k) * o * (n - o) * n * n;
    };
    return eigenvalues_[1] &&
           (exceeds(o * in_sums_[k] + k * out_sums_[o]) || (n <= 400 && exceeds(least_if_disjoint(k, o))));
  }

  /// The least sum of n * in - k * (in + out) over k nodes.
  Number expected_inflow(Number k) {
    if (expected_[k]) return *expected_[k];
    const Graph& graph = cases_.graph();
    std::vector<Number> terms(problem_.nodes);
    for (int node = 0; node < problem_.nodes; ++node)
      terms[node] = problem_.nodes * graph.in[node] - k * (graph.in[node] + graph.out[node]);
    std::ranges::nth_element(terms, terms.begin() + k);
    return expected_[k].emplace(std::accumulate(terms.begin(), terms.begin() + k, Number{0}));
  }

  /// At most o times the in-degrees of any k nodes, plus k times the out-degrees of any o others. Each node
  /// takes the cheapest of the three parts after a rebate, and the rebates are then charged back. Any rebates
  /// are sound.
  Number least_if_disjoint(Number k, Number o) const {
    const std::array<Number, 3> wanted{k, o, problem_.nodes - k - o};
    std::array<Number, 3> rebates{};
    const auto cost = [&](int node, int part) {
      return (part == 0 ? o * cases_.graph().in[node] : (part == 1 ? k * cases_.graph().out[node] : 0)) -
             rebates[part];
    };
    std::vector<Number> losses(problem_.nodes);
    for (int step = 0, part = 0; step < 9; part = ++step % 3) {
      for (int node = 0; node < problem_.nodes; ++node)
        losses[node] = cost(node, part) - std::min(cost(node, (part + 1) % 3), cost(node, (part + 2) % 3));
      const auto last_taker = losses.begin() + std::max<Number>(wanted[part] - 1, 0);
      std::ranges::nth_element(losses, last_taker);
      rebates[part] += *last_taker;
    }
    Number total = std::inner_product(wanted.begin(), wanted.end(), rebates.begin(), Number{0});
    for (int node = 0; node < problem_.nodes; ++node)
      total += std::min({cost(node, 0), cost(node, 1), cost(node, 2)});
    return total;
  }

  const Problem& problem_;
  Cases& cases_;
  std::array<std::optional<Number>, 2> eigenvalues_;
  /// By k: the sums of the k lowest degrees.
  std::vector<Number> in_sums_, out_sums_;
  std::vector<std::optional<Number>> expected_;
  Number most_out_ = 0, least_ = 1;
};

}  // namespace iabc::certificate
