#include "iabc/service.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "deploy/runtime/status_json.hpp"
#include "deploy/service/ask_status.hpp"
#include "deploy/service/node_console.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

void validate(const std::string& path, const ServeOptions& options) {
  if (options.input.empty() == options.input_path.empty())
    throw InputError("give either " + option::input() + " or " + option::input_file());
  if (!options.input.empty() && options.node.max_age_seconds)
    throw InputError(option::max_age() + " is for " + option::input_file());
  if (!std::ranges::all_of(options.input, protocol::is_finite<double>))
    throw InputError("the input must be finite");
  if (path == "-" && options.input_path == "-")
    throw InputError("standard input cannot hold both the configuration and the readings");
  if (path == "-" && options.reload)
    throw InputError(option::reload() + " needs the configuration in a file");
  if (options.periods == 0U) throw InputError(option::periods() + " must be at least 1");
}

}  // namespace

ServeResult serve(const std::string& configuration_path, const ServeOptions& options) {
  validate(configuration_path, options);
  service::ConfigurationFile file(configuration_path, options);
  runtime::Configuration configuration = file.read();
  if (!options.input.empty() && options.input.size() != configuration.dimensions)
    throw InputError(
        configuration_path, 0,
        fmt::format("this node takes {}, and {} has {}", runtime::expected_numbers(configuration),
                    option::input(), options.input.size()));
  if (options.periods > 1U && !configuration.timetable.is_periodic())
    throw InputError(configuration_path, 0,
                     "this is a single run; for one with periods, deploy with " + option::every.open());
  service::NodeConsole console(configuration, options);
  if (configuration.keyed && file.can_be_read_by_others())
    console.say("others can read the keys in " + configuration_path + "; chmod 600 stops that");
  return console.outcome(service::run_udp_node(configuration, file, options, console));
}

NodeStatus ask_status(const std::string& configuration_path) {
  return runtime::parse_status(
      service::ask_status(runtime::read_configuration(configuration_path), configuration_path));
}

}  // namespace iabc
