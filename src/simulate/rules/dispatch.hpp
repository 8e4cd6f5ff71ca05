// Calls the version of a kernel that suits the processor.
#pragma once

#include <hwy/targets.h>

#include <array>

namespace iabc::simulation {

/// Highway's own choice. Its library calibrates a timer as it loads, which takes longer than most checks, so
/// it is loaded only here.
const hwy::ChosenTarget& chosen_target();

}  // namespace iabc::simulation

/// In place of HWY_DYNAMIC_DISPATCH, which would link that library. The first entry stands for no choice yet.
#define IABC_DISPATCH(name)                              \
  (*std::to_array<decltype(&HWY_STATIC_DISPATCH(name))>( \
      {nullptr, HWY_CHOOSE_TARGET_LIST(name), HWY_CHOOSE_FALLBACK(name)})[chosen_target().GetIndex()])
