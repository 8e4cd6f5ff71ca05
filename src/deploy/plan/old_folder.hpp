// A folder that `deploy` wrote, read back for an update or to be watched.
#pragma once

#include <map>

#include "deploy/plan/manifest.hpp"
#include "deploy/runtime/configuration.hpp"
#include "iabc/deploy.hpp"

namespace iabc::planning {

class OldFolder {
 public:
  struct Member {
    std::string file;
    std::string text;
    runtime::Configuration configuration;
  };

  /// Throws InputError unless its *.json files are nodes of one deployment.
  /// Without `wants_keys`, its members have neither keys nor text.
  explicit OldFolder(const std::string& path, bool wants_keys = true);

  const std::string& path() const { return path_; }
  /// By name.
  const std::map<std::string, Member>& members() const { return members_; }
  /// Null if it has no file for that node.
  const Member* find(const std::string& name) const;
  /// Any node's, for what all share.
  const runtime::Configuration& common() const { return members_.begin()->second.configuration; }
  /// For a folder from iabc 0.2, its ids are inferred and the rest is default.
  const Manifest& manifest() const { return manifest_; }
  bool has_manifest() const { return has_manifest_; }
  DeployOptions options() const;

 private:
  void read_member(const std::string& file, bool wants_keys);
  void infer_ids();

  std::string path_;
  std::map<std::string, Member> members_;
  Manifest manifest_;
  bool has_manifest_ = false;
};

}  // namespace iabc::planning
