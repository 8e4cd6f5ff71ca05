#include "check/solver/schedule.hpp"

#include "check/methods/dead_nodes.hpp"
#include "check/methods/exhaustive.hpp"
#include "check/methods/linear.hpp"
#include "check/solver/losses.hpp"
#include "check/turns/turn.hpp"

namespace iabc::solver {

struct Schedule::Methods : Workshop {
  using Workshop::Workshop;
  std::map<Question, Turns> turns;
};

Schedule::Schedule(const Network& network, const SearchOptions& options, Explorer* explorer, Trust trust)
    : network_(network),
      trust_(std::move(trust)),
      options_(options),
      deadline_(options.time_limit_seconds, options.cancel),
      explorer_(explorer) {}

Schedule::~Schedule() = default;

const Standing& Schedule::advance(const Question& question) {
  const auto [entry, fresh] = standings_.try_emplace(question);
  Standing& standing = entry->second;
  if (fresh && open_transcript_) standing.transcript = open_transcript_(question);
  if (fresh) check_directly(question, standing);
  if (standing.verdict != Verdict::undecided || deadline_.passed()) return standing;
  if (is_turn_of_choices(question, standing)) {
    try_choices(question, standing);
  } else {
    try_methods(question, standing);
  }
  if (standing.verdict != Verdict::undecided) set_aside(question);
  return standing;
}

std::uint64_t Schedule::effort() const { return methods_ ? methods_->effort_spent : 0; }

Workshop& Schedule::workshop() {
  if (!methods_) methods_ = std::make_unique<Methods>(network_, trust_, options_, explorer_);
  return *methods_;
}

void Schedule::try_methods(const Question& question, Standing& standing) {
  Workshop& tools = workshop();
  methods_->turns.try_emplace(question, tools, with_dead_as_removed(question, trust_), standing, deadline_)
      .first->second.take();
  if (standing.verdict == Verdict::fails && question.lost > 0)
    standing.solution = with_fewest_dead(methods_->graph, question, std::move(standing.solution));
}

// The methods go first, since a core or a witness often settles it soon. After that the choices mostly do
// better.
bool Schedule::is_turn_of_choices(const Question& question, const Standing& standing) const {
  constexpr unsigned head_start = 8;
  if (standing.losses.empty() || standing.turns < head_start) return false;
  const auto begun = losses_.find(question);
  return begun == losses_.end() ||
         8 * begun->second->effort() <= 7 * (standing.progress.effort - begun->second->effort_before());
}

void Schedule::try_choices(const Question& question, Standing& standing) {
  std::unique_ptr<Losses>& losses = losses_[question];
  if (!losses) losses = std::make_unique<Losses>(network_, trust_, question, options_, standing, deadline_);
  if (auto failure = losses->take_turn())
    return standing.settle(failure->method.c_str(), std::move(failure->solution));
  if (standing.losses.empty()) standing.settle(proof::losses_by_groups.name, std::nullopt);
}

void Schedule::set_aside(const Question& question) {
  losses_.erase(question);
  if (methods_) methods_->turns.erase(question);
}

void Schedule::check_directly(const Question& question, Standing& standing) {
  if (auto solution = isolate_weakest_node(network_, question, trust_))
    return standing.settle("in-degree", std::move(solution));
  require_exact(network_, question);
  if (question.lost > 0) {
    if (auto solution = split_source_components(network_))
      return standing.settle(proof::source_components.name, std::move(solution));
    if (auto solution = trust_.empty() ? split_too_few_survivors(network_, question) : std::nullopt)
      return standing.settle("node count",
                             with_fewest_dead(workshop().graph, question, std::move(*solution)));
    if (decides_deaths_first(trust_, question)) standing.losses = first_loss_cases(network_, question);
    return;
  }
  if (!trust_.empty()) {
    // A side has the trusted senders of its members, and so a source component of the trusted links.
    auto sources = split_source_components(trust_.links_of(network_));
    if (!sources || splits_at_threshold(network_, *sources, question.threshold))
      return standing.settle(proof::trusted_links.name, std::move(sources));
  }
  const bool no_faults = question.most_outside() == 0;
  if (!no_faults && network_.node_count() <= exhaustive_limit)
    return standing.settle(proof::enumeration.name, try_every_set(network_, question, trust_));
  auto solution = split_source_components(network_);
  if (solution || no_faults) standing.settle(proof::source_components.name, std::move(solution));
}

}  // namespace iabc::solver
