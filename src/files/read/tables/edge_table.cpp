// Edge lists and edge tables: one link a row, with or without a header.
#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/link_attributes.hpp"
#include "files/read/tables/edge_rows.hpp"
#include "files/read/tables/time_column.hpp"

namespace iabc::reading {
namespace {

/// One way to read a table, with what its first rows showed.
struct EdgePlan {
  SharedTable table;
  EdgeLayout layout;
  std::shared_ptr<const Survey> survey;

  bool is_extra(std::size_t column) const {
    return column != layout.ends.source && column != layout.ends.target;
  }
  std::string key(std::size_t column) const {
    return column < layout.heading.words.size() ? header_key(layout.heading.words[column]) : "";
  }
};

void fill_from(const EdgePlan& plan, Draft& draft);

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
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const Column& facts = columns[column];
    // `harden` marks its links in the column "added", where 0 is a link too.
    if (!plan.is_extra(column) || facts.distinct < 2 || facts.counts_up || has_liveness ||
        plan.key(column) == "added")
      continue;
    const std::string name = column_name(plan.layout.heading, column);
    const bool is_flag = facts.zeros > 0 && facts.zeros + facts.ones == facts.filled;
    const bool has_zeros =
        facts.zeros > (rows == nodes * nodes || 2 * rows == nodes * (nodes + 1) ? nodes : 0) &&
        facts.least >= 0 && facts.least_positive < HUGE_VAL;
    const bool may_be_weight =
        extras == 1 || is_one_of(plan.key(column), {"weight", "value", "quality", "lqi", "rssi", "gain"});
    if (draft.may_ask() && is_flag &&
        is_one_of(plan.key(column),
                  {"status", "state", "active", "enabled", "connected", "online", "up", "exists"}))
      ask_which_rows_count(plan, draft, column, 1, "column " + name + " may say that some rows are no links");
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
                           has_liveness ? "other " : "", option::weight(), option::min_weight()));
  if (every_pair && !has_liveness)
    draft.note("every pair of nodes has a row, so all pairs are linked; " + option::weight() + " and " +
               option::min_weight() + " filter the rows");
}

