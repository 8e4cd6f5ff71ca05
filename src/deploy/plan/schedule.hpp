// From a user's options to the slots of a period.
#pragma once

#include "core/support/deadline.hpp"
#include "iabc/deploy.hpp"

namespace iabc::planning {

/// Throws InputError for options that do not go together.
void validate(const Network& network, const DeployOptions& options);

/// The question that the nodes' rounds must answer, which may be harder than the user's.
RoundsQuestion question_for_rounds(const Network& network, const DeployOptions& options);

/// Checks the network, and fills in what `done` says of its schedule. The schedule has no rounds unless files
/// are to be written.
void choose_schedule(const Network& network, const DeployOptions& options, const SearchOptions& search,
                     Deployment& done);

}  // namespace iabc::planning
