#include "iabc/hull.hpp"

#include <fmt/format.h>

#include <cadical.hpp>

#include "check/methods/sat.hpp"
#include "core/support/deadline.hpp"
#include "core/support/watch.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

/// A faulty node and a lost one both count against no group.
class ThreeGroups {
 public:
  ThreeGroups(const Network& network, const Threat& threat, const Deadline& deadline)
      : network_(network), threat_(threat), deadline_(deadline) {}

  /// `fails` with a witness, and `holds` if there is none.
  Verdict search(HullWitness& witness) try {
    // A greater formula takes gigabytes, and is never solved.
    constexpr std::uint64_t most_counter_cells = 5'000'000;
    if (3 * network_.link_count() * std::min<std::uint64_t>(threat_.faults() + 1ULL, network_.node_count()) >
        most_counter_cells)
      return Verdict::undecided;
    encode();
    const std::optional<bool> found = sat_.is_satisfiable(cnf_, [this] { return deadline_.passed(); });
    if (found != true) return found ? Verdict::holds : Verdict::undecided;
    const std::array groups{&witness.left, &witness.right, &witness.third};
    for (NodeId node = 0; node < network_.node_count(); ++node) {
      const auto group =
          std::ranges::find_if(members_, [&](const auto& members) { return sat_->val(members[node]) > 0; });
      if (group != members_.end()) {
        groups[group - members_.begin()]->push_back(node);
      } else if (sat_->val(removed_[node]) > 0) {
        (witness.faulty_nodes.size() < threat_.faults() ? witness.faulty_nodes : witness.lost_nodes)
            .push_back(node);
      }
    }
    return Verdict::fails;
  } catch (const OutOfTime&) {
    return Verdict::undecided;
  }

 private:
  void encode() {
    const std::size_t size = network_.node_count();
    Watch watch(&deadline_);
    removed_ = cnf_.new_variables(size);
    cnf_.at_most(removed_, std::size_t{threat_.faults()} + threat_.lose());
    for (std::vector<int>& members : members_) cnf_.add(members = cnf_.new_variables(size));
    // By group: the node is in it, or in none and not removed.
    std::array<std::vector<int>, 3> pulls;
    for (std::size_t group = 0; group < 3; ++group) {
      pulls[group] = cnf_.new_variables(size);
      for (NodeId node = 0; node < size; ++node) {
        const int other = members_[(group + 1) % 3][node];
        cnf_.add({-members_[group][node], -other});
        cnf_.add({-members_[group][node], -removed_[node]});
        cnf_.add({pulls[group][node], removed_[node], other, members_[(group + 2) % 3][node]});
      }
    }
    for (NodeId node = 0; node < size; ++node) {
      for (std::size_t group = 0; group < 3 && network_.in_degree(node) > threat_.faults(); ++group) {
        watch.spend(64 * network_.in_degree(node) * (threat_.faults() + 1));
        std::vector<int> heard;
        for (const NodeId sender : network_.senders(node)) heard.push_back(pulls[group][sender]);
        const int too_many = cnf_.count(heard, threat_.faults() + 1).back();
        for (const std::size_t step : {1, 2}) cnf_.add({-too_many, -members_[(group + step) % 3][node]});
      }
    }
  }

  const Network& network_;
  const Threat& threat_;
  const Deadline& deadline_;
  solver::Cnf cnf_;
  solver::Sat sat_;
  std::array<std::vector<int>, 3> members_;
  std::vector<int> removed_;
};

void require_known_conditions(const Threat& threat, std::size_t dimensions, const SearchOptions& options) {
  if (dimensions != 2)
    throw InputError(
        fmt::format("the hull rule is for 2 dimensions, not {}: {}", dimensions, why_hull_is_planar));
  if (threat.model() != Model::node || !threat.trusted().empty() || !threat.leaders().empty())
    throw InputError(fmt::format("conditions for the hull rule are known only for {}, without {}",
                                 option::model("node"), option::trusted()));
  if (options.certifies())
    throw InputError(
        fmt::format("a verdict on the hull rule has no certificate of its own; its yes is that of {} with as "
                    "many more missed messages as faults, which has one",
                    option::model("node")));
  if (!options.checkpoint.empty())
    throw InputError("a question about the hull rule has no " + option::checkpoint());
}

/// A member must hear 2f + 1 honest nodes outside its group, and not only f + 1. That is as if it missed f
/// more.
Verdict sufficient_condition(const Network& network, const Threat& threat, const SearchOptions& options) {
  Threat::Parts parts = threat.parts();
  parts.miss = static_cast<std::uint32_t>(
      std::min<std::uint64_t>(std::uint64_t{parts.miss} + parts.faults, max_nodes));
  return check_under(network, Threat(parts), options).verdict;
}

SearchOptions share_of(SearchOptions options, const Deadline& deadline, double share) {
  options.time_limit_seconds = deadline.as_limit() * share;
  return options;
}

}  // namespace

HullResult check_hull(const Network& network, const Threat& threat, std::size_t dimensions,
                      const SearchOptions& options) {
  require_known_conditions(threat, dimensions, options);
  const Deadline deadline(options.time_limit_seconds, options.cancel);
  const Verdict sufficient = sufficient_condition(network, threat, share_of(options, deadline, 0.7));
  if (sufficient == Verdict::holds) return {threat, Verdict::holds};
  const CheckResult two = check_under(network, threat, share_of(options, deadline, 0.5));
  HullWitness witness{two.witness.value_or(Witness())};
  const Verdict necessary =
      two.witness ? Verdict::fails : ThreeGroups(network.simple(), threat, deadline).search(witness);
  if (necessary != Verdict::fails)
    return {threat,
            Verdict::undecided,
            {},
            sufficient == Verdict::fails && two.verdict == Verdict::holds && necessary == Verdict::holds};
  if (const auto flaw = find_hull_flaw(network, witness, threat))
    throw std::logic_error("a witness against the hull rule is flawed: " + *flaw);
  return {threat, Verdict::fails, std::move(witness)};
}

HullResult hull_tolerance(const Network& network, const Threat& threat, std::size_t dimensions,
                          const SearchOptions& options) {
  require_known_conditions(threat, dimensions, options);
  const Deadline deadline(options.time_limit_seconds, options.cancel);
  const ToleranceResult on_a_line = tolerance_under(network, threat, share_of(options, deadline, 0.3));
  HullResult most{threat.with_faults(on_a_line.witness_faults()), Verdict::fails,
                  HullWitness{on_a_line.witness}, true, true};
  for (std::uint32_t faults = 0; faults < most.threat.faults() && !deadline.passed(); ++faults) {
    HullResult level =
        check_hull(network, threat.with_faults(faults), dimensions, share_of(options, deadline, 0.5));
    if (level.verdict == Verdict::holds) most.tolerates = faults;
    if (level.verdict == Verdict::undecided) most.is_between &= level.is_between;
    if (level.witness)
      std::tie(most.threat, most.witness) = std::pair(level.threat, std::move(level.witness));
  }
  most.is_between &= most.tolerates != most.at_most() && !deadline.passed();
  return most;
}

}  // namespace iabc
