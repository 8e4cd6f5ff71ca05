#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace iabc {

/// Runs independent jobs on a bounded number of threads. None is started until there is work to share.
class Workers {
 public:
  /// 0 threads means one per core, which is also the most that are used.
  explicit Workers(unsigned threads);
  ~Workers();
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  unsigned count();
  void for_each(std::size_t jobs, const std::function<void(std::size_t)>& job);

 private:
  struct Arena;
  unsigned requested_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace iabc
