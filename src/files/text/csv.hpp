#pragma once

#include <string>
#include <string_view>

namespace iabc {

/// Whether a spreadsheet would run the text as a formula, now or once leading apostrophes are gone.
bool needs_formula_guard(std::string_view text);

/// Quoted where needed, and with an apostrophe in front of anything that looks like a formula.
std::string csv_field(std::string_view text);

/// Undoes that apostrophe.
inline std::string_view without_formula_guard(std::string_view field) {
  return field.starts_with('\'') && needs_formula_guard(field) ? field.substr(1) : field;
}

/// In double quotes, with inner ones doubled.
std::string csv_quoted(std::string_view text);

}  // namespace iabc
