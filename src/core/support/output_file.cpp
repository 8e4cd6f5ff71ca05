#include "iabc/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "core/support/paths.hpp"
#include "core/support/unicode.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

// A signal handler may take no lock, so the names of the temporary files wait in fixed places.
std::array<std::atomic<const char*>, 16> unfinished_files{};

void replace_unfinished(const char* old_name, const char* new_name) {
  for (std::atomic<const char*>& place : unfinished_files) {
    if (const char* expected = old_name; place.compare_exchange_strong(expected, new_name)) return;
  }
}

}  // namespace

OutputFile::OutputFile(std::string path, Access access) : path_(std::move(path)) {
  if (whole_path(path_) == "-" || path_ == "/dev/stdout") {
    stream_ = stdout;
    return;
  }
  struct stat existing {};
  const bool exists = ::stat(path_.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    stream_ = std::fopen(path_.c_str(), "we");
    if (stream_ == nullptr) fail();
    return;
  }
  // Replace what a symbolic link points to, not the link.
  destination_ = exists ? std::filesystem::canonical(path_).string() : path_;
  const mode_t usual = exists ? existing.st_mode & 0777U : 0666U;
  open_temporary(access == Access::owner_only ? 0600U : usual);
}

void OutputFile::open_temporary(unsigned permissions) {
  for (int attempt = 0; stream_ == nullptr; ++attempt) {
    temporary_ = fmt::format("{}.{}-{}.part", destination_, ::getpid(), attempt);
    replace_unfinished(nullptr, temporary_.c_str());
    const int descriptor = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
    stream_ = descriptor < 0 ? nullptr : ::fdopen(descriptor, "w");
    if (stream_ == nullptr) forget_temporary();
    if (stream_ == nullptr && errno != EEXIST) fail();
  }
}

void OutputFile::forget_temporary() {
  replace_unfinished(temporary_.c_str(), nullptr);
  temporary_.clear();
}

OutputFile::~OutputFile() {
  if (stream_ != nullptr && stream_ != stdout) std::fclose(stream_);
  if (temporary_.empty()) return;
  ::unlink(temporary_.c_str());
  forget_temporary();
}

void OutputFile::remove_unfinished() {
  for (const std::atomic<const char*>& place : unfinished_files) {
    if (const char* const name = place.load()) ::unlink(name);
  }
}

void OutputFile::probe(const std::string& path) {
  std::error_code ignored;
  // Opening a pipe would end the input of whoever reads it.
  if (!std::filesystem::is_fifo(path, ignored)) const OutputFile abandoned(path);
}

void OutputFile::write(std::string_view text) {
  if (!on_terminal_) on_terminal_ = ::isatty(::fileno(stream_)) != 0;
  const std::string shown = *on_terminal_ ? printable_lines(text) : "";
  if (*on_terminal_) text = shown;
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stream_) != text.size()) fail();
}

void OutputFile::commit() {
  if (std::fflush(stream_) != 0) fail();
  if (temporary_.empty()) return;
  if (::fsync(::fileno(stream_)) != 0 || std::rename(temporary_.c_str(), destination_.c_str()) != 0) fail();
  forget_temporary();
}

void OutputFile::fail() const {
  throw InputError(path_, 0, "cannot write: " + std::generic_category().message(errno));
}

void write_file(const std::string& path, std::string_view text, OutputFile::Access access) {
  OutputFile file(path, access);
  file.write(text);
  file.commit();
}

}  // namespace iabc
