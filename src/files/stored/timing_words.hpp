#pragma once

#include <array>
#include <string_view>

namespace iabc::stored {

/// What a script has in place of a value, for each `Fault::Kind` after the first.
inline constexpr std::array<std::string_view, 3> timing_words{"miss", "late", "lost"};

}  // namespace iabc::stored
