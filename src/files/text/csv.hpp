#pragma once

#include <string>
#include <string_view>

#include "iabc/network.hpp"

namespace iabc {

/// Whether a spreadsheet would run the text as a formula, now or once leading apostrophes are gone.
bool needs_formula_guard(std::string_view text);

/// Whether it has an arrow, or a colon like that of an adjacency list, which only quotes keep inside a name.
bool may_look_like_a_link(std::string_view text);

/// For a table that iabc will read again. Throws InputError for a name with a carriage return or a zero byte.
void require_csv_names(const Network& network, const std::string& path);

/// Quoted where needed, and with an apostrophe in front of anything that looks like a formula.
std::string csv_field(std::string_view text);

/// Undoes that apostrophe.
inline std::string_view without_formula_guard(std::string_view field) {
  return field.starts_with('\'') && needs_formula_guard(field) ? field.substr(1) : field;
}

/// In double quotes, with inner ones doubled.
std::string csv_quoted(std::string_view text);

}  // namespace iabc
