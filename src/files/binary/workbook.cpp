#include "files/binary/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <utility>

#include "core/support/unicode.hpp"
#include "core/support/words.hpp"
#include "files/bytes/archive.hpp"
#include "files/text/csv.hpp"
#include "files/text/value.hpp"
#include "files/text/xml.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

constexpr std::size_t most_sheet_rows = 1U << 20U;
constexpr std::size_t most_sheet_columns = 1U << 14U;
constexpr std::size_t most_sheet_bytes = std::size_t{1} << 28U;

[[noreturn]] void fail_workbook(const std::string& cause) {
  throw InputError("the workbook is damaged: " + cause);
}

/// Excel writes what XML cannot hold as "_x000D_".
std::string without_excel_escapes(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::uint32_t code = 0;
    if (text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
        std::from_chars(text.data() + 2, text.data() + 6, code, 16).ptr == text.data() + 6 && code > 0 &&
        is_code_point(code)) {
      append_utf8(plain, code);
      text.remove_prefix(7);
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return plain;
}

/// Plain, or in runs of different fonts.
std::string rich_text(pugi::xml_node parent) {
  std::string text = child_named(parent, "t").text().get();
  for_each_child(parent, "r", [&](pugi::xml_node run) { text += child_named(run, "t").text().get(); });
  return std::string(trimmed(without_excel_escapes(text)));
}

class WorkbookReader {
 public:
  explicit WorkbookReader(std::string_view bytes) : members_(unzip(bytes, {".xml", ".rels"})) {}

  std::vector<Sheet> read() {
    if (!members_.contains("xl/workbook.xml")) {
      throw InputError(members_.contains("content.xml")
                           ? "this is an OpenDocument file; save it as .xlsx or CSV"
                       : members_.contains("xl/_rels/workbook.bin.rels")
                           ? "this is an .xlsb workbook; save it as .xlsx or CSV"
                           : "this ZIP archive is neither .xlsx nor .npz; unpack it");
    }
    const std::map<std::string, std::string> paths = read_relations();
    const pugi::xml_document workbook = take_part("xl/workbook.xml");
    std::vector<Sheet> sheets;
    for_each_child(child_named(workbook.document_element(), "sheets"), "sheet", [&](pugi::xml_node tab) {
      const auto path = paths.find(tab.find_attribute([](pugi::xml_attribute key) {
                                        return std::string_view(key.name()).ends_with(":id");
                                      })
                                       .value());
      if (path == paths.end()) fail_workbook("a sheet is missing");
      Sheet sheet{tab.attribute("name").value(), "", true,
                  attribute_of(tab, "state").value_or("visible") != "visible", ""};
      lay_out(read_cells(path->second, sheet), sheet);
      if (!sheet.lines.empty() || !sheet.obstacle.empty()) sheets.push_back(std::move(sheet));
    });
    return sheets;
  }

 private:
  struct Cell {
    std::size_t row;
    std::size_t column;
    /// A place in `texts_`.
    std::size_t text;
  };

  /// Each part is used once, so that no small file asks for much work.
  pugi::xml_document take_part(const std::string& path) {
    auto member = members_.extract(path);
    if (member.empty()) fail_workbook(quote(path) + " is missing");
    return parse_xml(decode(printable(path), std::move(member.mapped())), pugi::parse_ws_pcdata_single);
  }

  std::map<std::string, std::string> read_relations() {
    std::map<std::string, std::string> paths;
    const pugi::xml_document relations = take_part("xl/_rels/workbook.xml.rels");
    for_each_child(relations.document_element(), "Relationship", [&](pugi::xml_node relation) {
      const std::string path = (std::filesystem::path("/xl") / relation.attribute("Target").value())
                                   .lexically_normal()
                                   .relative_path();
      paths[relation.attribute("Id").value()] = path;
      if (!attribute_of(relation, "Type").value_or("").ends_with("/sharedStrings")) return;
      const pugi::xml_document strings = take_part(path);
      for_each_child(strings.document_element(), "si",
                     [&](pugi::xml_node item) { texts_.push_back(rich_text(item)); });
    });
    shared_texts_ = texts_.size();
    return paths;
  }

  std::size_t text_of(pugi::xml_node cell) {
    const std::string_view type = cell.attribute("t").value();
    const std::string_view value = trimmed(child_named(cell, "v").text().get());
    if (type == "s") {
      const std::uint64_t index = parse_count(value).value_or(shared_texts_);
      if (index >= shared_texts_) fail_workbook("a cell's text is missing");
      return index;
    }
    const auto number =
        (type.empty() || type == "n") && !parse_count(value) ? parse_number(value) : std::nullopt;
    texts_.push_back(type == "inlineStr" ? rich_text(child_named(cell, "is"))
                     : type == "b"       ? (value == "1" ? "TRUE" : "FALSE")
                     : number            ? spelled_number(*number)
                                         : std::string(value));
    return texts_.size() - 1;
  }

  std::vector<Cell> read_cells(const std::string& path, Sheet& sheet) {
    const pugi::xml_document document = take_part(path);
    std::vector<Cell> cells;
    std::size_t row = 0;
    for_each_child(child_named(document.document_element(), "sheetData"), "row", [&](pugi::xml_node element) {
      const std::size_t above =
          std::exchange(row, parse_count(element.attribute("r").value()).value_or(row + 1));
      if (row <= above || row > most_sheet_rows) fail_workbook("its rows are out of order");
      std::size_t column = 0;
      for_each_child(element, "c", [&](pugi::xml_node cell) {
        std::size_t stated = 0;
        for (const char letter : attribute_of(cell, "r").value_or("").substr(0, 4)) {
          if (letter >= 'A' && letter <= 'Z')
            stated = 26 * stated + static_cast<std::size_t>(letter - 'A' + 1);
        }
        const std::size_t left = std::exchange(column, stated > 0 ? stated : column + 1);
        if (column <= left || column > most_sheet_columns) fail_workbook("its columns are out of order");
        const std::size_t text = text_of(cell);
        if (!texts_[text].empty()) {
          cells.push_back({row, column, text});
        } else if (!child_named(cell, "f").empty() && attribute_of(cell, "t") != "str") {
          sheet.obstacle = fmt::format(
              "row {} has a formula with no saved value; open the workbook and save it again", row);
        }
      });
    });
    return cells;
  }

  void lay_out(const std::vector<Cell>& cells, Sheet& sheet) {
    if (cells.empty()) return;
    const auto [leftmost, rightmost] = std::ranges::minmax(cells, {}, &Cell::column);
    sheet.is_csv = leftmost.column < rightmost.column;
    std::size_t row = 1;
    std::size_t column = leftmost.column;
    for (const Cell& cell : cells) {
      if (cell.row > row) column = leftmost.column;
      sheet.lines.append(cell.row - std::exchange(row, cell.row), '\n');
      sheet.lines.append(cell.column - std::exchange(column, cell.column), ',');
      const std::string& text = texts_[cell.text];
      const bool bare = !sheet.is_csv || text.find_first_not_of("0123456789.-") == std::string::npos;
      sheet.lines += bare ? text : csv_quoted(text);
      if (laid_out_ + sheet.lines.size() > most_sheet_bytes)
        throw InputError("the sheets are larger than the limit of 256 MiB as CSV");
    }
    laid_out_ += sheet.lines.size();
  }

  std::map<std::string, std::string> members_;
  std::vector<std::string> texts_;
  std::size_t shared_texts_ = 0;
  std::size_t laid_out_ = 0;
};

}  // namespace

std::vector<Sheet> parse_workbook(std::string_view bytes) { return WorkbookReader(bytes).read(); }

}  // namespace iabc
