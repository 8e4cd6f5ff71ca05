// Carries a running deployment over to another network, so that its nodes can get their files in any order.
#pragma once

#include "deploy/plan/deployment.hpp"
#include "deploy/plan/hosts.hpp"
#include "deploy/plan/old_folder.hpp"

namespace iabc::planning {

class Update {
 public:
  /// Keeps references to both. The network has the links that count. Throws InputError.
  Update(const Network& network, const DeployOptions& options);

  /// What `assign_addresses` starts from.
  runtime::KnownHosts known_hosts() const;
  /// Throws InputError if the plan changes what nodes with old and new files must share.
  void fit(runtime::DeploymentPlan& plan) const;
  /// Of the nodes and links that both networks have.
  Verdict check_meanwhile(const Threat& threat, const SearchOptions& search) const;
  /// Gives a new deployment's configurations the old one's id, ids and keys, and what the overlap needs.
  void carry_over(std::vector<runtime::Configuration>& configurations) const;

  /// Null for a new node.
  const OldFolder::Member* before(NodeId node) const { return before_[node]; }
  /// Whether the old file says the same, apart from overlaps that are over.
  bool is_unchanged(NodeId node, const runtime::Configuration& configuration) const;
  /// Without its verdict.
  Rollout rollout(const std::vector<runtime::Configuration>& configurations) const;
  std::uint32_t id_step() const { return old_.manifest().id_step; }
  std::uint32_t next_id() const { return next_id_; }

 private:
  void require_known_names() const;
  bool is_revoked(const std::string& name) const;
  /// It is in both networks, and keeps its keys.
  bool stays(NodeId node) const { return before_[node] != nullptr && !is_revoked(network_.name(node)); }
  /// The sender's entry for that link, unless it had none or was already giving it up.
  const runtime::Peer* old_receiver(Link link, std::uint32_t number) const;
  void carry_link(Link link, runtime::Peer& receiver, runtime::Peer& sender) const;
  void keep_sending(NodeId node, runtime::Configuration& configuration) const;
  runtime::Configuration without_past_overlaps(runtime::Configuration configuration) const;

  const Network& network_;
  const UpdateOptions& options_;
  OldFolder old_;
  std::uint64_t now_us_;
  /// 0 with no overlap.
  std::uint64_t overlap_ends_us_ = 0;
  std::vector<const OldFolder::Member*> before_;
  std::vector<std::uint32_t> ids_;
  std::uint32_t next_id_;
  std::vector<std::vector<runtime::Address>> addresses_;
};

}  // namespace iabc::planning
