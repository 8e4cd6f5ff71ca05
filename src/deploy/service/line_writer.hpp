// Writes on a thread of its own, so that a reader who has stopped reading never delays the writer.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace iabc::service {

class LineWriter {
 public:
  /// Past this, the oldest lines that wait are dropped.
  static constexpr std::size_t most_waiting_bytes = 1U << 20U;

  /// The descriptor must stay open until the program ends.
  explicit LineWriter(int descriptor);
  ~LineWriter();
  LineWriter(const LineWriter&) = delete;
  LineWriter& operator=(const LineWriter&) = delete;

  void write(std::string line);
  /// Whether everything has been written, or never will be.
  bool is_idle() const;
  bool has_failed() const;
  std::uint64_t dropped_lines() const;

 private:
  struct Queue;
  std::shared_ptr<Queue> queue_;
};

}  // namespace iabc::service
