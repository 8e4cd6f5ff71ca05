/// @file
/// Writes a run's states and faults.
#pragma once

#include <optional>

#include "iabc/output.hpp"
#include "iabc/simulate.hpp"

namespace iabc {

/// Writes a run's states, and its faults as a script for `read_script`. Call `add_round` from
/// `RunOptions::on_round`. An empty path skips that file. It keeps a reference to the network.
class RunLog {
 public:
  RunLog(const Network& network, const RunOptions& run, const std::string& trace_path,
         const std::string& record_path);

  void add_round(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults);
  /// Until this call, the files do not exist.
  void commit();

 private:
  const Network& network_;
  std::size_t width_;
  /// Whether faults say which parallel link they mean.
  bool numbered_;
  bool has_lag_;
  std::optional<OutputFile> trace_;
  std::optional<OutputFile> record_;
};

}  // namespace iabc
