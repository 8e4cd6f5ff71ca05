/// @file
/// Checks the witnesses in a saved answer, or a saved certificate. To check a witness that you hold, see
/// `find_flaw`.
#pragma once

#include "iabc/inquiry.hpp"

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
  std::optional<std::uint32_t> r{};
  std::optional<std::uint32_t> s{};
};

struct Verification {
  /// Empty if every witness is valid, or the certificate.
  std::optional<std::string> flaw{};
  /// What they then show, such as "does not tolerate 2 faulty links per round".
  std::vector<std::string> shown{};
  bool is_of_certificate = false;
  /// What a certificate was checked for, and with snapshots how they repeat.
  std::optional<Inquiry> question{};
  std::optional<std::uint32_t> memory{};
  std::optional<Rule> rule{};
};

/// Of the JSON that `check`, `robustness` or `report` gave. These throw InputError if it holds no witness.
/// The file may also be a certificate; one that is damaged or cut throws InputError.
Verification verify_file(const Network& network, const std::string& path, const VerifyOptions& options = {});
Verification verify_json(const Network& network, std::string json, const VerifyOptions& options = {});

}  // namespace iabc
