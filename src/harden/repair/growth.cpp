#include "harden/repair/growth.hpp"

#include <algorithm>
#include <queue>

#include "harden/repair/draft.hpp"

namespace iabc::hardening {
namespace {

constexpr double most_core_attempts = 40;

class CoreGrowth {
 public:
  CoreGrowth(const Problem& problem, Random& random)
      : problem_(problem),
        random_(random),
        watch_(problem.watch()),
        draft_(problem),
        receivers_(problem.network().simple().reversed()),
        heard_(problem.size()),
        joined_(problem.size()),
        is_parked_(problem.size()) {}

  std::optional<Grown> run(int senders) {
    const std::vector<NodeId> core = choose_core();
    if (core.empty()) return std::nullopt;
    link_up(core);
    for (const NodeId node : core) join(node);
    for (NodeId node = 0; node < problem_.size(); ++node, watch_.spend(32)) queue(node);
    while (!waiting_.empty()) {
      const NodeId node = std::get<2>(waiting_.top());
      waiting_.pop();
      watch_.spend(128);
      if (joined_[node]) continue;
      is_parked_[node] = !connect(node, std::min(senders, members_));
      if (!is_parked_[node]) join(node);
    }
    if (members_ < static_cast<int>(problem_.size())) return std::nullopt;
    return Grown{core, draft_.choice()};
  }

 private:
  /// Cost first, and then length; nothing if the link can be neither found nor added.
  using Price = std::pair<Cost, float>;
  std::optional<Price> price(NodeId from, NodeId to) const {
    if (problem_.network().has_link({from, to})) return Price();
    const auto offer = draft_.offer_between(from, to);
    return offer ? std::optional(Price(problem_.costs()[*offer], problem_.length(*offer))) : std::nullopt;
  }

  bool link_up(const std::vector<NodeId>& core) {
    for (const NodeId to : core) {
      watch_.spend(64 * core.size());
      std::vector<NodeId> heard = draft_.senders(to);
      std::ranges::sort(heard);
      for (const NodeId from : core) {
        if (from == to || std::ranges::binary_search(heard, from)) continue;
        const auto offer = draft_.offer_between(from, to);
        if (!offer) return false;
        draft_.add(*offer);
      }
    }
    return true;
  }

  std::vector<NodeId> core_around(NodeId seed) {
    std::vector<NodeId> core{seed};
    // Those that can still join, each with the price of its links to and from the core.
    std::vector<std::pair<Price, NodeId>> others;
    for (const NodeId sender : draft_.senders(seed)) others.emplace_back(Price(), sender);
    for (const Problem::Offer& offer : problem_.offers_to(seed)) others.emplace_back(Price(), offer.sender);
    while (core.size() < problem_.goal().core_size) {
      watch_.spend(64 * others.size());
      std::size_t kept = 0;
      for (const auto& [total, node] : others) {
        const auto in = price(core.back(), node);
        const auto out = price(node, core.back());
        if (in && out)
          others[kept++] = {{total.first + in->first + out->first, total.second + in->second + out->second},
                            node};
      }
      others.resize(kept);
      if (others.empty()) return {};
      core.push_back(std::ranges::min_element(others, {}, &std::pair<Price, NodeId>::first)->second);
    }
    return core;
  }

  std::vector<NodeId> choose_core() {
    std::vector<NodeId> best;
    Cost least = no_cost;
    const auto size = static_cast<double>(problem_.goal().core_size);
    const double offers = static_cast<double>(problem_.candidates().size()) / problem_.size();
    const int attempts =
        static_cast<int>(std::clamp(1e7 / (size * size * (offers + 1)), 1.0, most_core_attempts));
    for (int attempt = 0; attempt < attempts; ++attempt) {
      std::vector<NodeId> core = core_around(static_cast<NodeId>(random_.below(problem_.size())));
      if (!core.empty() && link_up(core) && draft_.cost() < least) {
        least = draft_.cost();
        best = std::move(core);
      }
      draft_.assign({});
    }
    return best;
  }

  /// Next comes the node that hears the most members, and then the one that most others hear.
  void queue(NodeId node) {
    if (!joined_[node]) waiting_.emplace(heard_[node], receivers_.in_degree(node), node);
  }

  void join(NodeId node) {
    watch_.spend(64 * (receivers_.in_degree(node) + problem_.offers_to(node).size()));
    joined_[node] = true;
    ++members_;
    for (const NodeId receiver : receivers_.senders(node)) {
      ++heard_[receiver];
      queue(receiver);
    }
    for (const Problem::Offer& offer : problem_.offers_to(node)) {
      if (is_parked_[offer.sender]) queue(offer.sender);
      is_parked_[offer.sender] = false;
    }
  }

  /// Buys links from members, if there are enough of them.
  bool connect(NodeId node, int wanted) {
    const int missing = wanted - heard_[node];
    if (missing <= 0) return true;
    std::vector<std::tuple<Cost, bool, float, std::uint32_t>> offers;
    for (const auto [sender, candidate] : problem_.offers_to(node)) {
      if (!joined_[sender] || problem_.is_repeat(candidate) || !draft_.can_add(candidate)) continue;
      const auto degree = static_cast<float>(draft_.receivers(sender).size() + 1);
      offers.emplace_back(problem_.costs()[candidate],
                          !problem_.two_way() || draft_.missing_links(sender) <= 0,
                          degree * (problem_.length(candidate) + 0.1F), candidate);
    }
    if (std::min<std::ptrdiff_t>(std::ssize(offers), draft_.room_in(node)) < missing) return false;
    std::ranges::partial_sort(offers, offers.begin() + missing);
    for (const auto& offer : std::span(offers).first(missing)) draft_.add(std::get<3>(offer));
    return true;
  }

  const Problem& problem_;
  Random& random_;
  Watch watch_;
  Draft draft_;
  Network receivers_;
  std::vector<int> heard_;
  std::vector<bool> joined_;
  /// It could not be connected, and waits for more members.
  std::vector<bool> is_parked_;
  int members_ = 0;
  std::priority_queue<std::tuple<int, std::size_t, NodeId>> waiting_;
};

}  // namespace

std::optional<Grown> grow_from_core(const Problem& problem, int senders, Random& random) {
  return problem.size() < problem.goal().core_size ? std::nullopt : CoreGrowth(problem, random).run(senders);
}

void thin_out(Problem& problem, bool fewest_first, const Deadline& deadline) {
  Draft draft(problem);
  Choice untried = problem.every_candidate();
  draft.assign(untried);
  const auto rank = [&](std::uint32_t candidate) {
    const Link link = problem.candidates()[candidate].link;
    const auto [low, high] =
        std::minmax({std::ssize(draft.receivers(link.from)), std::ssize(draft.senders(link.to))});
    return std::tuple(-problem.costs()[candidate], fewest_first ? low : -low, fewest_first ? high : -high);
  };
  while (!untried.empty() && !deadline.passed()) {
    const auto next = std::ranges::min_element(untried, {}, rank);
    const std::uint32_t candidate = *next;
    const Link link = problem.candidates()[candidate].link;
    untried.erase(next);
    draft.remove(candidate);
    if (draft.missing_links(link.to) > 0 || draft.missing_links(link.from) > 0 ||
        problem.judge(draft.choice(), 8, 1).verdict != Verdict::holds)
      draft.add(candidate);
  }
}

}  // namespace iabc::hardening
