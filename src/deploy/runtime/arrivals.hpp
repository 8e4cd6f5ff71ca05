// Counts one link's packets in a period, each once, although they may come twice and out of order.
#pragma once

#include <cstdint>

namespace iabc::runtime {

class Arrivals {
 public:
  void add(std::uint32_t sent_in, std::uint32_t slot) {
    if (sent_in > newest_) {
      seen_ = sent_in - newest_ < span ? seen_ << (sent_in - newest_) : 0;
      newest_ = sent_in;
    }
    const std::uint32_t age = newest_ - sent_in;
    if (sent_in == 0 || age >= span || (seen_ >> age & 1U) != 0) return;
    seen_ |= std::uint64_t{1} << age;
    ++count_;
    late_ += sent_in < slot ? 1 : 0;
  }

  std::uint32_t count() const { return count_; }
  std::uint32_t late() const { return late_; }

 private:
  /// A packet that is so many slots behind the newest is not counted.
  static constexpr std::uint32_t span = 64;

  std::uint32_t newest_ = 0;
  /// Bit k is for the slot k before the newest.
  std::uint64_t seen_ = 0;
  std::uint32_t count_ = 0;
  std::uint32_t late_ = 0;
};

}  // namespace iabc::runtime
