/// @file
/// A real node on UDP, as `iabc node` runs it. docs/running.md has the rules, and node.hpp the same node for
/// a transport of your own.
#pragma once

#include <atomic>
#include <functional>

#include "iabc/node.hpp"

namespace iabc {

struct ServeOptions {
  NodeOptions node;
  /// One of these two: a value for every period, or a file whose last line is read. "-" is standard input.
  NodeValue input;
  std::string input_path;
  /// Stop after so many results.
  std::optional<std::uint64_t> periods;
  /// "host:port", in place of the configuration's.
  std::string listen;
  bool offers_status = true;

  /// Called with every result. It may not block.
  std::function<void(const NodeResult&)> on_result;
  /// Open files for a line on each result, and for notes; they must stay open until the program ends.
  std::optional<int> output_descriptor;
  std::optional<int> notes_descriptor;
  /// The only note is then that the log cannot be written.
  bool quiet = false;
  bool json = false;
  /// A line of JSON is appended for each round. "-" puts those on the output.
  std::string log_path;

  /// Take over SIGINT, SIGTERM and SIGHUP, and stop at any of them.
  bool stops_at_signals = false;
  const std::atomic<bool>* cancel = nullptr;
  /// Take up the configuration's file when it is replaced, between two periods. A bad one gets a note.
  bool reload = false;
  /// If systemd started this process, tell it that the node is ready, and feed its watchdog.
  bool tells_systemd = false;
  /// Replaced after each period, in Prometheus's text format.
  std::string metrics_path{};
};

struct ServeResult {
  std::optional<NodeResult> last;
  bool interrupted = false;
};

/// Runs until a single run ends, the periods are over, or it is stopped. Throws InputError.
ServeResult serve(const std::string& configuration_path, const ServeOptions& options);

/// Asks the node that runs this configuration on this device. Throws InputError if none answers.
NodeStatus ask_status(const std::string& configuration_path);

}  // namespace iabc
