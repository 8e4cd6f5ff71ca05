#include "check/repeating/sequence_search.hpp"

#include <fmt/format.h>

#include <cadical.hpp>
#include <numeric>
#include <set>

#include "check/certify/all_windows.hpp"
#include "check/methods/sat.hpp"
#include "check/solver/checker.hpp"
#include "check/solver/split_formula.hpp"
#include "core/network/degrees.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"

namespace iabc::solver {
namespace {

constexpr std::size_t windows_tried_at_once = 3;
constexpr double first_seconds = 0.05;

/// In which the nodes of one round need not share their faults, so that each can have a round of its own.
Threat with_faults_of_each_node(const Threat& threat) {
  Threat::Parts parts = threat.parts();
  if (pools_links(parts.model)) parts.model = Model::link_local;
  if (broadcasts(parts.model)) parts.model = Model::node;
  return Threat(std::move(parts));
}

class SequenceSearch {
 public:
  SequenceSearch(const Windows& windows, const Threat& threat, Rule rule, const SearchOptions& options)
      : windows_(windows.all()),
        memory_(windows.memory()),
        merged_(windows.merged()),
        threat_(threat),
        rule_(rule),
        options_(options),
        deadline_(options.time_limit_seconds, options.cancel),
        result_(under<CheckResult>(threat)),
        order_(windows_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::vector<std::pair<std::size_t, std::size_t>> strengths;
    strengths.reserve(windows_.size());
    for (const Network& window : windows_)
      strengths.emplace_back(in_degree_extremes(window).least, window.link_count());
    std::ranges::stable_sort(order_, std::greater<>(), [&](std::size_t index) { return strengths[index]; });
  }

  CheckResult run() && {
    try {
      double seconds = first_seconds;
      do {
        try_networks(seconds);
        if (!is_settled() && !deadline_.passed()) propose_splits(deadline_.within(4 * seconds));
        if (options_.on_progress && deadline_.elapsed_seconds() >= 1)
          options_.on_progress(fmt::format("{:.0f} s: {} of {} in use", deadline_.elapsed_seconds(),
                                           grouped_digits(added_.size()),
                                           counted(windows_.size(), "window")));
        seconds *= 2;
      } while (!is_settled() && !deadline_.passed());
    } catch (const OutOfTime&) {
      result_ = under<CheckResult>(threat_);
    }
    if (options_.certifies()) result_.certified = result_.verdict == Verdict::holds && certify();
    return std::move(result_);
  }

 private:
  bool is_settled() const { return result_.verdict != Verdict::undecided; }

  void prove(const Proof& proof) {
    result_.verdict = Verdict::holds;
    result_.method = proof.name;
  }

  /// Takes the nodes for the witness if no window moves them, and otherwise returns a few that do.
  std::vector<std::size_t> offer(Witness nodes) {
    std::set<std::pair<Link, std::uint32_t>> faulty;
    std::set<std::pair<Link, std::uint32_t>> missed;
    std::vector<std::size_t> movers;
    Watch watch(&deadline_);
    for (auto index = order_.begin(); index != order_.end() && movers.size() < windows_tried_at_once;
         ++index) {
      const Network& window = windows_[*index];
      watch.spend(32 * (window.link_count() + window.node_count()));
      const Witness fitted = refitted(window, nodes, threat_, rule_);
      if (find_flaw_for_rule(window, fitted, threat_, rule_)) movers.push_back(*index);
      for (std::size_t link = 0; movers.empty() && link < fitted.faulty_links.size(); ++link)
        faulty.emplace(fitted.faulty_links[link], fitted.faulty_link_number(link));
      for (std::size_t link = 0; movers.empty() && link < fitted.missed_links.size(); ++link)
        missed.emplace(fitted.missed_links[link], fitted.missed_link_number(link));
    }
    if (!movers.empty()) return movers;
    const auto lies = [&](NodeId node) { return std::ranges::binary_search(nodes.faulty_nodes, node); };
    for (std::vector<NodeId>* group : {&nodes.left, &nodes.right}) std::erase_if(*group, lies);
    Witness& witness = result_.witness.emplace(Witness{std::move(nodes.left),
                                                       std::move(nodes.right),
                                                       {},
                                                       std::move(nodes.faulty_nodes),
                                                       std::move(nodes.lost_nodes)});
    for (const auto& [all, links, numbers] :
         {std::tuple(&faulty, &witness.faulty_links, &witness.faulty_link_numbers),
          {&missed, &witness.missed_links, &witness.missed_link_numbers}}) {
      for (const auto& [link, number] : *all) {
        links->push_back(link);
        if (merged_.has_parallel_links()) numbers->push_back(number);
      }
    }
    result_.verdict = Verdict::fails;
    result_.method = proof::every_window.name;
    return {};
  }

