// What a split needs of the faults in one network. Nothing here is taken on trust: the verifier judges it.
#include <algorithm>

#include "core/network/parallel.hpp"
#include "core/threat/requirements.hpp"

namespace iabc {
namespace {

class Refit {
 public:
  Refit(const Network& network, const Witness& witness, const Threat& threat, Rule rule)
      : network_(links_that_count(network, threat.model())),
        threat_(threat),
        marks_(network.node_count()),
        least_degree_(trimming_of(rule) == Trimming::extremes ? senders_to_trim(threat.faults()) : 0),
        unaided_(std::int64_t{threat.faults()} + threat.miss()) {
    for (const auto& [nodes, mark] : {std::pair(&witness.left, left),
                                      {&witness.right, right},
                                      {&witness.faulty_nodes, faulty},
                                      {&witness.lost_nodes, lost}}) {
      for (const NodeId node : *nodes) {
        if (node < marks_.size()) marks_[node] |= mark;
      }
    }
  }

  /// A malicious node counts against the group whose value it does not repeat.
  void place_liars(Witness& witness) {
    std::vector<NodeId> liars;
    for (NodeId node = 0; node < marks_.size(); ++node) {
      if ((marks_[node] & faulty) != 0) liars.push_back(node);
    }
    listeners_.resize(liars.size());
    slack_.assign(marks_.size(), unaided_);
    for (NodeId node = 0; node < marks_.size(); ++node) {
      if (!must_ignore(node)) continue;
      for (const NodeId sender : network_.senders(node)) {
        slack_[node] -= (marks_[sender] & (marks_[node] | faulty | lost)) == 0 ? 1 : 0;
        if ((marks_[sender] & faulty) != 0)
          listeners_[std::ranges::lower_bound(liars, sender) - liars.begin()].push_back(node);
      }
    }
    const std::vector<std::uint8_t> before = marks_;
    if (!place_from(liars, 0) || marks_ == before) return;
    for (const auto& [group, side] : {std::pair(&witness.left, left), {&witness.right, right}}) {
      std::erase_if(*group, [&](NodeId node) { return std::ranges::binary_search(liars, node); });
      std::ranges::copy_if(liars, std::back_inserter(*group),
                           [&, own = side](NodeId liar) { return (marks_[liar] & own) != 0; });
      std::ranges::sort(*group);
    }
  }

  void list_links(Witness& witness) const {
    for (NodeId node = 0; node < marks_.size(); ++node) {
      if (!must_ignore(node)) continue;
      const auto senders = network_.senders(node);
      const unsigned harmless = marks_[node] | lost | (broadcasts(threat_.condition()) ? 0 : faulty);
      std::int64_t outside = 0;
      for (std::size_t place = 0; place < senders.size(); ++place) {
        if ((marks_[senders[place]] & harmless) != 0 || ++outside <= threat_.faults()) continue;
        const bool is_missed = outside <= unaided_;
        if (!is_missed && has_faulty_nodes(threat_.model())) break;
        (is_missed ? witness.missed_links : witness.faulty_links).push_back({senders[place], node});
        if (network_.has_parallel_links())
          (is_missed ? witness.missed_link_numbers : witness.faulty_link_numbers)
              .push_back(link_number(senders, place));
      }
    }
  }

 private:
  enum Mark : std::uint8_t { left = 1, right = 2, faulty = 4, lost = 8 };

  bool must_ignore(NodeId node) const {
    return (marks_[node] == left || marks_[node] == right) && network_.in_degree(node) >= least_degree_;
  }

  // Each tries the side that it is on first, so a witness that is right already takes no search.
  bool place_from(const std::vector<NodeId>& liars, std::size_t index) {
    if (index == liars.size()) return true;
    std::uint8_t& mark = marks_[liars[index]];
    const std::uint8_t before = mark;
    for (const Mark side : (before & right) != 0 ? std::array{right, left} : std::array{left, right}) {
      bool fits = true;
      bool is_free = true;
      for (const NodeId node : listeners_[index]) {
        fits &= marks_[node] == side || --slack_[node] >= 0;
        is_free &= marks_[node] == side;
      }
      mark = faulty | side;
      if (fits && place_from(liars, index + 1)) return true;
      for (const NodeId node : listeners_[index]) slack_[node] += marks_[node] == side ? 0 : 1;
      if (is_free) break;
    }
    mark = before;
    return false;
  }

  const Network& network_;
  const Threat& threat_;
  std::vector<std::uint8_t> marks_;
  std::uint64_t least_degree_;
  /// The links from outside that a member ignores or misses.
  std::int64_t unaided_;
  /// By liar: the members that must ignore it if it takes the other side. By member: how many more it can.
  std::vector<std::vector<NodeId>> listeners_;
  std::vector<std::int64_t> slack_;
};

}  // namespace

Witness refitted(const Network& network, Witness witness, const Threat& threat, Rule rule) {
  Refit refit(network, witness, threat, rule);
  Witness fitted{std::move(witness.left),
                 std::move(witness.right),
                 {},
                 std::move(witness.faulty_nodes),
                 std::move(witness.lost_nodes)};
  if (broadcasts(threat.condition()) && !fitted.faulty_nodes.empty()) refit.place_liars(fitted);
  refit.list_links(fitted);
  return fitted;
}

}  // namespace iabc
