// What the user may have meant.
#pragma once

#include "arguments.hpp"

namespace iabc::cli {

/// Null if the words are all options. Throws InputError, with the nearest command, if they name none.
const CommandEntry* command_among(const std::vector<std::string>& words,
                                  const std::vector<CommandEntry>& commands);

/// A message on the first option that was not declared, with the nearest that was.
std::optional<std::string> unknown_option(const std::vector<std::string>& words,
                                          const std::vector<Arguments::Spec>& declared);

}  // namespace iabc::cli
