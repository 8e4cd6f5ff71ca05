// Whether two groups can be held at 0 and at 1, found by trying all that an adversary can do to the real
// rules. It knows none of the conditions.
#pragma once

#include <bit>
#include <numeric>

#include "iabc/snapshots.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {

struct Received {
  double value;
  bool is_trusted;
};

/// The rules in their textbook form, with the trusted values taken off the list of those to drop.
inline double textbook_update(Rule rule, double own, std::vector<Received> received, std::size_t faults) {
  std::vector<double> kept{own};
  for (const double sign : {1, -1}) {
    std::ranges::sort(received, {},
                      [&](Received each) { return std::pair(-sign * each.value, !each.is_trusted); });
    for (std::size_t listed = 0; listed < faults && !received.empty(); ++listed) {
      if (rule == Rule::wmsr && sign * received.back().value >= sign * own) break;
      if (received.back().is_trusted) kept.push_back(received.back().value);
      received.pop_back();
    }
  }
  for (const Received each : received) kept.push_back(each.value);
  return std::accumulate(kept.begin(), kept.end(), 0.0) / static_cast<double>(kept.size());
}

enum class Part { between, low, high, faulty, dead };
using Parts = std::vector<Part>;

inline double value_of(Part part) { return part == Part::low ? 0 : (part == Part::high ? 1 : 0.5); }

class Standoff {
 public:
  Standoff(std::vector<Network> rounds, Threat threat, Rule rule)
      : rounds_(std::move(rounds)), threat_(std::move(threat)), rule_(rule) {}

  bool trusts(NodeId node) const { return std::ranges::count(threat_.trusted(), node) > 0; }

  /// Visits those that the threat allows for, until `visit` returns true.
  bool some_parts(const std::function<bool(const Parts&)>& visit) const {
    Parts parts(rounds_[0].node_count());
    return some_parts_from(parts, 0, visit);
  }

  bool lasts(const Parts& parts) const {
    return std::ranges::all_of(rounds_, [&](const Network& links) {
      const auto liars = std::ranges::count(parts, Part::faulty);
      for (unsigned high_liars = 0; high_liars < (must_broadcast() ? 1U << liars : 1); ++high_liars) {
        if (lasts_a_round(has_faulty_nodes(threat_.model()) ? links.simple() : links, parts, high_liars))
          return true;
      }
      return false;
    });
  }

  bool can_be_split() const {
    return some_parts([&](const Parts& parts) { return lasts(parts); });
  }

 private:
  static constexpr unsigned never = 1000;

  /// With lag, both of the last two broadcasts can arrive.
  bool must_broadcast() const { return broadcasts(threat_.model()) && threat_.lag() == 0; }

  bool is_crowded(const Parts& parts) const {
    for (const Network& links : rounds_) {
      for (NodeId node = 0; node < parts.size(); ++node) {
        const auto lies = [&](NodeId sender) { return parts[sender] == Part::faulty; };
        if (parts[node] < Part::faulty &&
            std::ranges::count_if(links.simple().senders(node), lies) > threat_.faults())
          return true;
      }
    }
    return false;
  }

  bool some_parts_from(Parts& parts, NodeId node, const std::function<bool(const Parts&)>& visit) const {
    const auto count = [&](Part part) { return std::count(parts.begin(), parts.begin() + node, part); };
    if (node == parts.size())
      return count(Part::high) > 0 && !(has_local_nodes(threat_.model()) && is_crowded(parts)) &&
             visit(parts);
    for (const Part part : {Part::between, Part::low, Part::high, Part::faulty, Part::dead}) {
      const bool may_lie = has_faulty_nodes(threat_.model()) && !trusts(node) && threat_.faults() > 0 &&
                           (has_local_nodes(threat_.model()) || count(part) < threat_.faults());
      if ((part == Part::high && count(Part::low) == 0) || (part == Part::faulty && !may_lie) ||
          (part == Part::dead && count(part) >= threat_.lose()))
        continue;
      parts[node] = part;
      if (some_parts_from(parts, node + 1, visit)) return true;
    }
    return false;
  }

