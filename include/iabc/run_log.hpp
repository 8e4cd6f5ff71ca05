/// @file
/// Writes a run's states and faults.
#pragma once

#include <optional>

#include "iabc/output.hpp"
#include "iabc/simulate.hpp"

namespace iabc {

/// A round's lies, cut down to the one that each sender told its first listener.
std::vector<Fault> first_lies(std::span<const Fault> faults, std::size_t width);

/// Writes a run's states, and its faults as a script for `read_script`. Call `add_round` from
/// `RunOptions::on_round`. An empty path skips that file. It keeps a reference to the network.
class RunLog {
 public:
  /// With `shows_sent`, the trace has a faulty node's `first_lies` in place of its state; a drop is NaN.
  RunLog(const Network& network, const RunOptions& run, const std::string& trace_path,
         const std::string& record_path, bool shows_sent = false);

  void add_round(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults);
  /// Until this call, the files do not exist.
  void commit();

 private:
  const Network& network_;
  std::size_t width_;
  /// Whether faults say which parallel link they mean.
  bool numbered_;
  bool has_lag_;
  bool shows_sent_;
  std::optional<OutputFile> trace_;
  std::optional<OutputFile> record_;
};

}  // namespace iabc
