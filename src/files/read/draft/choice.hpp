// The one place that chooses among the readings of a file, or asks.
#pragma once

#include <functional>

#include "files/read/draft/draft.hpp"
#include "iabc/error.hpp"

namespace iabc::reading {

enum class Evidence {
  possible,  ///< It could be made to fit, but nothing in the file speaks for it.
  likely,    ///< The content fits it as it would rarely fit by chance.
  stated,    ///< The file or an option says so, or no other reading could explain the content.
};

struct Reading {
  /// Such as "a matrix".
  std::string description;
  /// Mentions of the options that select it.
  std::string option;
  Evidence evidence = Evidence::possible;
  std::function<void(Draft&)> fill;
  /// No node both sends and receives, as is also the case when a delimiter cuts names in two.
  bool has_two_sides = false;

  /// Such as a radius, which only the user knows.
  bool needs_a_value() const {
    return std::ranges::count(mentions_in(option), Mention::Kind::open, &Mention::kind) > 0;
  }
};
using Readings = std::vector<Reading>;

/// Nothing in the text speaks for a network.
class NoEvidence : public InputError {
 public:
  using InputError::InputError;
};

/// Nothing if there are no readings.
std::optional<Evidence> best_evidence(const Readings& readings);

/// Fills the draft by the reading with the best evidence. It asks if that is only `possible`, or if readings
/// that tie give different networks. `line` is where the content starts.
void settle(Draft& draft, const Readings& readings, std::size_t line);

/// Fills the draft, and asks about what that leaves open.
void fill_or_ask(Draft& draft, const std::function<void(Draft&)>& fill);
/// Whether they have the same names in the same order, and the same links.
bool has_same_links(const Network& first, const Network& second);

/// Fails with `doubt` and a list of the readings: each one's option, and its numbers of nodes and links.
[[noreturn]] void ask(const Draft& draft, const Readings& readings, std::size_t line,
                      const std::string& doubt);

}  // namespace iabc::reading
