// A fault script: a table of round, from, to, perhaps which parallel link, perhaps how late, and a value for
// each coordinate.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "files/stored/node_field.hpp"
#include "files/stored/timing_words.hpp"
#include "iabc/options.hpp"
#include "iabc/side_tables.hpp"

namespace iabc {
namespace stored {
namespace {

struct ScriptColumns {
  /// Of the round, the sender and the receiver.
  std::array<std::size_t, 3> fixed{0, 1, 2};
  std::optional<std::size_t> number;
  std::optional<std::size_t> lag;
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
    if (std::ranges::count(columns.fixed, column) == 0 && column != columns.number && column != columns.lag &&
        !is_index_header(header[column]))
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

ScriptColumns find_script_columns(Table& table, const RunOptions& run, Repeats repeats) {
  ScriptColumns columns;
  for (std::size_t index = 0; index < table.sample().size(); ++index) {
    const Row& header = table.sample()[index];
    const std::array found{find_column(header, {"round"}), find_column(header, {"from", "source", "src"}),
                           find_column(header, {"to", "target", "dst"})};
    if (std::ranges::any_of(found, std::logical_not<>())) continue;
    std::ranges::transform(found, columns.fixed.begin(), [](auto column) { return column.value_or(0); });
    if (repeats == Repeats::keep) columns.number = find_column(header, {"link"});
    // A vector's coordinate may be called so too.
    if (run.width() == 1 || run.window() > 0) columns.lag = find_column(header, {"lag"});
    if (!find_column(header, {"value"}) && header.size() <= columns.fixed.size() + run.width())
      columns.lag.reset();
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

Fault::Kind kind_named(std::string_view word) {
  const auto* const found = std::ranges::find(timing_words, lower_case(word));
  return static_cast<Fault::Kind>(found == timing_words.end() ? 0 : found - timing_words.begin() + 1);
}

/// Without lag or memory in the run, a column of that name means nothing unless a row says that it is late.
std::uint32_t age_in(const Table& table, const Row& row, const ScriptColumns& columns, Fault::Kind kind,
                     std::uint64_t window) {
  const bool is_late = kind == Fault::Kind::late;
  const bool is_given = columns.lag && *columns.lag < row.size() && !row[*columns.lag].empty();
  if (is_late && !is_given)
    table.text().fail(row.line, "a late message needs its age in rounds, in a column called lag");
  if (!is_given || (!is_late && window == 0)) return 0;
  const double age = table.finite_number(row, *columns.lag, "the lag");
  if (age < (is_late ? 1 : 0) || age != std::floor(age))
    table.text().fail(
        row.line, "the lag is " + quote(row[*columns.lag]) + ", which is no number of rounds to be late by");
  if (age > static_cast<double>(window))
    table.text().fail(row.line, fmt::format("this message is so late that the run needs {}, or as much {}",
                                            option::lag(age), option::memory()));
  return static_cast<std::uint32_t>(age);
}

/// By round, link and number.
using FaultLines = std::map<std::tuple<std::uint64_t, Link, std::uint32_t>, std::size_t>;

/// Which of its parallel links the row means: the first with no fault yet, unless it says.
std::uint32_t claim_link(const Table& table, const Row& row, const ScriptColumns& columns,
                         const Network& network, const ScriptedFault& entry, FaultLines& lines) {
  const Link link = entry.fault.link;
  const auto ends = [&] {
    return fmt::format("from {} to {}", quote(row[columns.fixed[1]]), quote(row[columns.fixed[2]]));
  };
  const std::uint32_t count = network.multiplicity(link);
  if (count == 0) table.text().fail(row.line, "the network has no link " + ends());
  std::uint32_t number = 1;
  if (columns.number && !row[*columns.number].empty()) {
    const double given = table.finite_number(row, *columns.number, "the link's number");
    if (given < 1 || given > count || given != std::floor(given))
      table.text().fail(row.line, fmt::format("there is no link {} {}; the model counts {}",
                                              quote(row[*columns.number]), ends(), counted(count, "link")));
    number = static_cast<std::uint32_t>(given);
  } else {
    while (number < count && lines.contains({entry.round, link, number})) ++number;
  }
  if (const auto [earlier, fresh] = lines.try_emplace({entry.round, link, number}, row.line); !fresh)
    table.text().fail(row.line, fmt::format("the link {} already has a fault in this round, on line {}",
                                            ends(), earlier->second));
  return number;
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
  const stored::ScriptColumns layout = stored::find_script_columns(table, run, network.repeats());
  const std::array<std::size_t, 3>& columns = layout.fixed;

  std::vector<ScriptedFault> script;
  stored::FaultLines lines;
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
    entry.fault.number =
        stored::claim_link(table, row, layout, links_that_count(network, run.model), entry, lines);
    // One word stands for the whole message.
    const std::size_t first = std::ranges::min(layout.values);
    if (first < row.size()) entry.fault.kind = stored::kind_named(row[first]);
    entry.fault.age = stored::age_in(table, row, layout, entry.fault.kind, run.window());
    const bool dropped = entry.fault.kind != Fault::Kind::faulty ||
                         (row.size() == first + 1 && lower_case(row[first]) == "drop");
    for (const std::size_t column : layout.values) {
      if (!dropped) entry.fault.value = stored::delivered_value(table, row, column);
      script.push_back(entry);
    }
  }
  return script;
}

}  // namespace iabc
