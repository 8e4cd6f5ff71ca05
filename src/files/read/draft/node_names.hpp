// Names that are not what they seem: a missing value, or a bus with its phases.
#pragma once

#include "core/network/name_table.hpp"
#include "files/read/draft/doubt.hpp"

namespace iabc::reading {

/// Such as NaN, n/a or a spreadsheet's #N/A. NA is not one, since it names many a real thing.
bool is_missing_name(std::string_view name);
std::optional<std::string_view> missing_name_among(const NameTable& names);
/// Whether other names look like values too, such as NA or true. Then all are meant as they are typed.
bool has_awkward_names(const NameTable& names);
/// The first line on which the word stands by itself; 0 if there is none.
std::size_t line_with_word(const Text& text, std::string_view word);

/// "14.1.2.3" gives "14".
std::string_view without_phases(std::string_view name);
/// `are_buses` if the file says so. Naming the `format` keeps the names as they are.
std::optional<Doubt> doubt_about_phases(const NameTable& names, bool are_buses,
                                        const std::shared_ptr<const Text>& text, const std::string& format);

}  // namespace iabc::reading
