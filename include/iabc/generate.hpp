/// @file
/// Seeded networks from well-known families.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "iabc/condition.hpp"
#include "iabc/network.hpp"

namespace iabc {

/// A family of networks and its parameters; docs/hardening.md says which family takes which.
struct Recipe {
  /// One of `family_names`.
  std::string family;
  std::optional<std::uint64_t> nodes;
  std::optional<std::uint64_t> k;
  std::optional<double> probability;
  std::optional<double> radius;
  std::vector<std::uint64_t> offsets;
  std::optional<std::uint32_t> faults;
  Model model = Model::link;
  /// Default: the family's own.
  std::optional<Direction> direction;
  std::uint64_t seed = 1;
  /// For `tolerant`, in place of `faults`: it is to be (r, s)-robust.
  std::optional<std::uint32_t> r{};
  std::optional<std::uint32_t> s{};
};

std::vector<std::string_view> family_names();

/// The same recipe gives the same network. Throws InputError, with the reason, if there is none.
Network generate(const Recipe& recipe);

}  // namespace iabc
