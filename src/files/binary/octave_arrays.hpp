// The text that Octave's `save` writes by default.
#pragma once

#include "files/binary/array.hpp"
#include "files/text/text.hpp"

namespace iabc {

bool is_octave_text(std::string_view content);
/// The fields of a structure are named as in "mpc.branch".
std::vector<Array> parse_octave_text(const Text& text);

}  // namespace iabc
