// The estimate that chooses the plan after the strike. Few strikes can be the worst, so a bound is kept for
// each from round to round, and only those that may be are solved.
#pragma once

#include "simulate/rounds/pairs/coupling.hpp"

namespace iabc::pairs {

class EveryStrike {
 public:
  /// The ways to strike; infinite where they are not to be listed.
  static double count(const Listener& upper, const Listener& lower, Strikes strikes);

  /// `known` has a bound for each way to strike, and gets better ones. No result below `wanted.first` or
  /// above `wanted.second` is of use, and the latter must be a bound itself.
  double bound(const Coupling& pair, Plan plan, Strikes strikes, std::span<float> known,
               std::pair<double, double> wanted);

 private:
  struct Strike {
    /// A bit for each line.
    std::uint64_t lines;
    /// Of the lines that are then kept.
    double worth;
  };

  void list(const Side& side, std::uint32_t struck, std::vector<Strike>& strikes);
  void take_up(const Coupling& pair, Plan plan);
  double cheapest(const Coupling& pair, std::uint64_t rows, std::uint64_t columns);

  std::vector<Strike> upper_;
  std::vector<Strike> lower_;
  std::vector<std::uint32_t> by_worth_;
  Transport transport_;
  std::vector<Branch> plan_;
  /// A cost that outweighs all others.
  float far_ = 0;
};

}  // namespace iabc::pairs
