// What one case knows beyond the setting: where nodes start, and where a round's faults go.
#pragma once

#include "core/support/subsets.hpp"
#include "simulate/rounds/pairs/setting.hpp"
#include "simulate/rounds/pairs/table.hpp"

namespace iabc::pairs {

/// Of the inputs' range.
enum class Half { lower, upper, either };

inline Table starting_table(std::span<const Half> halves) {
  Table table(halves.size(), 0);
  for (NodeId upper = 0; upper < halves.size(); ++upper) {
    for (NodeId lower = 0; lower < halves.size(); ++lower) {
      if (upper == lower) continue;
      table.at(upper, lower) =
          (halves[upper] == Half::lower ? 0.5F : 1) - (halves[lower] == Half::upper ? 0.5F : 0);
    }
  }
  return table;
}

/// Places a shared fault. An even `push` raises the node of half that number, and an odd one lowers it.
inline void place_fault(Setting& setting, std::size_t push) {
  --setting.shared_strikes;
  ++(push % 2 == 0 ? setting.strikes[push / 2].upper : setting.strikes[push / 2].lower);
}

inline double placement_count(const Setting& setting) {
  return subset_count(2 * setting.size() + setting.shared_strikes - 1, setting.shared_strikes);
}

/// Visits the pushes of every way to place the shared faults.
template <class Visit>
void for_each_placement(const Setting& setting, Visit visit) {
  std::vector<std::uint32_t> pushes(setting.shared_strikes);
  for_each_subset(2 * setting.size() + pushes.size() - 1, pushes.size(),
                  [&](std::span<const std::uint32_t> slots) {
                    // Taking its place off each of the distinct slots lets several faults share a node.
                    for (std::uint32_t fault = 0; fault < slots.size(); ++fault)
                      pushes[fault] = slots[fault] - fault;
                    visit(pushes);
                  });
}

inline Setting with_placed(Setting setting, std::span<const std::uint32_t> pushes) {
  for (const std::uint32_t push : pushes) place_fault(setting, push);
  return setting;
}

}  // namespace iabc::pairs
