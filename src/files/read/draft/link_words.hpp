// What the names and values of a link's attributes say about whether the link works.
#pragma once

#include <optional>
#include <string_view>

namespace iabc::reading {

/// 1 for true, yes, on, up and the like, and 0 for their opposites.
std::optional<double> truth_value(std::string_view word);
/// The same, or the number 0 or 1.
std::optional<bool> flag_value(std::string_view word);

/// Other programs keep dates under this name, so only a plain yes counts.
inline bool says_added(std::string_view value) { return value == "1" || truth_value(value) == 1.0; }

enum class Topic {
  other,
  status,    ///< It is about nothing else than the link's state, so even a value that we do not know may be
             ///< off.
  presence,  ///< Such as u or enabled: false may be off.
  absence,   ///< Such as disabled or planned: true may be off.
  position,  ///< Open or closed, either of which may be off.
  cost,      ///< Infinity is no link, and -1 may be none.
  weight,    ///< Either of those may be none.
  quality,   ///< 0 may be none.
};
Topic topic_of(std::string_view name);

/// `open` is off in a grid and on in a pipe, and `closed` the other way round.
enum class StateWord { unknown, on, off, open, closed };
StateWord state_word(std::string_view value);

bool says_infinite(std::string_view value);
/// Whether programs write this value under that topic where there is no link.
bool is_placeholder(Topic topic, std::string_view value);
/// Such as in_neighbors or hears: the nodes that it lists send.
bool names_incoming(std::string_view name);

}  // namespace iabc::reading
