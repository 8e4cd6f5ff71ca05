#include "files/binary/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <utility>

#include "core/support/unicode.hpp"
#include "core/support/words.hpp"
#include "files/binary/cell_styles.hpp"
#include "files/bytes/archive.hpp"
#include "files/text/csv.hpp"
#include "files/text/table.hpp"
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

struct CellPlace {
  std::size_t row = 0;
  std::size_t column = 0;
  friend auto operator<=>(const CellPlace&, const CellPlace&) = default;
};

/// Such as "B7". What it lacks is 0.
CellPlace place_named(std::string_view name) {
  CellPlace place;
  for (int letters = 0; letters < 4 && !name.empty() && !is_digit(name[0]);
       ++letters, name.remove_prefix(1)) {
    if (name[0] >= 'A' && name[0] <= 'Z')
      place.column = 26 * place.column + static_cast<std::size_t>(name[0] - 'A' + 1);
  }
  place.row = parse_count(name).value_or(0);
  return place;
}

bool is_set(pugi::xml_node element, const char* attribute) {
  return is_one_of(element.attribute(attribute).value(), {"1", "true"});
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
    const pugi::xml_document workbook = take_part("xl/workbook.xml");
    const std::map<std::string, std::string> paths =
        read_relations(is_set(child_named(workbook.document_element(), "workbookPr"), "date1904"));
    asks_to_be_computed_ = is_set(child_named(workbook.document_element(), "calcPr"), "fullCalcOnLoad");
    std::vector<Sheet> sheets;
    for_each_child(child_named(workbook.document_element(), "sheets"), "sheet", [&](pugi::xml_node tab) {
      const auto path = paths.find(tab.find_attribute([](pugi::xml_attribute key) {
                                        return std::string_view(key.name()).ends_with(":id");
                                      })
                                       .value());
      if (path == paths.end()) fail_workbook("a sheet is missing");
      Sheet sheet{tab.attribute("name").value(), "", true,
                  attribute_of(tab, "state").value_or("visible") != "visible"};
      lay_out(read_cells(path->second, sheet), sheet);
      if (!sheet.lines.empty()) sheets.push_back(std::move(sheet));
    });
    return sheets;
  }

 private:
  struct Cell {
    CellPlace place;
    /// A place in `texts_`.
    std::size_t text;
  };

  /// Each part is used once, so that no small file asks for much work.
  pugi::xml_document take_part(const std::string& path) {
    auto member = members_.extract(path);
    if (member.empty()) fail_workbook(quote(path) + " is missing");
    try {
      return parse_xml(decode(printable(path), std::move(member.mapped())), pugi::parse_ws_pcdata_single);
    } catch (const InputError& error) {
      fail_workbook(error.what());  // It names the part, and the user knows only the file.
    }
  }

  std::map<std::string, std::string> read_relations(bool counts_from_1904) {
    std::map<std::string, std::string> paths;
    const pugi::xml_document relations = take_part("xl/_rels/workbook.xml.rels");
    for_each_child(relations.document_element(), "Relationship", [&](pugi::xml_node relation) {
      const std::string path = (std::filesystem::path("/xl") / relation.attribute("Target").value())
                                   .lexically_normal()
                                   .relative_path();
      paths[relation.attribute("Id").value()] = path;
      const std::string_view type = attribute_of(relation, "Type").value_or("");
      if (type.ends_with("/styles") && members_.contains(path))
        styles_ = CellStyles(take_part(path).document_element(), counts_from_1904);
      if (!type.ends_with("/sharedStrings")) return;
      const pugi::xml_document strings = take_part(path);
      for_each_child(strings.document_element(), "si",
                     [&](pugi::xml_node item) { texts_.push_back(rich_text(item)); });
    });
    shared_texts_ = texts_.size();
    return paths;
  }

  std::size_t text_of(pugi::xml_node cell, bool follows_date) {
    const std::string_view type = cell.attribute("t").value();
    const std::string_view value = trimmed(child_named(cell, "v").text().get());
    if (type == "s") {
      const std::uint64_t index = parse_count(value).value_or(shared_texts_);
      if (index >= shared_texts_) fail_workbook("a cell's text is missing");
      return index;
    }
    const bool is_number = type.empty() || type == "n";
    const auto number = is_number && !parse_count(value) ? parse_number(value) : std::nullopt;
    const auto time =
        is_number && styles_.has_times()
            ? styles_.spelled(parse_number(value).value_or(-1), cell.attribute("s").as_uint(), follows_date)
            : std::nullopt;
    texts_.push_back(time                  ? *time
                     : type == "inlineStr" ? rich_text(child_named(cell, "is"))
                     : type == "b"         ? (value == "1" ? "TRUE" : "FALSE")
                     : number              ? spelled_number(*number)
                                           : std::string(value));
    return texts_.size() - 1;
  }

  std::vector<Cell> read_cells(const std::string& path, Sheet& sheet) {
    const pugi::xml_document document = take_part(path);
    std::vector<Cell> cells;
    std::vector<std::size_t> formulas;
    std::size_t row = 0;
    for_each_child(child_named(document.document_element(), "sheetData"), "row", [&](pugi::xml_node element) {
      const std::size_t above =
          std::exchange(row, parse_count(element.attribute("r").value()).value_or(row + 1));
      if (row <= above || row > most_sheet_rows) fail_workbook("its rows are out of order");
      const std::size_t first = cells.size();
      std::size_t column = 0;
      for_each_child(element, "c", [&](pugi::xml_node cell) {
        const std::size_t stated = place_named(cell.attribute("r").value()).column;
        const std::size_t left = std::exchange(column, stated > 0 ? stated : column + 1);
        if (column <= left || column > most_sheet_columns) fail_workbook("its columns are out of order");
        const std::size_t text =
            text_of(cell, styles_.has_times() && cells.size() > first && is_time(texts_[cells.back().text]));
        const bool is_formula = !child_named(cell, "f").empty() && attribute_of(cell, "t") != "str";
        if (is_formula) formulas.push_back(cells.size());
        if (is_formula || !texts_[text].empty()) cells.push_back({{row, column}, text});
      });
      sheet.hidden_rows += cells.size() > first && is_set(element, "hidden") ? 1 : 0;
    });
    mark_uncomputed(cells, formulas, sheet);
    fill_merged_cells(child_named(document.document_element(), "mergeCells"), cells);
    return cells;
  }

  /// Programs that compute nothing leave the value out, or write 0 and ask for it to be computed on loading.
  void mark_uncomputed(std::vector<Cell>& cells, const std::vector<std::size_t>& formulas, Sheet& sheet) {
    for (const std::size_t index : formulas) {
      const std::string& value = texts_[cells[index].text];
      if (!value.empty() && !(asks_to_be_computed_ && value == "0")) continue;
      if (sheet.uncomputed_row == 0) sheet.uncomputed_row = cells[index].place.row;
      cells[index].text = texts_.size();
      texts_.emplace_back(1, uncomputed_mark);
    }
  }

  /// Words that span several columns are a title, and stay as they are. A row that has nothing else stays
  /// empty.
  void fill_merged_cells(pugi::xml_node merges, std::vector<Cell>& cells) {
    std::vector<Cell> copies;
    for_each_child(merges, "mergeCell", [&](pugi::xml_node merge) {
      const std::string_view range = merge.attribute("ref").value();
      const CellPlace first = place_named(range.substr(0, range.find(':')));
      const CellPlace last = place_named(range.substr(range.find(':') + 1));
      const auto corner = std::ranges::lower_bound(cells, first, {}, &Cell::place);
      if (corner == cells.end() || corner->place != first || last.column > most_sheet_columns ||
          (last.column != first.column && !parse_number(texts_[corner->text])))
        return;
      for (auto cell = corner; cell != cells.end() && cell->place.row <= last.row;
           cell = std::ranges::lower_bound(cells, CellPlace{cell->place.row + 1, 0}, {}, &Cell::place)) {
        for (std::size_t column = first.column; column <= last.column; ++column)
          copies.push_back({{cell->place.row, column}, corner->text});
        if (copies.size() > 16 * cells.size() + most_sheet_rows) fail_workbook("its merged cells overlap");
      }
    });
    if (copies.empty()) return;
    cells.insert(cells.begin(), copies.begin(), copies.end());
    std::ranges::stable_sort(cells, {}, &Cell::place);
    cells.erase(std::ranges::unique(cells, {}, &Cell::place).begin(), cells.end());
  }

  /// Every row that has a cell is as wide as the sheet, as in the CSV that a spreadsheet saves.
  void lay_out(const std::vector<Cell>& cells, Sheet& sheet) {
    if (cells.empty()) return;
    const auto [leftmost, rightmost] =
        std::ranges::minmax(cells, {}, [](const Cell& cell) { return cell.place.column; });
    sheet.is_csv = leftmost.place.column < rightmost.place.column;
    CellPlace at{1, leftmost.place.column};
    for (const Cell& cell : cells) {
      if (cell.place.row > at.row) at.column = leftmost.place.column;
      sheet.lines.append(cell.place.row - at.row, '\n').append(cell.place.column - at.column, ',');
      at = cell.place;
      const std::string& text = texts_[cell.text];
      const bool bare = !sheet.is_csv || text.find_first_not_of("0123456789.-\x01") == std::string::npos;
      sheet.lines += bare ? text : csv_quoted(text);
      if (&cell == &cells.back() || (&cell + 1)->place.row > at.row)
        sheet.lines.append(rightmost.place.column - at.column, ',');
      if (laid_out_ + sheet.lines.size() > most_sheet_bytes)
        throw InputError("the sheets are larger than the limit of 256 MiB as CSV");
    }
    laid_out_ += sheet.lines.size();
  }

  std::map<std::string, std::string> members_;
  std::vector<std::string> texts_;
  CellStyles styles_;
  bool asks_to_be_computed_ = false;
  std::size_t shared_texts_ = 0;
  std::size_t laid_out_ = 0;
};

}  // namespace

std::vector<Sheet> parse_workbook(std::string_view bytes) { return WorkbookReader(bytes).read(); }

}  // namespace iabc
