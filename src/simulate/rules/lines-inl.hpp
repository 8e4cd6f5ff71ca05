// Shared by the kernels that have a column in each lane. Highway includes it once for each instruction set.
#if defined(IABC_LINES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef IABC_LINES_INL
#undef IABC_LINES_INL
#else
#define IABC_LINES_INL
#endif

#include <hwy/highway.h>

#include "simulate/rules/row_kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
template <class Real>
using Line = hn::CappedTag<Real, line_bytes / sizeof(Real)>;

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