  /// The fewest faulty links that leave the node where it is.
  unsigned lies_to_hold(const Network& links, const Parts& parts, unsigned high_liars, NodeId node) const {
    const double own = value_of(parts[node]);
    std::vector<Received> received;
    unsigned open = 0;
    for (const NodeId sender : links.senders(node)) {
      double value = parts[sender] >= Part::faulty ? own : value_of(parts[sender]);
      if (parts[sender] == Part::faulty && must_broadcast())
        value = high_liars >> std::count(parts.begin(), parts.begin() + sender, Part::faulty) & 1U;
      open |= (value != own && !trusts(sender) ? 1U : 0U) << received.size();
      received.push_back({value, trusts(sender)});
    }
    unsigned least = never;
    // A link that is missed counts as the own value, and no lie does better than that.
    for (unsigned changed = open;; changed = (changed - 1) & open) {
      std::vector<Received> heard = received;
      for (std::size_t link = 0; link < heard.size(); ++link)
        heard[link].value = (changed >> link & 1U) != 0 ? own : heard[link].value;
      const auto lies =
          static_cast<unsigned>(std::max(std::popcount(changed) - static_cast<int>(threat_.miss()), 0));
      if (lies < least && textbook_update(rule_, own, heard, threat_.faults()) == own) least = lies;
      if (changed == 0 || least == 0) return least;
    }
  }

  bool lasts_a_round(const Network& links, const Parts& parts, unsigned high_liars) const {
    unsigned lies = 0;
    for (NodeId node = 0; node < parts.size(); ++node) {
      if (parts[node] != Part::low && parts[node] != Part::high) continue;
      lies = (pools_links(threat_.model()) ? lies : 0) + lies_to_hold(links, parts, high_liars, node);
      if (lies > (has_faulty_nodes(threat_.model()) ? 0 : threat_.faults())) return false;
    }
    return true;
  }

  std::vector<Network> rounds_;
  Threat threat_;
  Rule rule_;
};

/// Each part comes up now and then, alone and with the others.
inline Threat varied_threat(Random& random, std::size_t nodes) {
  Threat::Parts parts{all_models.at(random.below(all_models.size())),
                      random.chance(0.7) ? 1U : 2 * static_cast<std::uint32_t>(random.below(2))};
  parts.lose = nodes > 3 && random.chance(0.2) ? 1 : 0;
  parts.miss = random.chance(0.4) ? 1 + static_cast<std::uint32_t>(random.below(4) / 3) : 0;
  parts.lag = random.chance(0.3) ? 1 + static_cast<std::uint32_t>(random.below(2)) : 0;
  const double trusting = random.chance(0.5) ? 0.5 * random.unit() : 0;
  for (NodeId node = 0; node < nodes; ++node) {
    if (random.chance(trusting)) parts.trusted.push_back(node);
  }
  return Threat(parts);
}

inline std::string describe(const Threat& threat) {
  std::string text = std::string(" under ") + std::string(to_string(threat.model())) + " f " +
                     std::to_string(threat.faults()) + " lose " + std::to_string(threat.lose()) + " miss " +
                     std::to_string(threat.miss()) + " lag " + std::to_string(threat.lag()) + " trusted";
  for (const NodeId node : threat.trusted()) text += " " + std::to_string(node);
  return text;
}

/// Through a file. Its self-loops name every node, in order, and every time.
inline Snapshots snapshots_of(const std::vector<Network>& rounds) {
  std::string table = "time,from,to\n";
  for (std::size_t time = 0; time < rounds.size(); ++time) {
    std::vector<Link> links;
    links.reserve(rounds[time].node_count());
    for (NodeId node = 0; node < rounds[time].node_count(); ++node) links.push_back({node, node});
    std::ranges::copy(rounds[time].links(), std::back_inserter(links));
    for (const Link link : links)
      table += std::to_string(time) + "," + std::to_string(link.from) + "," + std::to_string(link.to) + "\n";
  }
  ReadOptions options;
  options.time = "time";
  options.direction = Direction::directed;
  return parse_snapshots(table, options);
}

/// The split adversary's run from these parts.
inline RunOptions run_from(const Parts& parts, const Threat& threat) {
  auto run = under<RunOptions>(threat);
  run.attack = Attack::split;
  run.threads = 1;
  Witness& split = run.split.emplace();
  for (NodeId node = 0; node < parts.size(); ++node) {
    std::array lists{&split.left, &split.right, &split.faulty_nodes, &split.lost_nodes};
    if (parts[node] != Part::between) lists.at(static_cast<std::size_t>(parts[node]) - 1)->push_back(node);
  }
  return run;
}

}  // namespace iabc::testing
