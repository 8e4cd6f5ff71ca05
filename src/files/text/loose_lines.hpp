// Lines as people type them by hand, with marks of their own between the names.
#pragma once

#include <functional>

#include "files/text/text.hpp"

namespace iabc {

/// Visits each line that is not blank or a comment, trimmed and without a comment at its end, until `visit`
/// returns false. Returns whether it reached the end.
bool for_each_line(const Text& text,
                   const std::function<bool(std::string_view line, std::size_t number)>& visit);

/// The first place, outside quotes and parentheses, at which `matches` holds for the rest of the text; or
/// npos.
std::size_t find_bare(std::string_view text, const std::function<bool(std::string_view rest)>& matches);
/// The parts between any of these marks, where they stand outside quotes and parentheses. Blank ones are left
/// out.
std::vector<std::string_view> split_bare(std::string_view text, std::string_view marks);
/// Trimmed, and without the quotes round it.
std::string_view bare_name(std::string_view text);

}  // namespace iabc
