#include "deploy/service/configuration_file.hpp"

#include <sys/stat.h>

#include <cstdlib>
#include <filesystem>

#include "deploy/runtime/agent.hpp"
#include "iabc/error.hpp"

namespace iabc::service {

ConfigurationFile::Stamp ConfigurationFile::stamp() const {
  struct stat facts {};
  if (::stat(path_.c_str(), &facts) != 0) return {};
  // A pipe would block the node, and has nothing more to give.
  if (!S_ISREG(facts.st_mode)) return stamp_;
  return {static_cast<std::int64_t>(facts.st_ino), facts.st_size, facts.st_ctim.tv_sec,
          facts.st_ctim.tv_nsec};
}

runtime::Configuration ConfigurationFile::read() {
  stamp_ = stamp();
  runtime::Configuration configuration =
      runtime::with_options(runtime::read_configuration(path_), options_.node);
  if (!options_.listen.empty()) configuration.listen = runtime::Address::parse(options_.listen);
  return configuration;
}

bool ConfigurationFile::can_be_read_by_others() const {
  using std::filesystem::perms;
  // systemd grants its service the file through an access list, which shows as the group's bits.
  const char* const credentials = std::getenv("CREDENTIALS_DIRECTORY");
  if (path_ == "-" || (credentials != nullptr && path_.starts_with(credentials))) return false;
  std::error_code ignored;
  return (std::filesystem::status(path_, ignored).permissions() & (perms::group_read | perms::others_read)) !=
         perms::none;
}

}  // namespace iabc::service
