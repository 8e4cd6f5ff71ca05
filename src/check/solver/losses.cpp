#include "check/solver/losses.hpp"

#include "check/methods/linear.hpp"
#include "core/network/remainder.hpp"
#include "core/support/subsets.hpp"

namespace iabc::solver {
namespace {

// In link visits.
constexpr std::uint64_t first_loss_effort = 300'000;
constexpr std::uint64_t greatest_loss_effort = 40'000'000;
constexpr std::uint64_t least_choice_effort = 2'000'000;
/// Hard choices wait behind the others, so that they do not hide an easy failure. This bounds their memory.
constexpr std::size_t most_waiting = 64;

void add_group(LossCase& open, std::span<const NodeId> nodes, std::size_t count) {
  if (count == nodes.size()) {
    open.lost.insert(open.lost.end(), nodes.begin(), nodes.end());
  } else if (count > 0) {
    open.groups.push_back({{nodes.begin(), nodes.end()}, static_cast<std::uint32_t>(count)});
  }
}

void halve_last(std::vector<LossCase>& cases) {
  LossCase rest = std::move(cases.back());
  cases.pop_back();
  rest.begun.clear();
  const auto largest =
      std::ranges::max_element(rest.groups, {}, [](const auto& group) { return group.nodes.size(); });
  const LossCase::Group group = std::move(*largest);
  rest.groups.erase(largest);
  const auto first = std::span(group.nodes).first(group.nodes.size() / 2);
  const auto second = std::span(group.nodes).subspan(first.size());
  for (std::size_t count = 0; count <= std::min<std::size_t>(group.count, first.size()); ++count) {
    if (group.count - count > second.size()) continue;
    LossCase& part = cases.emplace_back(rest);
    add_group(part, first, count);
    add_group(part, second, group.count - count);
  }
}

std::vector<NodeId> silenced_in(const LossCase& open) {
  std::vector<NodeId> nodes;
  for (const LossCase::Group& group : open.groups)
    nodes.insert(nodes.end(), group.nodes.begin(), group.nodes.end());
  return nodes;
}

SearchOptions until(SearchOptions options, const Deadline& deadline) {
  options.time_limit_seconds = deadline.remaining_seconds();
  return options;
}

}  // namespace

// Neighbours often have close numbers, and silencing those together would split most networks.
LossCase any_losses(const Network& network, std::uint32_t count) {
  std::vector<NodeId> nodes = survivors_of(network, {});
  Random(1).shuffle(nodes);
  LossCase all;
  add_group(all, nodes, count);
  return all;
}

std::vector<LossCase> first_loss_cases(const Network& network, const Question& question) {
  std::vector<LossCase> cases;
  const auto senders = network.simple().senders(two_weakest_nodes(network.simple()).first);
  for (int count = question.lost; count > 0; --count) cases.push_back(any_losses(network, count));
  const auto too_many = std::ssize(senders) - question.most_outside();
  if (too_many > 0 && too_many <= question.lost)
    cases.emplace_back().lost.assign(senders.begin(), senders.begin() + too_many);
  cases.emplace_back();
  return cases;
}

struct Losses::Attempt {
  Attempt(const Network& whole, const Trust& trust, const LossCase& open, SearchOptions limits)
      : survivors(survivors_of(whole, open.lost)),
        network(remainder_of(whole, survivors, silenced_in(open))),
        options(std::move(limits)),
        schedule(network, options, nullptr, Trust(trust.places_in(survivors))) {}

  std::vector<NodeId> survivors;
  Network network;
  SearchOptions options;
  Schedule schedule;
  /// Of earlier attempts at this case.
  std::uint64_t effort_before = 0;
};

Losses::Losses(const Network& network, const Trust& trust, const Question& question,
               const SearchOptions& options, Standing& standing, const Deadline& deadline)
    : network_(network),
      trust_(trust),
      question_(question.without_losses()),
      options_(options),
      standing_(standing),
      deadline_(deadline) {}

Losses::~Losses() = default;

std::uint64_t Losses::patience(const LossCase& open) const {
  if (open.groups.empty())
    return std::max({2 * attempt_->effort_before, 4 * effort_of_proof_, least_choice_effort});
  double choices = 1;
  for (const LossCase::Group& group : open.groups) choices *= subset_count(group.nodes.size(), group.count);
  return static_cast<std::uint64_t>(static_cast<double>(effort_of_proof_ + 20'000) *
                                    std::min(choices / 4, 4.0));
}

std::optional<Losses::Failure> Losses::advance() {
  std::vector<LossCase>& cases = standing_.losses;
  LossCase& open = cases.back();
  if (!attempt_) {
    attempt_ = std::make_unique<Attempt>(network_, trust_, open, until(options_, deadline_));
    standing_.progress.effort += 4 * network_.link_count() + 1000;
    for (const Standing& begun : open.begun) {
      attempt_->effort_before = begun.progress.effort;
      attempt_->schedule.standings()[question_] = begun;
    }
  }
  Schedule& schedule = attempt_->schedule;
  const std::uint64_t before = schedule.effort();
  const Standing& inner = schedule.advance(question_);
  standing_.progress.effort += schedule.effort() - before;
  const bool is_exact = open.groups.empty();
  if (inner.verdict == Verdict::undecided) {
    open.begun = {inner};
    if (inner.progress.effort < patience(open)) return std::nullopt;
    if (is_exact &&
        (cases.size() == 1 || (cases.size() > most_waiting && !cases[most_waiting].begun.empty())))
      return std::nullopt;
  }
  const std::unique_ptr<Attempt> attempt = std::move(attempt_);
  if (inner.verdict == Verdict::holds) {
    if (is_exact) effort_of_proof_ = attempt->effort_before + schedule.effort();
    cases.pop_back();
  } else if (!is_exact) {
    halve_last(cases);
  } else if (inner.verdict == Verdict::undecided) {
    std::rotate(cases.begin(), cases.end() - 1, cases.end());
  } else {
    Failure failure{Solution(network_.node_count(), role::lost), inner.method};
    for (NodeId place = 0; place < attempt->survivors.size(); ++place)
      failure.solution[attempt->survivors[place]] = inner.solution[place];
    cases.pop_back();
    return failure;
  }
  return std::nullopt;
}

std::optional<Losses::Failure> Losses::take_turn() {
  const std::uint64_t last_effort =
      standing_.progress.effort +
      std::min(first_loss_effort << std::min(taken_++, 20U), greatest_loss_effort);
  ++standing_.turns;
  while (!standing_.losses.empty() && standing_.progress.effort < last_effort && !deadline_.passed()) {
    const std::uint64_t before = standing_.progress.effort;
    if (auto failure = advance()) return failure;
    effort_ += standing_.progress.effort - before;
  }
  return std::nullopt;
}

}  // namespace iabc::solver