  /// True if that is all that the network can tell. Without a proof, its passing means nothing.
  bool try_network(const Network& network, const Threat& threat, const Proof* proof, double seconds) {
    SearchOptions brief = without_certificate(options_);
    brief.time_limit_seconds = deadline_.within(seconds).remaining_seconds();
    brief.on_progress = nullptr;
    brief.checkpoint.clear();
    CheckResult found = check_under(network, threat, brief);
    if (found.witness) offer(std::move(*found.witness));
    if (found.verdict == Verdict::holds && proof != nullptr &&
        in_degree_extremes(network).least >= least_senders_to_move(threat, rule_))
      prove(*proof);
    return found.verdict != Verdict::undecided;
  }

  /// For each node, the window in which it has most links.
  std::vector<NodeId> best_windows() const {
    std::vector<NodeId> places;
    Watch watch(&deadline_);
    for (NodeId node = 0; node < merged_.node_count(); ++node) {
      watch.spend(8 * windows_.size());
      const auto best = std::ranges::max_element(
          windows_, {}, [&](const Network& window) { return window.in_degree(node); });
      places.push_back(static_cast<NodeId>(best - windows_.begin()));
    }
    return places;
  }

  Network with_links_of(std::span<const NodeId> places) const {
    std::vector<Link> links;
    for (NodeId node = 0; node < merged_.node_count(); ++node) {
      for (const NodeId sender : windows_[places[node]].senders(node)) links.push_back({sender, node});
    }
    return merged_.with_links(std::move(links), Direction::directed);
  }

  /// A network that proved it is searched once more, now with a scribe.
  bool certify() try {
    Subject subject{windows_, under(threat_, Inquiry()), Repetition{memory_, rule_}};
    if (result_.method == proof::every_window.name) {
      Audit audit(subject, options_.certificate, deadline_);
      return prove_from_windows(windows_, added_, threat_, least_senders_to_move(threat_, rule_), audit,
                                deadline_) &&
             audit.finish_and_save();
    }
    const bool is_one = result_.method == proof::one_window.name;
    const auto places =
        is_one ? std::vector(merged_.node_count(), static_cast<NodeId>(order_[tried_])) : best_windows();
    Scribe scribe;
    scribe.write(is_one ? Scribe::Step::one_window : Scribe::Step::own_windows);
    scribe.write_list(std::span(places).first(is_one ? 1 : places.size()));
    subject.preface = scribe.take();
    SearchOptions rest = options_;
    rest.time_limit_seconds = deadline_.as_limit();
    const Network network = with_links_of(places);
    return Checker(network, rest, nullptr, Trust(threat_.trusted()))
               .check(is_one ? threat_ : with_faults_of_each_node(threat_), subject)
               .certified == true;
  } catch (const OutOfTime&) {
    return false;
  }

  void try_networks(double seconds) {
    if (!knows_merged_)
      knows_merged_ =
          try_network(merged_, threat_, windows_.size() == 1 ? &proof::one_window : nullptr, seconds);
    if (!knows_best_ && !is_settled() && windows_.size() > 1)
      knows_best_ = try_network(with_links_of(best_windows()), with_faults_of_each_node(threat_),
                                &proof::best_windows, seconds);
    for (std::size_t count = 0; count < windows_tried_at_once && tried_ < order_.size() && !is_settled();
         ++count) {
      if (!try_network(windows_[order_[tried_]], threat_, &proof::one_window, seconds) || is_settled())
        return;
      ++tried_;
    }
  }

  void propose_splits(const Deadline& slice) {
    if (!formula_) {
      formula_.emplace(merged_.node_count(), fault_question(threat_), Trust(threat_.trusted()));
      sat_->set("phase", 0);
    }
    while (!is_settled() && !slice.passed()) {
      const std::optional<bool> found = sat_.is_satisfiable(formula_->cnf(), [&] { return slice.passed(); });
      if (found == false) prove(proof::every_window);
      if (found != true) return;
      for (const std::size_t index :
           offer(groups_of(formula_->solution([&](int variable) { return sat_->val(variable) > 0; })))) {
        formula_->add_round(windows_[index], least_senders_to_move(threat_, rule_));
        added_.push_back(index);
      }
    }
  }

  const std::vector<Network>& windows_;
  std::uint32_t memory_;
  const Network& merged_;
  const Threat& threat_;
  Rule rule_;
  const SearchOptions& options_;
  Deadline deadline_;
  CheckResult result_;
  /// The windows, with the likeliest to pass first.
  std::vector<std::size_t> order_;
  bool knows_merged_ = false;
  bool knows_best_ = false;
  std::size_t tried_ = 0;
  std::optional<SplitFormula> formula_;
  Sat sat_;
  /// The windows that the formula has.
  std::vector<std::size_t> added_;
};

}  // namespace

std::uint64_t least_senders_to_move(const Threat& threat, Rule rule) {
  return trimming_of(rule) == Trimming::extremes ? senders_to_trim(threat.faults()) : 0;
}

CheckResult check_windows(const Windows& windows, const Threat& threat, Rule rule,
                          const SearchOptions& options) {
  return SequenceSearch(windows, threat, rule, options).run();
}

}  // namespace iabc::solver
