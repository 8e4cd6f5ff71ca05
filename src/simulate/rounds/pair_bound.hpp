// The pair bound, tried with more and more effort.
#pragma once

#include "simulate/rounds/efforts.hpp"
#include "simulate/rounds/pair_runs.hpp"

namespace iabc::analysis {

/// To an honest node, local Byzantine nodes are no worse than as many faulty links.
inline Model bounding_model(Model model) { return has_local_nodes(model) ? Model::link_local : model; }

class PairBound {
 public:
  /// Keeps references.
  PairBound(const Network& network, const RoundsQuestion& question, const SearchOptions& options);

  static bool covers(const RoundsQuestion& question) { return question.lag == 0 && question.trusted.empty(); }

  /// Goes on from where it stopped, until the guarantee is `good_enough`, nothing is left to try, or the
  /// deadline has passed.
  void improve(const std::function<bool(const Guarantee&)>& good_enough, const Deadline& deadline);
  const Guarantee& guarantee() const { return guarantee_; }
  /// What is left are the attempts that can take any amount of time.
  bool is_past_first_attempts() const;
  /// Why there is no count.
  std::string obstacle() const;

 private:
  /// One choice of the faulty nodes or of the dead, or none.
  struct Case {
    std::vector<NodeId> faulty;
    Guarantee guarantee;
    Efforts efforts;
    /// Splitting next aims at a rate that is better by this share.
    double ambition = 0.25;
    std::vector<NodeId> dead = {};
    CaseSplit split = {};
  };

  Efforts fresh_efforts() const;
  void place_dead_nodes();
  void place_faulty_nodes(const Deadline& deadline);
  /// False if nothing was left to try.
  bool refine(Case& weakest, const PairJob& job);
  void gather_cases();
  void report_progress();

  const Network& network_;
  const RoundsQuestion& question_;
  const SearchOptions& options_;
  Goal goal_;
  Workers workers_;
  Deadline clock_;
  double next_report_seconds_ = 1;
  double seconds_per_case_ = 0;
  double seconds_for_cases_ = 0;
  /// A heap with the weakest on top.
  std::vector<Case> cases_;
  Guarantee guarantee_;
  std::string obstacle_;
};

}  // namespace iabc::analysis
