#pragma once

#include "deploy/runtime/configuration.hpp"

namespace iabc::service {

/// The line of JSON from the node that runs this configuration on this device. Throws InputError if none
/// answers.
std::string ask_status(const runtime::Configuration& configuration, const std::string& configuration_path);

}  // namespace iabc::service
