// The delivery ratios that a file lists, kept for runs with measured loss.
#pragma once

#include "iabc/network.hpp"

namespace iabc::reading {

class Ratios {
 public:
  /// A trace has the same few links again and again, so its rows are merged as they come.
  explicit Ratios(bool is_trace) : merge_at_(is_trace ? 1U << 14U : ~std::size_t{0}) {}

  /// `is_named` if its column says what it is, and it may then be a percentage. A link's rows count by their
  /// mean.
  void add(Link link, bool two_way, double ratio, bool is_named);
  /// For `Origin::delivery_ratios`.
  std::function<std::vector<DeliveryRatio>()> finish() &&;

 private:
  struct Entry {
    Link link;
    double total;
    std::uint32_t rows;
    bool two_way;
  };

  static void merge_repeats(std::vector<Entry>& entries);

  std::vector<Entry> entries_;
  std::size_t merge_at_;
  double greatest_named_ = 0;
};

}  // namespace iabc::reading