void fill_from(const EdgePlan& plan, Draft& draft) {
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

class EdgeProposer {
 public:
  EdgeProposer(SharedTable table, const Draft& draft, Heading heading, std::string option = "")
      : table_(std::move(table)),
        draft_(draft),
        options_(draft.options()),
        heading_(with_times(std::move(heading))),
        option_(std::move(option)),
        survey_(std::make_shared<Survey>(*table_, heading_)) {}

  Readings propose() {
    align_header();
    const std::vector<HeaderPair> pairs = header_pairs(heading_.words);
    if (!options_.source.empty() || !options_.target.empty())
      return {reading(chosen_ends(pairs), Evidence::stated)};
    if (is_decisive(pairs)) return {reading({pairs[0].source, pairs[0].target}, Evidence::stated)};
    std::vector<Ends> ends = likeliest_ends(*survey_, heading_, pairs, table_->delimiter());
    if (!settles_without_the_rest(*table_, *survey_, ends)) {
      survey_ = std::make_shared<Survey>(*table_, heading_, *survey_);
      ends = likeliest_ends(*survey_, heading_, pairs, table_->delimiter());
    }
    const bool clear = ends.size() == 1 && ends[0].supported;
    const bool doubtful = (std::ranges::none_of(ends, &Ends::unmistakable) && may_be_positions()) ||
                          (clear && ends[0].source > 0 && may_be_colon_list());
    const bool supported = std::ranges::any_of(ends, &Ends::supported);
    plain_is_first_columns_ = !clear;
    if (format::edgelist.is_named_in(options_) ||
        (chosen_shape(options_) != nullptr && (clear || !supported)))
      return {reading(clear ? ends[0] : first_columns(), Evidence::stated)};
    if (!supported && std::ranges::none_of(ends, [&](const Ends& pair) { return is_first_columns(pair); }))
      ends.push_back(first_columns());
    Readings readings;
    for (const Ends& pair : ends)
      readings.push_back(reading(pair, supported && !doubtful ? Evidence::likely : Evidence::possible));
    return readings;
  }

 private:
  Heading with_times(Heading heading) const {
    find_time_columns(*table_, options_, heading);
    return heading;
  }

  /// R writes no header above its row numbers.
  void align_header() {
    const auto& columns = survey_->columns();
    if (heading_.header_line == 0 || columns.size() != heading_.words.size() + 1 || survey_->is_ragged() ||
        columns[0].distinct != survey_->rows())
      return;
    const bool quoted = table_->sample_row(heading_.first_row).starts_quoted && columns[0].has_only_numbers();
    const auto ends = likeliest_ends(*survey_, Heading(), {}, table_->delimiter());
    const auto uses_first = [](const Ends& pair) { return pair.source == 0; };
    if (quoted || (!ends.empty() && std::ranges::none_of(ends, uses_first))) {
      heading_.words.insert(heading_.words.begin(), "");
    } else if (!std::ranges::all_of(ends, uses_first)) {
      heading_.words.clear();  // It may stand above either, so only the columns can tell.
    }
  }

  /// A plain pair of headers with no rival, above columns that are not plainly times or fractions.
  bool is_decisive(const std::vector<HeaderPair>& pairs) const {
    if (pairs.empty() || !pairs[0].plain) return false;
    if (std::max(pairs[0].source, pairs[0].target) >= survey_->columns().size()) return true;
    const Overlap names = survey_->overlap(pairs[0].source, pairs[0].target);
    if (names.words_in_both > 0) return true;
    const bool measures = survey_->is_measure(pairs[0].source) || survey_->is_measure(pairs[0].target);
    return pairs.size() == 1 && (!measures || survey_->columns().size() == 2 || names.both > 0);
  }

  Ends first_columns() const {
    const auto& columns = survey_->columns();
    std::size_t first = 0;
    while (first + 2 < columns.size() &&
           (columns[first].filled == 0 ||
            (first == 0 && heading_.words.size() > 2 && is_index_header(heading_.words[0]))))
      ++first;
    std::size_t second = first + 1;
    while (heading_.is_time_column(second)) ++second;
    return {first, second};
  }
  bool is_first_columns(const Ends& ends) const {
    return ends.source == first_columns().source && ends.target == first_columns().target;
  }

  Ends chosen_ends(const std::vector<HeaderPair>& pairs) const {
    Ends ends = pairs.empty() ? first_columns() : Ends{pairs[0].source, pairs[0].target};
    for (const auto& [choice, column] :
         {std::pair(&options_.source, &ends.source), {&options_.target, &ends.target}}) {
      if (choice->empty()) continue;
      const auto found = chosen_column(heading_.words, *choice);
      if (!found)
        draft_.text().fail(
            table_->sample()[0].line,
            fmt::format("no header names both the source and the target (looked for {})", quote(*choice)));
      *column = *found;
    }
    return ends;
  }

  /// A name that is new in each row, and then two or three numbers.
  bool may_be_positions() const {
    const auto& columns = survey_->columns();
    return columns.size() >= 3 && columns.size() <= 4 && columns[0].distinct == survey_->rows() &&
           columns[0].count(CellKind::time) == 0 && heading_.counts.empty() && !draft_.needs_weights() &&
           std::all_of(columns.begin() + 1, columns.end(), [&](const Column& column) {
             return column.has_only_numbers() && column.filled == survey_->rows();
           });
  }

  /// As a spreadsheet saves "a: b, c", with the first two names in one cell.
  bool may_be_colon_list() const {
    return heading_.header_line == 0 &&
           std::ranges::all_of(table_->sample().subspan(heading_.first_row),
                               [](const Row& row) { return row[0].find(": ") != std::string_view::npos; });
  }

  bool mixes_spellings(const Ends& ends) const {
    if (std::max(ends.source, ends.target) >= survey_->columns().size()) return false;
    const Column& one = survey_->columns()[ends.source];
    const Column& other = survey_->columns()[ends.target];
    return one.count(CellKind::whole) == one.filled && other.count(CellKind::whole) == other.filled &&
           one.pointed + other.pointed == std::max(one.filled, other.filled) &&
           std::min(one.pointed, other.pointed) == 0;
  }

  Reading reading(const Ends& ends, Evidence evidence) const {
    const bool plain = plain_is_first_columns_ ? is_first_columns(ends) : option_.empty();
    const std::string columns = plain && option_.empty()
                                    ? format::edgelist.mention()
                                    : fmt::format("{} {}", option::source(std::to_string(ends.source + 1)),
                                                  option::target(std::to_string(ends.target + 1)));
    const EdgePlan plan{table_, {heading_, ends, mixes_spellings(ends)}, survey_};
    std::string description =
        fmt::format("links from column {} to column {}", column_name(heading_, ends.source),
                    column_name(heading_, ends.target));
    if (!option_.empty())
      description +=
          fmt::format(", from line {} on",
                      table_->sample()[std::min(heading_.first_row, table_->sample().size() - 1)].line);
    const bool settled = !plain_is_first_columns_ && (!option_.empty() && evidence >= Evidence::likely);
    return {description, settled ? option_ : std::string(trimmed(option_ + " " + columns)), evidence,
            [plan](Draft& draft) { fill_from(plan, draft); }};
  }

  SharedTable table_;
  const Draft& draft_;
  const ReadOptions& options_;
  Heading heading_;
  /// What picks this heading, if there is a choice.
  std::string option_;
  std::shared_ptr<const Survey> survey_;
  /// What --format edgelist would give.
  bool plain_is_first_columns_ = false;
};

/// The heading with the first row as the numbers of nodes and links, if they fit. `certain` says whether it
/// could hardly be a link.
std::optional<Heading> with_count_line(Table& table, Heading heading, bool& certain) {
  if (heading.header_line > 0 || !heading.counts.empty() || heading.first_row + 2 >= table.sample().size())
    return std::nullopt;
  const Row& first = table.sample_row(heading.first_row);
  // Matrix Market without its banner counts the nodes twice.
  if (first.size() != 2 && (first.size() != 3 || first[0] != first[1])) return std::nullopt;
  const std::uint64_t nodes = parse_count(first[0]).value_or(0);
  const std::uint64_t links = parse_count(first.fields.back()).value_or(0);
  if (nodes < 2 || links == 0 || (!table.sample_is_whole() && 2 * links + 1 < table.sample().size()))
    return std::nullopt;
  heading.counts = {nodes, links};
  heading.count_line = first.line;
  table.rewind(++heading.first_row);
  std::uint64_t rows = 0;
  std::uint64_t greatest = 0;
  bool worded = false;
  for (Row row; rows <= 2 * links && greatest <= nodes && table.next(row); ++rows) {
    for (const std::string_view end : {row[0], row[1]}) {
      worded |= !parse_count(end);
      greatest = std::max(greatest, parse_count(end).value_or(0));
    }
  }
  // Counting each two-way link once is rarer, so it takes the plainer case.
  certain = worded ? greatest == 0 : links > nodes + 1 || first.size() == 3;
  return greatest <= nodes && (rows == links || (rows == 2 * links && certain)) ? std::optional(heading)
                                                                                : std::nullopt;
}

Readings propose_edge_table(const SharedTable& table, const Draft& draft) {
  ReadOptions options = draft.options();
  if (options.radius && chosen_shape(options) == nullptr) return {};
  Heading heading = find_heading(*table, options);
  bool certain = false;
  std::optional<Heading> other = options.header == false || heading.unclear || draft.timed() != nullptr
                                     ? std::nullopt
                                     : with_count_line(*table, heading, certain);
  if (options.header == true && heading.header_line > 0 && draft.timed() == nullptr) {
    options.header.reset();
    other = with_count_line(*table, find_heading(*table, options), certain);
    certain = true;
  }
  if (other && certain) return EdgeProposer(table, draft, *other).propose();
  if (format::edgelist.is_named_in(options) || (!other && !heading.unclear))
    return EdgeProposer(table, draft, heading).propose();
  options.header = true;
  heading.unclear = false;
  Readings readings =
      EdgeProposer(table, draft, other ? *other : find_heading(*table, options), option::header()).propose();
  for (Reading& reading : EdgeProposer(table, draft, heading, option::no_header()).propose())
    readings.push_back(std::move(reading));
  // The doubt is about the first row, however sure each reading is of its columns.
  const Evidence best = std::min(best_evidence(readings).value_or(Evidence::possible), Evidence::likely);
  for (Reading& reading : readings) reading.evidence = best;
  return readings;
}

}  // namespace

const Format format::edgelist{.name = "edgelist", .kind = Format::Kind::shape, .propose = propose_edge_table};
const Format format::csv{.name = "csv", .kind = Format::Kind::shape, .variant_of = &edgelist};
const Format format::tsv{
    .name = "tsv", .kind = Format::Kind::shape, .variant_of = &edgelist, .delimiter = '\t'};

}  // namespace iabc::reading
