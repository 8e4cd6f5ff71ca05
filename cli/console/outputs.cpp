#include "outputs.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "iabc/error.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

bool may_overwrite = false;
/// A new file is put in the old one's place, so its inode tells whether that has happened.
std::vector<std::pair<std::string, ino_t>> files_to_replace;

/// An empty file has nothing to lose.
std::optional<ino_t> inode_with_content(const std::string& path) {
  struct stat status {};
  const bool has_content =
      ::stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
  return has_content ? std::optional(status.st_ino) : std::nullopt;
}

bool is_stream(const std::string& path) { return path.empty() || path == "-" || path == "/dev/stdout"; }

bool is_device(const std::string& path) {
  struct stat status {};
  return path.starts_with("/dev/") && ::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
}

bool is_standard_input(const std::string& path) {
  struct stat input {};
  struct stat named {};
  return ::fstat(STDIN_FILENO, &input) == 0 && ::stat(path.c_str(), &named) == 0 &&
         input.st_dev == named.st_dev && input.st_ino == named.st_ino;
}

}  // namespace

void declare_overwrite(Arguments& arguments) {
  arguments.flag("--overwrite", "Replace existing files without asking", may_overwrite);
}

void protect_files(const std::vector<std::string>& inputs, const std::vector<std::string>& outputs) {
  const auto resolved = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  };
  std::vector<std::string> taken = inputs;
  for (const std::string& output : outputs) {
    if (is_stream(output) || is_device(output)) continue;
    for (const std::string& other : taken) {
      if (other == "-" ? is_standard_input(output) : !other.empty() && resolved(other) == resolved(output))
        throw InputError(output, 0, "this command already uses the file; choose another name for the output");
    }
    taken.push_back(output);
  }
}

void claim_output(const std::string& path, FileKind kind) {
  if (is_stream(path)) return;
  require_fitting_name(path, kind);
  OutputFile::probe(path);
  const std::optional<ino_t> inode = inode_with_content(path);
  if (!inode || may_overwrite) return;
  if (!can_ask()) {
    files_to_replace.emplace_back(path, *inode);
  } else if (!confirm(path + " exists. Replace it?")) {
    throw InputError(path, 0, "kept as it is; choose another name, or add --overwrite");
  }
}

void note_replaced_files() {
  for (const auto& [path, inode] : files_to_replace) {
    if (inode_with_content(path) != inode) note("replaced " + path);
  }
}

}  // namespace iabc::cli
