// Chooses among the named arrays of a file.
#pragma once

#include "files/read/arrays/grid.hpp"

namespace iabc::reading {

struct Variable {
  std::string name;
  /// Where a script assigns it; nothing in a binary file.
  std::optional<std::size_t> offset;
  Readings readings;
  /// Where code changes it afterwards, so that its literal may no longer be the network.
  std::optional<std::size_t> changed_at{};
  /// Another variable was made of it, and is the better candidate.
  bool consumed = false;
  /// If it is one number.
  std::optional<double> number{};
  /// What it is, for a message. Empty if there is nothing to say.
  std::string kind{};
  /// The line of code that would save it from its script.
  std::string saving{};
  /// What the script's reader took for granted about it, each with the place that it is about.
  std::vector<std::pair<std::size_t, std::string>> assumptions{};
  /// Another variable that code builds, and that could as well be the network.
  struct Rival {
    std::string name;
    std::size_t offset;
    std::string saving;
  };
  std::optional<Rival> rival{};
};

/// Reads the variable that the options name, or else the only one that is likely a network, or else asks.
void read_variable(Draft& draft, const std::vector<Variable>& variables);

/// The rows of a variable; null if it has none.
using GridNamed = std::function<std::shared_ptr<const Grid>(const std::string& name)>;

/// Adds the networks that take two variables: a MATPOWER case's buses and branches, and lists of sources and
/// targets. It marks their parts as consumed.
void add_joint_variables(std::vector<Variable>& variables, const GridNamed& grid_named, const Draft& draft);

}  // namespace iabc::reading
