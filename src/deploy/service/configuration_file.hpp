// A node's configuration on disk, which may be replaced while the node runs.
#pragma once

#include "deploy/runtime/configuration.hpp"
#include "iabc/service.hpp"

namespace iabc::service {

class ConfigurationFile {
 public:
  /// Keeps a reference to the options.
  ConfigurationFile(std::string path, const ServeOptions& options)
      : path_(std::move(path)), options_(options) {}

  const std::string& path() const { return path_; }
  /// With what the options replace. Throws InputError.
  runtime::Configuration read();
  /// Since the last `read`, whether or not that succeeded.
  bool has_changed() const { return stamp() != stamp_; }
  bool can_be_read_by_others() const;

 private:
  using Stamp = std::array<std::int64_t, 4>;
  Stamp stamp() const;

  std::string path_;
  const ServeOptions& options_;
  Stamp stamp_{};
};

}  // namespace iabc::service
