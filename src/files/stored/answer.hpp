#pragma once

#include <optional>
#include <string>

#include "files/text/text.hpp"
#include "iabc/repeating.hpp"

namespace iabc::stored {

/// One witness of a saved answer, with what it claims to show.
struct Claim {
  Witness witness;
  /// For `check`; empty where the answer does not say.
  std::optional<Model> model;
  std::optional<std::uint32_t> faults;
  std::uint32_t lose = 0;
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted;
  /// For `check --repeating`.
  std::optional<Repetition> repetition;
  /// For `check --rule hull`, whose witness may have a third group.
  bool is_about_hull = false;
  std::vector<NodeId> third;
  /// For `robustness --leaders`.
  std::vector<NodeId> leaders;
  /// For `robustness`: the r and s that fail.
  std::optional<std::pair<std::uint32_t, std::uint32_t>> robustness;
  /// A name in the witness that the network lacks.
  std::optional<std::string> stranger;
};

/// Reads what `check --json` or `robustness --json` printed. Throws InputError if it holds no witness.
std::vector<Claim> read_claims(const Text& text, const Network& network);

}  // namespace iabc::stored
