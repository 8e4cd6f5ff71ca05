/// @file
/// Checks the witnesses in a saved answer. To check one that you hold, see `find_flaw`.
#pragma once

#include "iabc/condition.hpp"

namespace iabc {

/// These replace what the answer says that it is about.
struct VerifyOptions {
  std::optional<std::uint32_t> faults;
  std::optional<Model> model;
  std::optional<std::uint32_t> lose;
  std::optional<std::uint32_t> miss{};
  std::optional<std::uint32_t> lag{};
  /// Empty for the answer's.
  std::vector<NodeId> trusted{};
};

struct Verification {
  /// Empty if every witness is valid.
  std::optional<std::string> flaw;
  /// What they then show, such as "does not tolerate 2 faulty links per round".
  std::vector<std::string> shown;
};

/// Of the JSON that `check`, `robustness` or `report` gave. These throw InputError if it holds no witness.
Verification verify_file(const Network& network, const std::string& path, const VerifyOptions& options = {});
Verification verify_json(const Network& network, std::string json, const VerifyOptions& options = {});

}  // namespace iabc
