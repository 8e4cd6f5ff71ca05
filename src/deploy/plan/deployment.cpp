#include "deploy/plan/deployment.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sodium.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "core/support/paths.hpp"
#include "core/support/temporary_folder.hpp"
#include "core/support/words.hpp"
#include "deploy/runtime/sealing.hpp"
#include "iabc/error.hpp"

namespace iabc::runtime {
namespace {

/// Syncing more files than this one by one takes longer than syncing their whole file system.
constexpr std::size_t most_synced_singly = 250;

/// `sync` may be null.
void write_secret(const std::string& path, std::string_view text, int (*sync)(int)) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  ssize_t written = file < 0 ? -1 : 0;
  while (written >= 0 && !text.empty() && (written = ::write(file, text.data(), text.size())) > 0)
    text.remove_prefix(written);
  const int error = text.empty() && (sync == nullptr || sync(file) == 0) ? 0 : errno;
  ::close(file);
  if (error != 0) throw InputError(path, 0, "cannot write: " + std::generic_category().message(error));
}

/// Logs go by these names, so they must differ from each other.
std::string sender_name(const Network& network, Link link, std::uint32_t number) {
  if (network.multiplicity(link) == 1) return network.name(link.from);
  std::string name = fmt::format("{} (link {})", network.name(link.from), number);
  while (network.find(name)) name += '\'';
  return name;
}

/// A host that is no literal address stands for all the device's own.
Address listening_address(const std::vector<Address>& own) {
  return own.size() == 1 ? own[0] : Address{"*", own[0].port};
}

}  // namespace

std::vector<Configuration> configure(const Network& network, const DeploymentPlan& plan, Watch watch) {
  validate_times(plan.timetable);
  validate_dimensions(plan.dimensions);
  if (network.node_count() * network.most_parallel() > max_wire_id)
    throw InputError("there are too many parallel links for the ids in a packet");
  start_sodium();
  std::uint64_t deployment = 0;
  randombytes_buf(&deployment, sizeof deployment);
  std::vector<Configuration> configurations;
  configurations.reserve(network.node_count());
  for (NodeId node = 0; node < network.node_count(); ++node) {
    configurations.push_back({deployment,
                              network.name(node),
                              wire_ids(network, {node, node}).to,
                              plan.faults,
                              plan.rule,
                              listening_address(plan.addresses[node]),
                              plan.timetable,
                              plan.keyed,
                              {},
                              {},
                              plan.epsilon,
                              plan.range,
                              plan.dimensions,
                              plan.allowances,
                              0,
                              plan.frame_limit});
  }
  for (const Link link : network.simple().links()) {
    const std::vector<Address>& addresses = plan.addresses[link.to];
    for (std::uint32_t number = 1; number <= network.multiplicity(link); ++number) {
      watch.spend(256);
      Key key{};
      if (plan.keyed) crypto_auth_keygen(key.data());
      const Link ids = wire_ids(network, link, number);
      configurations[link.from].receivers.push_back(
          {network.name(link.to), ids.to, addresses[(number - 1) % addresses.size()], key, number});
      configurations[link.to].senders.push_back({sender_name(network, link, number), ids.from, {}, key});
    }
  }
  return configurations;
}

void require_unused_folder(const std::string& folder) {
  std::error_code error;
  if (std::filesystem::exists(whole_path(folder), error) &&
      !(std::filesystem::is_directory(folder, error) && std::filesystem::is_empty(folder, error))) {
    throw InputError(
        folder, 0,
        "this exists and is not an empty folder; remove it or choose another, so that no keys are lost");
  }
}

std::vector<std::string> file_names(const std::vector<Configuration>& configurations,
                                    std::vector<std::string> kept) {
  kept.resize(configurations.size());
  std::set<std::string> seen;
  for (const std::string& name : kept) seen.insert(lower_case(name));
  bool safe = true;
  for (std::size_t node = 0; node < kept.size() && safe; ++node) {
    const std::string name = lower_case(configurations[node].name);
    safe = !kept[node].empty() ||
           (name.size() <= 100 &&
            name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-.") == std::string::npos &&
            name.find_first_of("-.") != 0 && seen.insert(name + ".json").second);
  }
  const std::set<std::string> taken(kept.begin(), kept.end());
  for (std::size_t node = 0; node < kept.size(); ++node) {
    if (!kept[node].empty()) continue;
    std::string stem = safe ? configurations[node].name : fmt::format("node-{}", configurations[node].id);
    while (taken.contains(stem + ".json")) stem += '_';
    kept[node] = stem + ".json";
  }
  return kept;
}

void write_folder(const std::string& folder, const std::vector<std::string>& names,
                  const std::function<std::string(std::size_t index)>& text_of, Watch watch) {
  require_unused_folder(folder);
  std::error_code error;
  std::filesystem::path destination =
      std::filesystem::weakly_canonical(std::filesystem::absolute(folder), error);
  if (!destination.has_filename()) destination = destination.parent_path();
  std::filesystem::create_directories(destination.parent_path(), error);
  const TemporaryFolder staging(destination.string() + ".part-");
  for (std::size_t node = 0; node < names.size(); ++node) {
    watch.look();
    write_secret(
        staging.path() + "/" + names[node], text_of(node),
        names.size() <= most_synced_singly ? ::fsync : (node + 1 == names.size() ? ::syncfs : nullptr));
  }
  std::filesystem::rename(staging.path(), destination, error);
  if (error) throw InputError(folder, 0, "cannot write: " + error.message());
}

}  // namespace iabc::runtime
