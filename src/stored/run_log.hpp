#pragma once

#include <optional>

#include "iabc/simulate.hpp"
#include "support/output_file.hpp"

namespace iabc::stored {

/// Writes a run's trace and its record of faults as it goes. An empty path skips that file.
class RunLog {
 public:
  RunLog(const Network& network, const RunOptions& run, const std::string& trace_path,
         const std::string& record_path);

  void add_round(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults);
  void commit();

 private:
  const Network& network_;
  std::size_t width_;
  /// Whether faults say which parallel link they mean.
  bool numbered_;
  std::optional<OutputFile> trace_;
  std::optional<OutputFile> record_;
};

}  // namespace iabc::stored
