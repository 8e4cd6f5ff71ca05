#pragma once

#include "deploy/runtime/agent.hpp"
#include "deploy/service/configuration_file.hpp"
#include "iabc/service.hpp"

namespace iabc::service {

class Operator : public runtime::User {
 public:
  /// Whether the reading is the same for every period.
  virtual bool has_constant_reading() const = 0;
  virtual bool has_had_enough() const = 0;
  /// Whether all that was said has been written.
  virtual bool is_idle() const = 0;
};

/// Runs a node over UDP until its single run ends, its operator has had enough, or it is stopped.
/// It keeps `configuration` the one in use, and returns the last event. Throws InputError if the run is over
/// or the port cannot be opened.
runtime::NodeEvent run_udp_node(runtime::Configuration& configuration, ConfigurationFile& file,
                                const ServeOptions& options, Operator& user);

}  // namespace iabc::service
