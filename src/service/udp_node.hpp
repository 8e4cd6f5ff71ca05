#pragma once

#include "runtime/agent.hpp"

namespace iabc::service {

/// Where a node's readings come from, and where its words go. None of these may block.
class Operator {
 public:
  virtual ~Operator() = default;
  virtual runtime::Reading take_reading(std::uint64_t now_us) = 0;
  virtual void report(const runtime::NodeEvent& event) = 0;
  virtual void remark(std::uint64_t now_us, const std::string& text) = 0;
  virtual bool has_had_enough() const = 0;
  /// Whether all that was said has been written.
  virtual bool is_idle() const = 0;
};

struct ServiceOptions {
  std::optional<double> max_age_seconds;
  bool offers_status = true;
  /// If it is the same for every period.
  std::optional<double> input;
};

/// Runs a node over UDP until its single run ends, its operator has had enough, or SIGINT, SIGTERM or SIGHUP
/// comes. Returns the last event. Throws InputError if the run is over or the port cannot be opened.
runtime::NodeEvent run_udp_node(const runtime::Configuration& configuration, const ServiceOptions& options,
                                Operator& user);

}  // namespace iabc::service
