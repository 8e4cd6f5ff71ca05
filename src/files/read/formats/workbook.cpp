// The sheets of a workbook are read as tables.
#include "files/binary/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/support/words.hpp"
#include "files/bytes/archive.hpp"
#include "files/read/collections/collection.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

/// What the formulas that were never computed are taken to give, by turns.
using Guesses = std::array<std::string_view, 2>;

NamedTable table_of(const Sheet& sheet, const std::string& file, bool one_of_several, Guesses guesses) {
  std::string lines = sheet.uncomputed_row == 0 ? sheet.lines : "";
  for (const char letter : sheet.uncomputed_row == 0 ? "" : std::string_view(sheet.lines)) {
    lines += letter == uncomputed_mark ? guesses[0] : std::string_view(&letter, 1);
    if (letter == uncomputed_mark) std::swap(guesses[0], guesses[1]);
  }
  NamedTable table{sheet.name,
                   std::make_shared<const Text>(
                       decode(file + (one_of_several ? ":" + printable(sheet.name) : ""), std::move(lines)))};
  if (sheet.is_csv) table.delimiter = ',';
  table.is_hidden = sheet.hidden;
  if (sheet.hidden_rows > 0)
    table.warnings.push_back(
        fmt::format("the sheet {} hides {}, and hidden rows count like the others; {} picks rows",
                    quote(sheet.name), counted(sheet.hidden_rows, "row"), option::where()));
  return table;
}

void read_sheets(const std::vector<Sheet>& sheets, const Guesses& guesses, Draft& draft) {
  std::vector<NamedTable> tables;
  tables.reserve(sheets.size());
  for (const Sheet& sheet : sheets)
    tables.push_back(table_of(sheet, draft.text().name, sheets.size() > 1, guesses));
  read_collection(std::move(tables), Container::workbook, draft);
}

struct Outcome {
  std::optional<Network> network;
  /// The question or the error, and the span of the times.
  std::string remarks;

  bool operator==(const Outcome& other) const {
    return remarks == other.remarks && network.has_value() == other.network.has_value() &&
           (!network || has_same_links(*network, *other.network));
  }
};

Outcome outcome_with(const std::vector<Sheet>& sheets, const Guesses& guesses, const Draft& draft) try {
  Draft trial = draft.fresh();
  read_sheets(sheets, guesses, trial);
  std::string remarks = trial.doubt().value_or(Doubt()).cause;
  if (trial.timed() != nullptr)
    remarks += fmt::format("{} {}", trial.timed()->clock.first(), trial.timed()->clock.last());
  return {std::move(trial).preview(), remarks};
} catch (const InputError& error) {
  return {std::nullopt, error.what()};
}

/// Such formulas do no harm in a total or a remark, where any value gives the same network.
void refuse_uncomputed(const std::vector<Sheet>& sheets, const Draft& draft) {
  const auto has_some = [](const Sheet& sheet) { return sheet.uncomputed_row > 0; };
  const auto sheet = std::ranges::find_if(sheets, has_some);
  if (sheet == sheets.end()) return;
  const Outcome plain = outcome_with(sheets, {"0", "0"}, draft);
  if (plain == outcome_with(sheets, {"987654321", "0"}, draft) &&
      plain == outcome_with(sheets, {"-987654321", "1"}, draft))
    return;
  throw InputError(
      draft.text().name + (sheets.size() > 1 ? ":" + printable(sheet->name) : ""), sheet->uncomputed_row,
      "this row has a formula that was never computed; open the workbook in a spreadsheet and save it again");
}

void read_workbook(Draft& draft) {
  draft.name_format(format::xlsx.name);
  if (format::xlsx.is_named_in(draft.options())) draft.options().format.clear();
  const std::vector<Sheet> sheets = parse_workbook(draft.text().content);
  if (sheets.empty()) draft.text().fail(0, "the workbook has no cells");
  refuse_uncomputed(sheets, draft);
  read_sheets(sheets, {"0", "0"}, draft);
}

}  // namespace

const Format format::xlsx{.name = "xlsx",
                          .kind = Format::Kind::binary,
                          .recognises = is_zip,
                          .read = read_workbook,
                          .has_sheets = true};

}  // namespace iabc::reading
