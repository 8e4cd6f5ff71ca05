#include "simulate/rules/dispatch.hpp"

#include "core/support/shared_library.hpp"

namespace iabc::simulation {

const hwy::ChosenTarget& chosen_target() {
  static const hwy::ChosenTarget& chosen = []() -> const hwy::ChosenTarget& {
    const SharedLibrary highway(IABC_HIGHWAY_FILE, "libhwy1", "running the rule");
    hwy::ChosenTarget& shared = highway.find<hwy::ChosenTarget&()>("_ZN3hwy15GetChosenTargetEv")();
    if (!shared.IsInitialized()) shared.Update(highway.find<std::int64_t()>("_ZN3hwy16SupportedTargetsEv")());
    return shared;
  }();
  return chosen;
}

}  // namespace iabc::simulation
