// Puts the steps that several searches write for one tree into the tree's order, which is the order that the
// checker needs. A stretch of steps waits until nothing before it is open.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <string>

#include "check/methods/subproblem.hpp"

namespace iabc::solver {

class Transcript {
 public:
  /// For each decision of a path: whether it is a second branch. A lower place comes earlier.
  using Place = std::vector<bool>;
  static Place place_of(const Subproblem& path);

  explicit Transcript(std::function<void(std::string_view)> take) : take_(std::move(take)) {}

  /// For steps that began at that place. Any thread may call it.
  void add(Place start, std::string steps);
  /// Passes on what it can. `open` must have all that is left of the tree.
  void pass_on(const std::vector<Subproblem>& open);
  /// So much is waiting that only the earliest subproblem should be worked on.
  bool is_crowded() const { return waiting_bytes_ > std::size_t{1} << 27U; }

 private:
  std::function<void(std::string_view)> take_;
  std::mutex mutex_;
  std::multimap<Place, std::string> waiting_;
  std::size_t waiting_bytes_ = 0;
};

}  // namespace iabc::solver
