#include "solver/schedule.hpp"

#include "solver/core.hpp"
#include "solver/exhaustive.hpp"
#include "solver/linear.hpp"

namespace iabc::solver {
namespace {

constexpr std::uint64_t first_effort = 10'000;
/// About a quarter of a second, so that progress and checkpoints stay fresh.
constexpr std::uint64_t greatest_effort = 40'000'000;

void settle(Standing& standing, const char* method, std::optional<Solution> solution) {
  standing.verdict = solution ? Verdict::fails : Verdict::holds;
  standing.method = method;
  standing.open.clear();
  if (solution) standing.solution = std::move(*solution);
}

}  // namespace

Schedule::Schedule(const Network& network, const SearchOptions& options, Explorer* explorer)
    : network_(network),
      options_(options),
      deadline_(options.time_limit_seconds, options.cancel),
      explorer_(explorer) {}

const Standing& Schedule::advance(const Question& question) {
  const auto [entry, fresh] = standings_.try_emplace(question);
  Standing& standing = entry->second;
  if (fresh) check_directly(question, standing);
  if (standing.verdict != Verdict::undecided || deadline_.passed()) return standing;
  if (!methods_) methods_ = std::make_unique<Methods>(network_, options_.threads);
  take_turn(question, standing, *methods_);
  if (standing.verdict != Verdict::undecided) methods_->annealers.erase(question);
  return standing;
}

void Schedule::check_directly(const Question& question, Standing& standing) {
  if (auto solution = isolate_weakest_node(network_, question))
    return settle(standing, "in-degree", std::move(solution));
  const bool no_faults = question.most_outside() == 0;
  if (!no_faults && network_.node_count() <= exhaustive_limit)
    return settle(standing, "enumeration", try_every_set(network_, question));
  auto solution = split_source_components(network_);
  if (solution || no_faults) settle(standing, "source components", std::move(solution));
}

void Schedule::take_turn(const Question& question, Standing& standing, Methods& methods) {
  const unsigned turn = standing.turns++;
  const std::uint64_t effort =
      std::min(first_effort << std::min(turn, 20U), greatest_effort) + network_.link_count();
  effort_spent_ += effort;

  if (grows_from_clique(methods.graph, question, turn)) return settle(standing, "core", std::nullopt);
  consider_spectrum(question, methods);
  const int least_size = methods.sizes.least_size(question);
  if (2 * static_cast<std::size_t>(least_size) > network_.node_count()) {
    return settle(standing, methods.sizes.is_certified() ? "spectral bound" : "degree bound", std::nullopt);
  }
  if (auto solution = anneal(question, effort, turn, methods))
    return settle(standing, "annealing", std::move(solution));
  Explorer& explorer = explorer_ != nullptr && effort >= least_shared_effort ? *explorer_ : methods.threads;
  auto solution = explorer.explore({question, least_size, effort}, standing.open, deadline_);
  if (solution || standing.open.empty()) settle(standing, "search", std::move(solution));
}

// The eigenvalue is estimated once the other methods have cost about as much, and certified only if it helps.
void Schedule::consider_spectrum(const Question& question, Methods& methods) {
  SizeBound& sizes = methods.sizes;
  const auto settles = [&](int size) { return 2 * static_cast<std::size_t>(size) > network_.node_count(); };
  if (!sizes.can_certify() || 2 * effort_spent_ < sizes.estimate_cost() ||
      settles(sizes.least_size(question)))
    return;
  const int hoped = sizes.hoped_size(question);
  const bool prunes = hoped > 2 * sizes.least_size(question) && effort_spent_ >= 4 * sizes.certify_cost();
  if (prunes || (settles(hoped) && 16 * effort_spent_ >= sizes.certify_cost())) {
    try {
      sizes.certify(methods.workers, deadline_);
    } catch (const std::bad_alloc&) {
      // The other methods need far less memory, and carry on.
    }
  }
}

std::optional<Solution> Schedule::anneal(const Question& question, std::uint64_t effort, unsigned turn,
                                         Methods& methods) {
  std::vector<Annealer>& annealers = methods.annealers[question];
  const std::size_t threads = effort < least_shared_effort ? 1 : methods.workers.count();
  while (annealers.size() < threads)
    annealers.emplace_back(methods.graph, question, Random(options_.seed, annealers.size()));
  // Annealing keeps its share only while it comes close; otherwise the time is better spent on a proof.
  const bool close = annealers[0].closest_miss() <= 3 + question.budget / 2;
  const std::uint64_t share = turn < 6 ? effort : effort / (close ? 3 : 12);
  std::vector<char> solved(threads);
  methods.workers.for_each(
      threads, [&](std::size_t thread) { solved[thread] = annealers[thread].run(share, deadline_) ? 1 : 0; });
  const auto winner = std::ranges::find(solved, 1);
  return winner == solved.end() ? std::nullopt : std::optional(annealers[winner - solved.begin()].solution());
}

}  // namespace iabc::solver
