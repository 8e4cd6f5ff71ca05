/// @file
/// Files that appear whole or not at all. Everything here throws InputError if it cannot write.
#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

namespace iabc {

/// A file that appears whole at `commit`, or not at all. "-" is standard output; it, pipes and devices
/// are written directly.
class OutputFile {
 public:
  enum class Access { usual, owner_only };

  explicit OutputFile(std::string path, Access access = Access::usual);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Throws if a regular file could not be made at this path. Leaves nothing behind.
  static void probe(const std::string& path);

  /// For the handler of a signal that will end the program: deletes what has not been committed.
  static void remove_unfinished();

  /// On a terminal, characters that would steer it are spelled out.
  void write(std::string_view text);
  void commit();

 private:
  [[noreturn]] void fail() const;
  void open_temporary(unsigned permissions);
  void forget_temporary();

  std::string path_;
  std::string destination_;
  std::string temporary_;
  std::FILE* stream_ = nullptr;
  std::optional<bool> on_terminal_;
};

/// `text` is any other text, such as a network or a formula.
enum class FileKind { svg, html, csv, text };

/// Throws InputError if the extension promises another kind of file. One that promises nothing passes.
void require_fitting_name(const std::string& path, FileKind kind);

void write_file(const std::string& path, std::string_view text,
                OutputFile::Access access = OutputFile::Access::usual);

}  // namespace iabc
