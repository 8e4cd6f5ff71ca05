// A fault script: a table of round, from, to and a value for each coordinate.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "iabc/formats.hpp"
#include "stored/node_field.hpp"
#include "support/words.hpp"

namespace iabc {
namespace stored {
namespace {

struct ScriptColumns {
  /// Of the round, the sender and the receiver.
  std::array<std::size_t, 3> fixed{0, 1, 2};
  std::vector<std::size_t> values;
  std::size_t width = 0;
};

/// The columns of a vector go by name if the header has all the names, and otherwise by place.
std::vector<std::size_t> value_columns(const Table& table, const Row& header, const ScriptColumns& columns,
                                       const RunOptions& run) {
  const auto single = find_column(header, {"value"});
  if (single && run.width() == 1) return {*single};
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (std::ranges::count(columns.fixed, column) == 0 && !is_index_header(header[column]))
      others.push_back(column);
  }
  if (others.size() != run.width())
    table.text().fail(header.line,
                      fmt::format("the script has {} for each fault, and the run's states have {}",
                                  counted(others.size(), "value"), run.width()));
  std::vector<std::size_t> named;
  for (const std::string& name : run.columns) {
    const auto found = std::ranges::find_if(others, [&](std::size_t column) {
      return header[column] == name || header[column] == "value:" + name;
    });
    if (found != others.end()) named.push_back(*found);
  }
  return named.size() == others.size() ? named : others;
}

ScriptColumns find_script_columns(Table& table, const RunOptions& run) {
  ScriptColumns columns;
  for (std::size_t index = 0; index < table.sample().size(); ++index) {
    const Row& header = table.sample()[index];
    const std::array found{find_column(header, {"round"}), find_column(header, {"from", "source", "src"}),
                           find_column(header, {"to", "target", "dst"})};
    if (std::ranges::any_of(found, std::logical_not<>())) continue;
    std::ranges::transform(found, columns.fixed.begin(), [](auto column) { return column.value_or(0); });
    columns.values = value_columns(table, header, columns, run);
    columns.width = header.size();
    table.rewind_below_header(index);
    return columns;
  }
  for (columns.width = columns.fixed.size(); columns.values.size() < run.width(); ++columns.width)
    columns.values.push_back(columns.width);
  return columns;
}

std::optional<double> delivered_value(const Table& table, const Row& row, std::size_t column) {
  if (lower_case(row[column]) == "drop") return std::nullopt;
  const auto value = table.number(row[column]);
  return value && !std::isfinite(*value) ? *value
                                         : table.finite_number(row, column, "the value (a number or 'drop')");
}

}  // namespace
}  // namespace stored

std::vector<ScriptedFault> read_script(const std::string& path, const Network& network) {
  return read_vector_script(path, network, {});
}

std::vector<ScriptedFault> read_vector_script(const std::string& path, const Network& network,
                                              const RunOptions& run) {
  using stored::node_field;
  const Text text = load_text(path);
  Table table(text);
  if (table.sample().empty()) text.fail(0, "the file is empty; a script with no faults still has its header");
  const stored::ScriptColumns layout = stored::find_script_columns(table, run);
  const std::array<std::size_t, 3>& columns = layout.fixed;

  std::vector<ScriptedFault> script;
  std::map<std::pair<std::uint64_t, Link>, std::size_t> lines;
  for (Row row; table.next(row);) {
    if (row.size() > layout.width)
      text.fail(row.line, fmt::format("more columns than round, from, to and {}; is there a decimal comma?",
                                      run.width() == 1 ? "value" : counted(run.width(), "value")));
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
    // One "drop" stands for the whole message.
    const std::size_t first = std::ranges::min(layout.values);
    const bool dropped = row.size() == first + 1 && lower_case(row[first]) == "drop";
    for (const std::size_t column : layout.values) {
      if (!dropped) entry.fault.value = stored::delivered_value(table, row, column);
      script.push_back(entry);
    }
  }
  return script;
}

}  // namespace iabc
