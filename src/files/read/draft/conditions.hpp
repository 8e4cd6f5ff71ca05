// --where
#pragma once

#include "iabc/read.hpp"

namespace iabc::reading {

/// All that the options ask of one column.
struct Condition {
  std::string column;
  /// It has one of these values, if there are any, and none of the unwanted ones.
  std::vector<std::string> wanted{};
  std::vector<std::string> unwanted{};

  /// `number` counts a table's columns from 1, and is 0 for an attribute.
  bool is_about(std::string_view name, std::size_t number) const;
  bool admits(std::string_view value) const;
};

inline constexpr std::size_t most_conditions = 32;
inline constexpr std::string_view any_value = "*";

/// Throws InputError for a word that is not COLUMN=VALUE or COLUMN!=VALUE.
std::vector<Condition> conditions_in(const ReadOptions& options);
/// Mentions of the option, with each of the words.
std::string where_mentions(std::span<const std::string> words);

}  // namespace iabc::reading
