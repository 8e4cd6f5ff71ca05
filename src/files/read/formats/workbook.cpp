// A sheet of a workbook is read as a table.
#include "files/binary/workbook.hpp"

#include <algorithm>

#include "core/support/words.hpp"
#include "files/bytes/archive.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

void read_sheet(const Sheet& sheet, bool one_of_several, Draft& draft) {
  const std::string name = draft.text().name + (one_of_several ? ":" + printable(sheet.name) : "");
  if (!sheet.obstacle.empty()) throw InputError(name, 0, sheet.obstacle);
  draft.switch_to(std::make_shared<const Text>(decode(name, sheet.lines)));
  if (sheet.is_csv) draft.options().delimiter = ',';
  if (format::xlsx.is_named_in(draft.options())) draft.options().format.clear();
  if (one_of_several)
    draft.assume("the network is on the sheet " + quote(sheet.name) + ", and the other sheets were not used");
  read_table(draft);
}

bool may_hold_network(const Sheet& sheet, const Draft& draft) try {
  Draft trial = draft.fresh();
  read_sheet(sheet, true, trial);
  return true;
} catch (const NoEvidence&) {
  return false;
} catch (const InputError&) {
  return true;  // Broken or in doubt, which is for the user to hear.
}

void read_workbook(Draft& draft) {
  draft.name_format(format::xlsx.name);
  const std::vector<Sheet> sheets = parse_workbook(draft.text().content);
  const std::string wanted = draft.options().sheet;
  if (sheets.empty()) draft.text().fail(0, "the workbook has no cells");
  if (!wanted.empty()) {
    auto sheet = std::ranges::find(sheets, wanted, &Sheet::name);
    if (sheet == sheets.end())
      sheet = std::ranges::find(sheets, lower_case(wanted),
                                [](const Sheet& each) { return lower_case(each.name); });
    if (sheet != sheets.end()) return read_sheet(*sheet, sheets.size() > 1, draft);
    std::string names;
    for (const Sheet& each : sheets) names += (names.empty() ? "" : ", ") + quote(each.name);
    draft.text().fail(
        0, "the workbook has no sheet " + quote(wanted) + " with cells; it has " + shortened(names, 400));
  }
  if (sheets.size() == 1) return read_sheet(sheets[0], false, draft);
  Readings readings;
  for (const Sheet& sheet : sheets) {
    readings.push_back(
        {sheet.hidden ? "a hidden sheet" : "a sheet", option::sheet(sheet.name),
         !sheet.hidden && may_hold_network(sheet, draft) ? Evidence::likely : Evidence::possible,
         [&sheet](Draft& filled) { read_sheet(sheet, true, filled); }});
  }
  if (best_evidence(readings) == Evidence::possible)
    ask(draft, readings, 0, "no sheet shows that it holds a network");
  settle(draft, readings, 0);
}

}  // namespace

const Format format::xlsx{.name = "xlsx",
                          .kind = Format::Kind::binary,
                          .recognises = is_zip,
                          .read = read_workbook,
                          .has_sheets = true};

}  // namespace iabc::reading
