#include "show/report/table_html.hpp"

#include <fmt/format.h>

#include "core/support/markup.hpp"
#include "core/support/words.hpp"
#include "files/text/csv.hpp"
#include "iabc/options.hpp"

namespace iabc::report {
namespace {

constexpr double most_shown_rows = 200;
constexpr double most_csv_bytes = 600'000;
/// The style sheet prints no more.
constexpr std::size_t printed_rows = 30;

/// As part of a URL.
std::string csv_line(const std::vector<std::string>& cells) {
  std::string line;
  for (const std::string& cell : cells) {
    for (const char letter : csv_field(cell))
      line += is_letter(letter) || is_digit(letter) || letter == '.'
                  ? std::string(1, letter)
                  : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    line += &cell == &cells.back() ? "%0A" : ",";
  }
  return line;
}

std::string row_html(const std::vector<std::string>& cells, const char* tag) {
  std::string html = "<tr>";
  for (const std::string& cell : cells)
    html += fmt::format("<{0}>{1}</{0}>", tag, escape_markup(printable(shortened(cell, 80))));
  return html + "</tr>";
}

}  // namespace

std::string table_html(const Table& table, double detail) {
  const std::size_t count = table.size;
  // Without the byte order mark, spreadsheets take names for a legacy code page.
  std::string csv = "%EF%BB%BF" + csv_line(table.columns);
  std::size_t saved = 0;
  for (; saved < count; ++saved) {
    const std::string line = csv_line(table.row(saved));
    if (static_cast<double>(csv.size() + line.size()) > detail * most_csv_bytes) break;
    csv += line;
  }
  const std::size_t shown =
      std::min(count, printed_rows + static_cast<std::size_t>(detail * (most_shown_rows - printed_rows)));
  std::string rows;
  for (std::size_t row = 0; row < shown; ++row) rows += row_html(table.row(row), "td");
  std::string notes;
  if (shown < count || saved < count)
    notes =
        fmt::format(R"(<p class="small screen-only">The first {} rows. The CSV has {}.</p>)", shown,
                    saved == count ? "them all"
                                   : fmt::format("the first {}, and <code>iabc report {}</code> has them all",
                                                 grouped_digits(saved), option::json.flag()));
  if (count > printed_rows)
    notes += fmt::format(R"(<p class="small print-only">The first {} rows.</p>)", printed_rows);
  return fmt::format(
      R"(<div class="table"><div class="table-head"><h3>{0} <span>{1}</span></h3><a class="button" download="{2}.csv" aria-label="Save as CSV: {0}" href="data:text/csv;charset=utf-8,{3}">Save CSV</a></div>)"
      R"(<div class="rows" tabindex="0" role="region" aria-label="{0}"><table><thead>{4}</thead><tbody>{5}</tbody></table></div>{6}</div>)"
      "\n",
      table.title, grouped_digits(count), table.name, csv, row_html(table.columns, "th"), rows, notes);
}

}  // namespace iabc::report
