// Include this before Highway, in a kernel that keeps vectors in arrays. Those of SVE have no fixed size.
#pragma once

#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
