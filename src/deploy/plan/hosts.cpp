#include "deploy/plan/hosts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/stored/node_field.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc::runtime {
namespace {

constexpr const char* loopback = "127.0.0.1";

struct HostColumns {
  std::size_t name = 0;
  std::size_t host = 1;
  std::optional<std::size_t> port = 2;
};

/// Leaves the table below its header.
HostColumns find_host_columns(Table& table, const Network& network) {
  const auto sample = table.sample();
  for (std::size_t index = 0; index < sample.size() && !network.find(sample[index][0]); ++index) {
    const auto host = find_column(sample[index], {"address", "host", "hostname", "ip"});
    if (!host) continue;
    const HostColumns columns{find_name_column(sample[index]).value_or(host == 0U ? 1 : 0), *host,
                              find_column(sample[index], {"port"})};
    table.rewind_below_header(index);
    return columns;
  }
  return {};
}

Address address_in(const Text& text, const Row& row, const HostColumns& columns, std::uint16_t default_port) {
  Address address;
  try {
    address = Address::parse(row[columns.host], default_port);
    if (columns.port && !row[*columns.port].empty())
      address = Address::parse(fmt::format("[{}]:{}", address.host, row[*columns.port]));
  } catch (const InputError& error) {
    text.fail(row.line, error.parts().cause);
  }
  if (address.port == 0) text.fail(row.line, "no one can send to port 0");
  return address;
}

}  // namespace

std::vector<std::vector<Address>> assign_addresses(const Network& network, const std::string& hosts_path,
                                                   std::uint32_t base_port, const KnownHosts& known,
                                                   bool may_share) {
  const std::uint64_t numbers =
      known.numbers.empty() ? network.node_count() : std::ranges::max(known.numbers) + 1;
  if (base_port == 0 || base_port + numbers > 65536)
    throw InputError("the ports from " + option::base_port() + " on must lie between 1 and 65535");
  const auto is_known = [&](NodeId node) {
    return !known.addresses.empty() && !known.addresses[node].empty();
  };
  const auto default_port = [&](NodeId node) {
    if (is_known(node)) return known.addresses[node][0].port;
    return static_cast<std::uint16_t>(base_port + (known.numbers.empty() ? node : known.numbers[node]));
  };
  std::vector<std::vector<Address>> addresses(network.node_count());
  if (hosts_path.empty()) {
    const bool is_all_local = std::ranges::all_of(known.addresses, [](const std::vector<Address>& own) {
      return own.empty() || own[0].host == loopback;
    });
    for (NodeId node = 0; node < network.node_count(); ++node) {
      if (!is_known(node) && !is_all_local)
        throw InputError(fmt::format("the new node {} needs an address; list it in {}",
                                     quote(network.name(node)), option::hosts.open()));
      addresses[node] =
          is_known(node) ? known.addresses[node] : std::vector<Address>{{loopback, default_port(node)}};
    }
    return addresses;
  }
  const Text text = load_text(hosts_path);
  Table table(text);
  const HostColumns columns = find_host_columns(table, network);
  std::map<std::string, std::size_t> lines;
  Row row;
  while (table.next(row)) {
    const NodeId node = stored::node_field(table, row, columns.name, network);
    std::vector<Address>& own = addresses[node];
    const std::string subject = "node " + quote(row[columns.name]);
    if (!own.empty() && !network.has_parallel_links()) text.fail(row.line, subject + " is listed twice");
    own.push_back(address_in(text, row, columns, own.empty() ? default_port(node) : own[0].port));
    if (own.back().port != own[0].port)
      text.fail(row.line, subject + " needs the same port on all its hosts");
    if (const auto [earlier, fresh] = lines.try_emplace(own.back().text(), row.line); !fresh && !may_share) {
      text.fail(row.line,
                fmt::format("{} is already taken, on line {}", quote(earlier->first), earlier->second));
    }
  }
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (!addresses[node].empty()) continue;
    if (!is_known(node))
      text.fail(row.line, "the table ends with no address for node " + quote(network.name(node)));
    addresses[node] = known.addresses[node];
    if (const auto taken = lines.find(addresses[node][0].text()); taken != lines.end() && !may_share)
      text.fail(taken->second, fmt::format("{} is already taken, by node {}", quote(taken->first),
                                           quote(network.name(node))));
  }
  return addresses;
}

}  // namespace iabc::runtime
