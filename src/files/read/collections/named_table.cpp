#include "files/read/collections/named_table.hpp"

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/tables/heading.hpp"
#include "files/text/csv.hpp"
#include "iabc/error.hpp"

namespace iabc::reading {

std::string NamedTable::key() const { return header_key(name.substr(name.rfind('.') + 1)); }

std::optional<std::size_t> Cells::column(std::string_view key) const {
  const auto found = std::ranges::find(header, key, header_key);
  return found == header.end() ? std::nullopt : std::optional<std::size_t>(found - header.begin());
}

Cells cells_of(const NamedTable& table, std::size_t most_rows) try {
  constexpr std::size_t most_columns = 500;
  Table rows(*table.text, 0, table.delimiter.value_or('\0'));
  if (rows.sample().empty()) return {};
  Heading heading{.first_row = 1, .words = {}, .header_line = 1, .title_rows = {}, .counts = {}, .times = {}};
  if (table.has_header) {
    heading.words.assign(rows.sample()[0].fields.begin(), rows.sample()[0].fields.end());
  } else {
    heading = find_heading(rows, {});
  }
  Cells cells{heading.words};
  cells.header.resize(
      std::min(cells.header.empty() ? rows.sample()[0].size() : cells.header.size(), most_columns));
  heading.go_to_links(rows);
  for (Row row; cells.rows.size() < most_rows && rows.next(row);) {
    cells.rows.push_back({table.text->file_line(row.line), {row.fields.begin(), row.fields.end()}});
    cells.rows.back().cells.resize(cells.header.size());
  }
  return cells;
} catch (const InputError&) {
  return {};
}

void TableWriter::add(std::span<const std::string> cells, std::size_t line) {
  const std::size_t start = text_.content.size();
  for (const std::string& cell : cells) {
    if (&cell != cells.data()) text_.content += ',';
    const bool is_plain = std::ranges::all_of(
        cell, [](char letter) { return is_digit(letter) || is_letter(letter) || letter == '.'; });
    text_.content += is_plain ? cell : csv_field(cell);
  }
  text_.content += '\n';
  text_.file_lines.insert(text_.file_lines.end(),
                          std::ranges::count(std::string_view(text_.content).substr(start), '\n'), line);
}

NamedTable TableWriter::finish(std::string name) && {
  return {std::move(name), std::make_shared<const Text>(std::move(text_)), ',', true};
}

NamedTable table_from(const Cells& cells, std::string name, std::string file) {
  TableWriter writer(std::move(file));
  writer.add(cells.header, cells.rows.empty() ? 0 : cells.rows[0].number);
  for (const Cells::Line& row : cells.rows) writer.add(row.cells, row.number);
  return std::move(writer).finish(std::move(name));
}

}  // namespace iabc::reading
