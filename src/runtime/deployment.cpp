#include "runtime/deployment.hpp"

#include <fmt/format.h>
#include <sodium.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "iabc/error.hpp"
#include "runtime/sealing.hpp"
#include "stored/node_field.hpp"
#include "support/output_file.hpp"
#include "support/temporary_folder.hpp"

namespace iabc::runtime {
namespace {

/// The nodes' names if all of them are safe on any file system, and otherwise their numbers.
std::vector<std::string> file_names(const std::vector<Configuration>& configurations) {
  std::set<std::string> seen;
  const bool safe = std::ranges::all_of(configurations, [&](const Configuration& configuration) {
    const std::string name = lower_case(configuration.name);
    return name.size() <= 100 &&
           name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-.") == std::string::npos &&
           name.find_first_of("-.") != 0 && seen.insert(name).second;
  });
  std::vector<std::string> names;
  names.reserve(configurations.size());
  for (const Configuration& configuration : configurations)
    names.push_back((safe ? configuration.name : fmt::format("node-{}", configuration.id)) + ".json");
  return names;
}

}  // namespace

std::vector<Configuration> configure(const Network& network, const DeploymentPlan& plan) {
  plan.timetable.validate();
  validate_dimensions(plan.dimensions);
  start_sodium();
  std::uint64_t deployment = 0;
  randombytes_buf(&deployment, sizeof deployment);
  std::vector<Configuration> configurations;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    configurations.push_back({deployment,
                              network.name(node),
                              node,
                              plan.faults,
                              plan.rule,
                              plan.addresses[node],
                              plan.timetable,
                              plan.keyed,
                              {},
                              {},
                              plan.epsilon,
                              plan.range,
                              plan.dimensions});
  }
  for (const Link link : network.links()) {
    Key key{};
    if (plan.keyed) crypto_auth_keygen(key.data());
    configurations[link.from].receivers.push_back(
        {network.name(link.to), link.to, plan.addresses[link.to], key});
    configurations[link.to].senders.push_back({network.name(link.from), link.from, {}, key});
  }
  return configurations;
}

void require_unused_folder(const std::string& folder) {
  std::error_code error;
  if (std::filesystem::exists(folder, error) &&
      !(std::filesystem::is_directory(folder, error) && std::filesystem::is_empty(folder, error))) {
    throw InputError(
        folder, 0,
        "this exists and is not an empty folder; remove it or choose another, so that no keys are lost");
  }
}

std::vector<std::string> write_deployment(const std::vector<Configuration>& configurations,
                                          const std::string& folder) {
  require_unused_folder(folder);
  std::error_code error;
  std::filesystem::path destination =
      std::filesystem::weakly_canonical(std::filesystem::absolute(folder), error);
  if (!destination.has_filename()) destination = destination.parent_path();
  std::filesystem::create_directories(destination.parent_path(), error);
  const TemporaryFolder staging(destination.string() + ".part-");
  std::vector<std::string> names = file_names(configurations);
  for (std::size_t node = 0; node < names.size(); ++node)
    write_file(staging.path() + "/" + names[node], to_json(configurations[node]),
               OutputFile::Access::owner_only);
  std::filesystem::rename(staging.path(), destination, error);
  if (error) throw InputError(folder, 0, "cannot write: " + error.message());
  return names;
}

std::vector<Address> assign_addresses(const Network& network, const std::string& hosts_path,
                                      std::uint32_t base_port) {
  if (base_port == 0 || base_port + network.node_count() > 65536)
    throw InputError("the ports from --base-port on must lie between 1 and 65535");
  std::vector<Address> addresses;
  for (NodeId node = 0; node < network.node_count(); ++node)
    addresses.push_back({"127.0.0.1", static_cast<std::uint16_t>(base_port + node)});
  if (hosts_path.empty()) return addresses;

  const Text text = load_text(hosts_path);
  Table table(text);
  const auto sample = table.sample();
  std::size_t name_column = 0;
  std::size_t host_column = 1;
  std::optional<std::size_t> port_column = 2;
  for (std::size_t index = 0; index < sample.size() && !network.find(sample[index][0]); ++index) {
    const auto host = find_column(sample[index], {"address", "host", "hostname", "ip"});
    if (!host) continue;
    host_column = *host;
    name_column = find_name_column(sample[index]).value_or(host_column == 0 ? 1 : 0);
    port_column = find_column(sample[index], {"port"});
    table.rewind_below_header(index);
    break;
  }
  std::vector<bool> listed(network.node_count());
  std::map<std::string, std::size_t> lines;
  Row row;
  while (table.next(row)) {
    const NodeId node = stored::node_field(table, row, name_column, network);
    if (listed[node]) text.fail(row.line, "node " + quote(row[name_column]) + " is listed twice");
    listed[node] = true;
    try {
      addresses[node] = Address::parse(row[host_column], addresses[node].port);
      if (port_column && !row[*port_column].empty())
        addresses[node] = Address::parse(fmt::format("[{}]:{}", addresses[node].host, row[*port_column]));
    } catch (const InputError& error) {
      text.fail(row.line, error.what());
    }
    if (addresses[node].port == 0) text.fail(row.line, "no one can send to port 0");
    if (const auto [earlier, fresh] = lines.try_emplace(addresses[node].text(), row.line); !fresh) {
      text.fail(row.line,
                fmt::format("{} is already taken, on line {}", quote(earlier->first), earlier->second));
    }
  }
  if (const auto missing = std::find(listed.begin(), listed.end(), false); missing != listed.end()) {
    text.fail(row.line, "the table ends with no address for node " +
                            quote(network.name(static_cast<NodeId>(missing - listed.begin()))));
  }
  return addresses;
}

}  // namespace iabc::runtime
