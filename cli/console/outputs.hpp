// What a command sees to before it writes a file.
#pragma once

#include "arguments.hpp"
#include "iabc/output.hpp"

namespace iabc::cli {

void declare_overwrite(Arguments& arguments);

/// Refuses to let an output replace an input, or another output. Empty paths are ignored.
void protect_files(const std::vector<std::string>& inputs, const std::vector<std::string>& outputs);

/// Fails now, and not after a long search, if the name does not fit or the file cannot be made. On a terminal
/// it asks before a file is replaced. An empty path is ignored.
void claim_output(const std::string& path, FileKind kind);
/// Names the claimed files that have been replaced since.
void note_replaced_files();

}  // namespace iabc::cli
