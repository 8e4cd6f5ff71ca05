// The estimate by levels: of the moves that cost at most a given level, strikes take no more than the
// heaviest rows and columns.
#pragma once

#include "simulate/rounds/pairs/coupling.hpp"

namespace iabc::pairs {

class Levels {
 public:
  /// Keeps a reference.
  void take_up(const Coupling& coupling);
  double bound(Strikes strikes);

 private:
  /// The total of the heaviest few senders, as lines gain mass.
  class Heaviest {
   public:
    void reset(const Side& side, std::uint32_t count);
    void add(std::uint32_t line, std::uint32_t mass);
    double total() const { return static_cast<double>(total_); }

   private:
    std::vector<std::uint32_t> masses_;
    /// In falling order.
    std::vector<std::uint32_t> top_;
    std::uint64_t total_ = 0;
    std::uint64_t most_ = 0;
  };

  const Coupling* coupling_ = nullptr;
  /// The cheapest first.
  std::vector<Move> moves_;
  Heaviest rows_;
  Heaviest columns_;
};

}  // namespace iabc::pairs
