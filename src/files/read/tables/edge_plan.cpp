#include "files/read/tables/edge_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/tables/row_states.hpp"
#include "files/read/tables/time_column.hpp"

namespace iabc::reading {
namespace {

[[noreturn]] void ask_which_rows_count(const EdgePlan& plan, const Draft& draft, std::size_t column,
                                       double least, const std::string& doubt) {
  const std::string name = std::to_string(column + 1);
  ask(draft,
      {{fmt::format("only rows with at least {} there", least),
        fmt::format("{} {}", option::weight(name), option::min_weight(least)), Evidence::likely,
        [=](Draft& trial) {
          trial.options().weight = name;
          trial.options().min_weight = least;
          fill_from(plan, trial);
        }},
       {"every row", format::edgelist.mention(), Evidence::likely,
        [=](Draft& trial) {
          trial.options().format = format::edgelist.name;
          fill_from(plan, trial);
        }}},
      plan.table->sample()[0].line, doubt);
}

/// A table may list pairs that are not linked, and say so in another column.
void examine_other_columns(const EdgePlan& plan, std::size_t rows, Draft& draft) {
  const std::vector<Column>& columns = plan.survey->columns();
  const std::size_t nodes = draft.node_count();
  const bool every_pair = nodes >= 4 && !plan.layout.heading.times &&
                          (rows == nodes * nodes || rows == nodes * (nodes - 1) ||
                           2 * rows == nodes * (nodes - 1) || 2 * rows == nodes * (nodes + 1)) &&
                          draft.links_every_pair();
  std::size_t extras = 0;
  bool has_liveness = false;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    extras += plan.is_extra(column) && columns[column].filled > 0 ? 1 : 0;
    has_liveness |= plan.is_extra(column) && is_liveness_name(plan.key(column));
  }
  if (extras == 0) return;
  const auto is_accounted_for = [&](std::size_t column) {
    const Attribute& attribute =
        draft.sieve().attribute(attribute_name(plan.layout.heading.words, column), column + 1);
    return attribute.conditions != 0 || attribute.tally.doubt(attribute.name, 0);
  };
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const Column& facts = columns[column];
    // `harden` marks its links in the column "added", where 0 is a link too.
    if (!plan.is_extra(column) || facts.distinct < 2 || facts.counts_up || has_liveness ||
        plan.key(column) == "added" || is_accounted_for(column))
      continue;
    const std::string name = column_name(plan.layout.heading, column);
    const bool has_zeros =
        facts.zeros > (rows == nodes * nodes || 2 * rows == nodes * (nodes + 1) ? nodes : 0) &&
        facts.least >= 0 && facts.least_positive < HUGE_VAL;
    const bool may_be_weight =
        extras == 1 || is_one_of(plan.key(column), {"weight", "value", "quality", "lqi", "rssi", "gain"});
    if (!may_be_weight) continue;
    if (draft.may_ask() && every_pair && has_zeros && facts.distinct < facts.filled)
      ask_which_rows_count(plan, draft, column, facts.least_positive,
                           "every pair of nodes has a row, and column " + name + " is 0 in some");
    if (draft.may_ask() && every_pair && nodes >= 5 && facts.greatest < -10 && facts.has_only_numbers())
      ask_which_rows_count(
          plan, draft, column, -85,
          "every pair of nodes has a row, and column " + name + " looks like signal strengths");
    if (has_zeros)
      draft.warn("rows with 0 in column " + name + " are links too; " + option::weight() + " and " +
                 option::min_weight() + " filter them");
  }
  draft.assume(fmt::format("every {}row is a link, whatever its other columns say ({} and {} filter them)",
                           has_liveness || draft.has_left_out_links() ? "other " : "", option::weight(),
                           option::min_weight()));
  if (every_pair && !has_liveness)
    draft.note("every pair of nodes has a row, so all pairs are linked; " + option::weight() + " and " +
               option::min_weight() + " filter the rows");
}

