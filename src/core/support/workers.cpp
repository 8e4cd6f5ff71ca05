#include "core/support/workers.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace iabc {

struct Workers::Arena : tbb::task_arena {
  using tbb::task_arena::task_arena;
};

Workers::Workers(unsigned threads) : requested_(threads) {}
Workers::~Workers() = default;

unsigned Workers::count() {
  if (requested_ == 1) return 1;
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return requested_ == 0 ? cores : std::min(requested_, cores);
}

void Workers::for_each(std::size_t jobs, const std::function<void(std::size_t)>& job) {
  if (jobs <= 1 || count() == 1) {
    for (std::size_t index = 0; index < jobs; ++index) job(index);
    return;
  }
  if (!arena_) arena_ = std::make_unique<Arena>(static_cast<int>(count()));
  arena_->execute([&] { tbb::parallel_for(std::size_t{0}, jobs, job); });
}

}  // namespace iabc
