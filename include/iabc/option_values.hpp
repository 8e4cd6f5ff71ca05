/// @file
/// For programs that fill in options from a user's words, as the command line and Python do.
#pragma once

#include "iabc/options.hpp"
#include "iabc/read.hpp"
#include "iabc/simulate.hpp"
#include "iabc/start_time.hpp"

namespace iabc::option {

// The values that users give as one word. These throw InputError for any other word.
inline void set_by_word(Model& field, std::string_view word) { field = parse_model(word); }
inline void set_by_word(Rule& field, std::string_view word) { field = parse_rule(word); }
inline void set_by_word(Attack& field, std::string_view word) { field = parse_attack(word); }
inline void set_by_word(CoordinateColumns& field, std::string_view word) {
  field = parse_coordinate_columns(word);
}
inline void set_by_word(Loss& field, std::string_view word) { field = parse_loss(word); }
inline void set_by_word(char& field, std::string_view word) { field = parse_delimiter(word); }
inline void set_by_word(StartTime& field, std::string_view word) { field = StartTime(word); }

/// For a user who gave `lose` a share.
inline std::string lost_share_hint(double share) {
  return lose() +
         " takes a number of nodes that may die; for a share of messages that are lost, simulate with " +
         loss(share);
}

// The values that a switch sets.
inline void set_by_switch(bool& field, bool on) { field = on; }
inline void set_by_switch(Direction& field, bool on) {
  field = on ? Direction::directed : Direction::undirected;
}

template <class Field>
concept Worded = requires(Field& field) {
  set_by_word(field, "");
};
template <class Field>
concept Switched = requires(Field& field) {
  set_by_switch(field, true);
};
template <class Field>
concept Optional = std::same_as<Field, std::optional<typename Field::value_type>>;
template <class Field>
concept Listed = std::same_as<Field, std::vector<typename Field::value_type>>;
/// The low and the high end of a range.
template <class Field>
concept Ranged = std::tuple_size<Field>::value == 2;
/// Users give these by name, so they can be filled in only once there is a network.
template <class Field>
concept NamesNodes = std::same_as<Field, std::vector<NodeId>> || std::same_as<Field, std::vector<Death>>;

}  // namespace iabc::option
