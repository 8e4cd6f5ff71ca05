#include "simulate/rounds/pairs/table.hpp"

namespace iabc::pairs {

double Table::share_of(const Table& earlier) const {
  float share = 0;
  for (std::size_t index = 0; index < bounds_.size(); ++index) {
    if (earlier.bounds_[index] > 0) share = std::max(share, bounds_[index] / earlier.bounds_[index]);
  }
  return share * (1 + 0x1p-22);
}

void Table::confine(float least, const Table& most) {
  for (std::size_t index = 0; index < bounds_.size(); ++index)
    bounds_[index] = std::min(std::max(bounds_[index], least), most.bounds_[index]);
}

}  // namespace iabc::pairs