/// Fails unless a column is known to hold distances.
std::size_t distance_column(const EdgePlan& plan, const Draft& draft) {
  const Heading& heading = plan.layout.heading;
  const std::size_t width = plan.survey->columns().size();
  if (!draft.options().weight.empty())
    return required_column(draft.text(), heading.header_line, heading.words, width, draft.options().weight);
  std::vector<std::string> numbers;
  for (std::size_t column = 0; column < width; ++column) {
    if (!plan.is_extra(column) || heading.is_time_column(column)) continue;
    if (heading.words.empty() ? width == (heading.times ? 4U : 3U) : names_distance(plan.key(column)))
      return column;
    if (plan.survey->columns()[column].has_only_numbers())
      numbers.push_back(attribute_name(heading.words, column));
  }
  draft.text().fail(heading.header_line,
                    "the file lists links, but " + option::radius() + " needs positions or distances" +
                        (numbers.empty() ? ""
                                         : fmt::format("; if those are in {}, name it with {}",
                                                       quoted_list(numbers), option::weight())));
}

/// From here on, the radius is the greatest weight.
void fill_by_distance(EdgePlan plan, Draft& draft) {
  const std::size_t column = distance_column(plan, draft);
  ReadOptions& options = draft.options();
  options.max_weight = std::exchange(options.radius, std::nullopt);
  options.weight = attribute_name(plan.layout.heading.words, column);
  plan.layout.has_distances = true;
  draft.declare(Way::two_way);
  draft.set_listing(Listing::from_both_ends);
  draft.assume(
      fmt::format("column {} holds distances, and nodes within {} of each other are linked both ways",
                  column_name(plan.layout.heading, column), options.max_weight.value_or(0)));
  fill_from(plan, draft);
}

void heed_names_of_ends(const EdgePlan& plan, Draft& draft) {
  const std::vector<std::string>& words = plan.layout.heading.words;
  const auto has = [&](std::size_t column, std::string_view part) {
    return plan.key(column).find(part) != std::string::npos;
  };
  const std::size_t target = plan.layout.ends.target;
  for (std::size_t column = 0; column < words.size(); ++column) {
    if (has(column, "phase") || (column == target && (has(column, "bus") || has(column, "terminal"))))
      draft.expect_phases();
  }
  if (target < words.size() && names_incoming(words[target]) && draft.options().target.empty())
    draft.doubt_direction("a list of " + quote(words[target]));
}

}  // namespace

void fill_from(const EdgePlan& plan, Draft& draft) {
  if (draft.options().radius) return fill_by_distance(plan, draft);
  heed_names_of_ends(plan, draft);
  const Heading& heading = plan.layout.heading;
  const Ends& ends = plan.layout.ends;
  const char delimiter = plan.table->delimiter();
  const auto pairs = header_pairs(heading.words);
  const bool is_csv =
      delimiter == ',' || delimiter == ';' || (delimiter != ' ' && heading.header_line > 0 && !pairs.empty());
  draft.name_format(chosen_shape(draft.options()) != nullptr
                        ? draft.options().format
                        : (is_csv ? format::csv : format::edgelist).name);
  for (const std::size_t row : heading.title_rows)
    draft.warn(fmt::format("line {} was read as a title, not as a link", plan.table->sample()[row].line));
  if (heading.header_line > 0 && pairs.empty() && draft.options().source.empty() && !draft.options().header)
    draft.warn(fmt::format("line {} was read as a header, not as a link ({})", heading.header_line,
                           option::no_header()));
  if (heading.unclear)
    draft.warn(fmt::format("line {} was read as a link, not as a header ({})",
                           plan.table->sample_row(heading.first_row).line, option::header()));
  draft.assume(fmt::format("column {} sends and column {} receives", column_name(heading, ends.source),
                           column_name(heading, ends.target)));
  const std::size_t rows = read_edge_rows(*plan.table, plan.layout, draft);
  if (!heading.times) warn_of_merged_times(*plan.survey, heading, ends.source, ends.target, draft);
  if (!draft.needs_weights()) examine_other_columns(plan, rows, draft);
  check_announced_counts(*plan.table, heading, rows, draft);
}

}  // namespace iabc::reading
