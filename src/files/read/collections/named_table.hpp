// One of the tables in a file that has several, or that has to be turned into one.
#pragma once

#include "files/read/draft/draft.hpp"

namespace iabc::reading {

struct NamedTable {
  /// The columns of the sender and of the receiver.
  using EndColumns = std::pair<std::size_t, std::size_t>;

  std::string name;
  std::shared_ptr<const Text> text;
  std::optional<char> delimiter{};
  /// Its first row is known to be the header.
  bool has_header = false;
  bool is_hidden = false;
  /// Set where they are known from more than the header.
  std::optional<EndColumns> ends{};
  /// They are in the network, with or without a row.
  std::vector<std::string> nodes{};
  /// To be stated if the table is used.
  std::vector<std::string> assumptions{};
  std::vector<std::string> warnings{};

  /// The last part of its name, as `header_key` gives it.
  std::string key() const;
};

/// A table taken apart.
struct Cells {
  struct Line {
    /// In the file.
    std::size_t number;
    std::vector<std::string> cells;
  };
  std::vector<std::string> header;
  std::vector<Line> rows{};

  /// By `header_key`.
  std::optional<std::size_t> column(std::string_view key) const;
};

/// At most so many rows, each as wide as the header. There are none if the table cannot be split.
Cells cells_of(const NamedTable& table, std::size_t most_rows = ~std::size_t{0});

/// Writes rows as CSV, and remembers their lines in the file for messages.
class TableWriter {
 public:
  explicit TableWriter(std::string file) : text_{std::move(file), "", ""} {}
  /// The first is the header.
  void add(std::span<const std::string> cells, std::size_t line);
  NamedTable finish(std::string name) &&;

 private:
  Text text_;
};

NamedTable table_from(const Cells& cells, std::string name, std::string file);

}  // namespace iabc::reading
