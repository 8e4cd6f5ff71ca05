// From the user's claim to the one kind of split that the rules are about.
//
// On overflow: there are under 2^26 nodes and under 2^30 links in a window, and the threshold and the budget
// are at most 2^30. Each rule says how large its products get.
#pragma once

#include <algorithm>
#include <utility>

#include "check/certificate/checker.hpp"

namespace iabc::certificate {

using Number = std::int64_t;
inline constexpr Number most_links = Number{1} << 30;

// A split gives each node one role. Members are `left` or `right`. Every other node counts against a member
// that hears it, unless it is removed, dead, or exempt on that member's side.
inline constexpr int left = 1, right = 2, centre = 4, exempt_left = 8, exempt_right = 16, removed = 32,
                     dead = 64;
inline constexpr int exempt = exempt_left | exempt_right, paid = exempt | removed, all_roles = 127;

struct Heard {
  int node;
  int times;
};

struct Graph {
  Graph(int nodes, const std::vector<Link>& links, const std::function<void()>& pulse)
      : senders(nodes), receivers(nodes), in(nodes), out(nodes) {
    require(std::ssize(links) < most_links, "the network has too many links");
    for (const auto& [from, to] : links) {
      if (from != to) senders.at(to).push_back({from, 1});
      if (from != to && ++count % 4096 == 0) pulse();
    }
    for (int node = 0; node < nodes; ++node) {
      std::vector<Heard> listed = std::exchange(senders[node], {});
      std::ranges::sort(listed, {}, &Heard::node);
      for (const Heard one : listed) {
        if (senders[node].empty() || senders[node].back().node != one.node)
          senders[node].push_back({one.node, 0});
        parallel = std::max<Number>(parallel, ++senders[node].back().times);
        ++in[node], ++out.at(one.node);
      }
      for (const auto [sender, times] : senders[node]) receivers[sender].push_back({node, times});
      if (node % 64 == 0) pulse();
    }
  }

  int times(int from, int to) const {
    const auto found = std::ranges::lower_bound(senders[to], from, {}, &Heard::node);
    return found != senders[to].end() && found->node == from ? found->times : 0;
  }

  std::vector<std::vector<Heard>> senders, receivers;
  std::vector<Number> in, out;
  Number count = 0;
  /// The most links from one node to another.
  Number parallel = 1;
};

/// In every window, each member has at most `threshold` links that count against it, after the relief. At
/// most `losses` nodes are dead. A trusted node is never paid for, and never counts against a member.
struct Problem {
  enum Relief {
    links,      ///< The members' links beyond the threshold are at most `budget` in all.
    removal,    ///< At most `budget` nodes are removed.
    exemption,  ///< At most `budget` nodes are exempt. Each may choose its side anew in every window.
    local,      ///< A node that is neither removed nor dead hears at most `budget` removed ones.
  };

  Problem(int size, Windows given, const Claim& claim, std::function<void()> on_pulse)
      : nodes(size), losses(std::min<Number>(claim.lose, size)), trusted(size), pulse(std::move(on_pulse)) {
    require(size > 0 && size < 1 << 26 && !given.empty(), "the network is empty, or has too many nodes");
    require(claim.kind == Claim::robustness ? claim.s > 0 && claim.trusted.empty() : claim.leaders.empty(),
            "the claim's parts do not go together");
    derive_limits(claim);
    for (const int node : claim.trusted) trusted.at(node) = true;
    for (std::vector<Link>& window : given) {
      // A faulty node commands all its links.
      const bool counts_once =
          claim.kind == Claim::node || claim.kind == Claim::malicious || claim.kind == Claim::node_local;
      Graph whole(size, std::exchange(window, {}), pulse);
      for (int node = 0; node < size; ++node) {
        const bool is_still = claim.holds_still && (counts_once ? std::ssize(whole.senders[node])
                                                                : whole.in[node]) <= 2 * claim.faults;
        for (const auto [sender, times] : whole.senders[node]) {
          if (!is_still || trusted[sender])
            window.insert(window.end(), counts_once ? 1 : times, {sender, node});
        }
      }
      std::ssize(window) == whole.count ? windows.push_back(std::move(whole))
                                        : void(windows.emplace_back(size, window, pulse));
    }
    tidy();
  }

  /// The conditions of docs/checking.md.
  void derive_limits(const Claim& claim) {
    if (claim.kind == Claim::robustness) {
      threshold = claim.r - 1, budget = claim.s - 1, relief = exemption;
      return;
    }
    threshold = claim.faults + claim.miss, budget = claim.faults;
    if (claim.kind == Claim::link_local) threshold += std::exchange(budget, 0);
    // With lag, a malicious node's listeners may hear different broadcasts, as if it were Byzantine.
    if (claim.kind == Claim::node || claim.kind == Claim::malicious)
      relief = claim.kind == Claim::node || claim.lag > 0 ? removal : exemption;
    if (claim.kind == Claim::node_local) relief = local;
  }

  /// Loses no split. No limit can matter beyond all links or all nodes. Where nothing else is paid for, a
  /// dead node is one more removed node, unless it may be trusted.
  void tidy() {
    threshold = std::min(threshold, most_links);
    budget = std::min<Number>(budget, relief == links ? most_links : nodes - 1);
    if (budget == 0) relief = links;
    if (losses == 0 || (relief != removal && budget > 0) || std::ranges::count(trusted, true) > 0) return;
    budget = std::min<Number>(budget + std::exchange(losses, 0), nodes), relief = removal;
  }

  /// Loses no split: each node's own budget becomes part of its threshold, and its removed senders go to the
  /// centre.
  void fold_budget_into_threshold() { threshold += std::exchange(budget, 0), relief = links; }

  int roles_for(int node) const {
    const int paid_roles = relief == links || trusted[node] ? 0 : (relief == exemption ? exempt : removed);
    return left | right | centre | paid_roles | (losses > 0 ? dead : 0);
  }

  int nodes;
  Number threshold = 0, budget = 0, losses;
  Relief relief = links;
  std::vector<bool> trusted;
  std::vector<Graph> windows;
  /// Only the left side is sought. See `keep_one_side`.
  bool is_one_sided = false;
  std::function<void()> pulse;
};

}  // namespace iabc::certificate
