// What a deployment's folder says beyond its nodes' configurations. It has no keys.
#pragma once

#include <map>

#include "files/text/text.hpp"
#include "iabc/deploy.hpp"

namespace iabc::planning {

/// JSON, under another extension, so that the folder's *.json files are just the nodes'.
inline constexpr const char* manifest_name = "deployment.info";

struct Manifest {
  std::uint64_t deployment = 0;
  Model model = Model::link;
  std::uint32_t lose = 0;
  std::uint32_t lag = 0;
  std::optional<Loss> loss{};
  std::optional<double> burst{};
  std::optional<double> availability{};
  /// Ids are so far apart, for parallel links. None below the next is given out again.
  std::uint32_t id_step = 1;
  std::uint32_t next_id = 0;
  /// For a map: by name, x and y, or longitude and latitude.
  std::map<std::string, std::array<double, 2>> positions{};
  bool is_on_globe = false;
  /// Only what the configurations do not say: `bit_rate`, `frame_overhead` and `firmware`.
  RadioOptions radio{};
};

std::string to_text(const Manifest& manifest);
/// Throws InputError.
Manifest parse_manifest(const Text& text);

}  // namespace iabc::planning
