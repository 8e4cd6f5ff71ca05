// A table of the nodes' input values.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/support/words.hpp"
#include "files/read/tables/heading.hpp"
#include "files/stored/node_field.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "iabc/side_tables.hpp"

namespace iabc {
namespace reading {
namespace {

struct InputColumns {
  std::size_t name = 0;
  std::vector<std::size_t> values;
};

InputColumns input_columns(const Table& table, const Row* header, const Row& first) {
  if (header == nullptr || header->size() < 2 || header->size() < first.size() - 1) {
    const std::size_t name = first.size() > 2 && first[0].empty() ? 1 : 0;
    if (first.size() > name + 2)
      table.text().fail(first.line,
                        "more than two columns; add a header that names 'node' and 'value', or give " +
                            option::columns() + " for a vector");
    return {name, {name + 1}};
  }
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < header->size(); ++column) {
    if (header->size() == 2 || !is_index_header((*header)[column])) columns.push_back(column);
  }
  auto value = find_column(*header, {"value", "input", "initial", "initialvalue", "state", "reading"});
  auto name = find_name_column(*header);
  const auto other_than = [&](std::optional<std::size_t> taken) {
    return columns[0] == taken ? columns[1] : columns[0];
  };
  std::vector<std::size_t> numeric = columns;
  std::erase_if(numeric, [&](std::size_t column) {
    return column == name.value_or(columns[0]) || !table.number(first[column]);
  });
  if (!value && columns.size() > 2 && numeric.size() == 1) value = numeric[0];
  if (columns.size() < 2 || (columns.size() > 2 && !value)) {
    table.text().fail(
        header->line,
        "cannot tell which column holds the inputs; name the columns 'node' and 'value', or give " +
            option::columns() + " for a vector");
  }
  if (!name) name = other_than(value);
  return {*name, {value.value_or(other_than(name))}};
}

InputColumns vector_columns(const Table& table, const Row* header, const Row& first,
                            std::span<const std::string> choices, const Network& network) {
  std::vector<std::string> words;
  if (header != nullptr) words.assign(header->fields.begin(), header->fields.end());
  const std::size_t line = header != nullptr ? header->line : first.line;
  std::vector<bool> taken(std::max(words.size(), first.written_size));
  InputColumns columns;
  for (const std::string& choice : choices) {
    const std::size_t column = required_column(table.text(), line, words, taken.size(), choice);
    if (taken[column]) table.text().fail(line, option::columns() + " names " + quote(choice) + " twice");
    taken[column] = true;
    columns.values.push_back(column);
  }
  const auto by_header = header != nullptr ? find_name_column(*header) : std::nullopt;
  const auto promise = [&](std::size_t column) {
    const bool is_index = column < words.size() && is_index_header(words[column]);
    return std::tuple(!taken[column], column == by_header, network.find(first[column]).has_value(),
                      !is_index);
  };
  for (std::size_t column = 1; column < taken.size(); ++column) {
    if (promise(column) > promise(columns.name)) columns.name = column;
  }
  if (taken[columns.name]) table.text().fail(line, "no column is left to name the nodes");
  return columns;
}

/// With no choices, single values, which may have to be counts.
std::vector<double> read_input_table(const std::string& path, const Network& network,
                                     std::span<const std::string> choices, bool are_counts = false) {
  const Text text = load_text(path);
  Table table(text);
  const auto sample = table.sample();
  const auto is_data = [&](const Row& row) {
    const auto heads = [&](const std::string& choice) {
      return !parse_number(choice) && std::ranges::count(row.fields, choice) > 0;
    };
    if (&row == sample.data() && !choices.empty() && std::ranges::all_of(choices, heads)) return false;
    const auto is_node = [&](std::string_view field) { return network.find(field).has_value(); };
    if (row.size() == 2 && row[0].empty() && row[1] == "0") return false;  // The header of a pandas Series.
    if (row.size() > 2 && table.delimiter() == ' ') return is_node(row[0]) || table.number(row[1]);
    return std::ranges::any_of(row.fields,
                               [&](std::string_view field) { return is_node(field) || table.number(field); });
  };
  const auto first = std::ranges::find_if(sample, is_data);
  if (first == sample.end())
    text.fail(sample.empty() ? 0 : sample[0].line, "expected rows of a node's name and its value");
  const auto start = static_cast<std::size_t>(first - sample.begin());
  const Row* header = start > 0 ? &sample[start - 1] : nullptr;
  if (header != nullptr && table.delimiter() == ' ' && header->size() > sample.back().size())
    header = nullptr;  // A title.
  const InputColumns columns = choices.empty() ? input_columns(table, header, *first)
                                               : vector_columns(table, header, *first, choices, network);
  const std::size_t width =
      std::max({columns.name + 1, std::ranges::max(columns.values) + 1,
                header != nullptr ? header->size() : (choices.empty() ? 0 : first->written_size)});
  if (header != nullptr) {
    table.rewind_below_header(start - 1);
  } else {
    table.rewind(start);
  }

  std::vector<double> values(network.node_count() * columns.values.size());
  std::vector<std::size_t> lines(network.node_count());
  std::size_t last_line = 0;
  for (Row row; table.next(row); last_line = row.line) {
    if (!table.total_label(row).empty() && !network.find(row[columns.name])) continue;
    const NodeId node = stored::node_field(table, row, columns.name, network);
    const std::string what = "the value of node " + quote(row[columns.name]);
    if (lines[node] != 0)
      text.fail(row.line, fmt::format("{} is repeated; line {} has it already", what, lines[node]));
    if (row.size() > width)
      text.fail(row.line, what + " is followed by more columns; is there a decimal comma?");
    if (!choices.empty() && row.written_size < first->written_size)
      text.fail(row.line, fmt::format("{} here, but {} on line {}", counted(row.written_size, "column"),
                                      first->written_size, first->line));
    for (std::size_t index = 0; index < columns.values.size(); ++index) {
      values[node * columns.values.size() + index] = table.finite_number(
          row, columns.values[index],
          choices.empty() ? what : fmt::format("{} in column {}", what, quote(choices[index])));
    }
    if (const double count = values[node];
        are_counts && (count < 0 || count > max_links || count != std::floor(count)))
      text.fail(row.line, what + " is no number of faults");
    lines[node] = row.line;
  }
  if (const auto missing = std::ranges::find(lines, 0); missing != lines.end()) {
    const auto others = static_cast<std::size_t>(std::count(missing + 1, lines.end(), 0));
    text.fail(last_line, fmt::format("the table ends with no value for node {}{}",
                                     quote(network.name(static_cast<NodeId>(missing - lines.begin()))),
                                     others > 0 ? " and " + counted(others, "other") : ""));
  }
  return values;
}

}  // namespace
}  // namespace reading

std::vector<double> read_inputs(const std::string& path, const Network& network) {
  return reading::read_input_table(path, network, {});
}

std::vector<std::uint32_t> read_node_faults(const std::string& path, const Network& network) {
  const std::vector<double> counts = reading::read_input_table(path, network, {}, true);
  return {counts.begin(), counts.end()};
}

std::vector<double> read_vector_inputs(const std::string& path, const Network& network,
                                       std::span<const std::string> columns) {
  if (columns.empty()) throw InputError("a vector needs at least one column");
  return reading::read_input_table(path, network, columns);
}

}  // namespace iabc
