#pragma once

#include "files/read/snapshots/slicer.hpp"
#include "iabc/snapshots.hpp"

namespace iabc {

struct Snapshots::Data {
  LoadedNetwork nodes;
  std::shared_ptr<const reading::TimedRows> timed;
  ReadOptions options;
  std::uint64_t size = 0;
  Moment first{};
  Moment last{};

  double step() const { return options.step.value_or(0); }
  reading::Slicer slicer() const { return {*timed, step()}; }
  Moment moment(double time) const { return timed->clock.moment(time, step()); }
};

}  // namespace iabc
