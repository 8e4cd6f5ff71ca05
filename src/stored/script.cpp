// A fault script: a table of round, from, to and value.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "iabc/formats.hpp"
#include "stored/node_field.hpp"
#include "support/words.hpp"

namespace iabc {

std::vector<ScriptedFault> read_script(const std::string& path, const Network& network) {
  using stored::node_field;
  const Text text = load_text(path);
  Table table(text);
  if (table.sample().empty()) text.fail(0, "the file is empty; a script with no faults still has its header");
  std::array<std::size_t, 4> columns{0, 1, 2, 3};
  std::size_t width = columns.size();
  for (std::size_t index = 0; index < table.sample().size(); ++index) {
    const Row& header = table.sample()[index];
    const std::array found{find_column(header, {"round"}), find_column(header, {"from", "source", "src"}),
                           find_column(header, {"to", "target", "dst"}), find_column(header, {"value"})};
    if (std::ranges::any_of(found, std::logical_not<>())) continue;
    std::ranges::transform(found, columns.begin(), [](auto column) { return column.value_or(0); });
    width = header.size();
    table.rewind_below_header(index);
    break;
  }

  std::vector<ScriptedFault> script;
  std::map<std::pair<std::uint64_t, Link>, std::size_t> lines;
  for (Row row; table.next(row);) {
    if (row.size() > width)
      text.fail(row.line, "more columns than round, from, to and value; is there a decimal comma?");
    const double round = table.finite_number(row, columns[0], "the round");
    if (round < 1 || round > 0x1p53 || round != std::floor(round))
      text.fail(row.line, "the round is " + quote(row[columns[0]]) + ", but rounds count from 1");
    ScriptedFault entry{
        static_cast<std::uint64_t>(round),
        {{node_field(table, row, columns[1], network), node_field(table, row, columns[2], network)},
         std::nullopt}};
    const auto link_name = [&] {
      return fmt::format("link from {} to {}", quote(row[columns[1]]), quote(row[columns[2]]));
    };
    if (!network.has_link(entry.fault.link)) text.fail(row.line, "the network has no " + link_name());
    if (const auto [earlier, fresh] = lines.try_emplace({entry.round, entry.fault.link}, row.line); !fresh) {
      text.fail(row.line, fmt::format("the {} already has a fault in this round, on line {}", link_name(),
                                      earlier->second));
    }
    if (lower_case(row[columns[3]]) != "drop") {
      const auto value = table.number(row[columns[3]]);
      entry.fault.value = value && !std::isfinite(*value)
                              ? *value
                              : table.finite_number(row, columns[3], "the value (a number or 'drop')");
    }
    script.push_back(entry);
  }
  return script;
}

}  // namespace iabc
