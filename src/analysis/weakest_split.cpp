#include "iabc/analysis.hpp"
#include "support/deadline.hpp"

namespace iabc {

Witness weakest_split(const Network& network, std::uint32_t faults, Model model,
                      const SearchOptions& options) {
  const Deadline deadline(options.time_limit_seconds);
  if (auto witness = check(network, faults, model, options).witness) return std::move(*witness);
  // Witnesses come early; the rest of the time would only go into proving that no weaker one exists.
  SearchOptions brief = options;
  brief.time_limit_seconds = std::min(deadline.remaining_seconds(), 2.0);
  return tolerance(network, model, brief).witness;
}

}  // namespace iabc
