#include <fmt/format.h>

#include "check/solver/checker.hpp"
#include "check/solver/losses.hpp"
#include "core/network/refusal.hpp"
#include "core/threat/requirements.hpp"

namespace iabc {

SingleLosses single_losses_under(const Network& network, const Threat& threat, const SearchOptions& options) {
  using namespace solver;
  require_two_nodes(network);
  threat.losing(0).require_fit(network);
  const Network& counted = links_that_count(network, threat.model());
  const Trust trust(threat.trusted());
  const Deadline deadline(options.time_limit_seconds, options.cancel);
  SingleLosses found{{}, {}, options.time_limit_seconds};
  Standing standing;
  standing.losses = {any_losses(counted, 1)};
  Losses losses(counted, trust, fault_question(threat), options, standing, deadline);
  for (double report_at = 1; !standing.losses.empty() && !deadline.passed();) {
    if (const auto failure = losses.take_turn())
      found.fatal.push_back(verified_witness(counted, failure->solution, threat.losing(1)).lost_nodes.at(0));
    if (!options.on_progress || deadline.elapsed_seconds() < report_at) continue;
    report_at = deadline.elapsed_seconds() + 1;
    options.on_progress(fmt::format("{:.0f} s: trying the loss of each node", deadline.elapsed_seconds()));
  }
  for (const LossCase& open : standing.losses)
    std::ranges::copy(open.groups.empty() ? open.lost : open.groups[0].nodes,
                      std::back_inserter(found.undecided));
  std::ranges::sort(found.fatal);
  std::ranges::sort(found.undecided);
  return found;
}

}  // namespace iabc
