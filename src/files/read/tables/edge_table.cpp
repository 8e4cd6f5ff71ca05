// Edge lists and edge tables: one link a row, with or without a header.
#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/tables/edge_plan.hpp"
#include "files/read/tables/position_columns.hpp"
#include "files/read/tables/row_evidence.hpp"
#include "files/read/tables/time_column.hpp"

namespace iabc::reading {
namespace {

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

  /// R writes no header above its row numbers. But the cell without a header may also be the last, as a
  /// remark is, so the headers that name the ends must stand above them.
  void align_header() {
    const auto& columns = survey_->columns();
    if (heading_.header_line == 0 || columns.size() != heading_.words.size() + 1 || survey_->is_ragged() ||
        columns[0].distinct != survey_->rows())
      return;
    const auto ends = likeliest_ends(*survey_, Heading(), {}, table_->delimiter());
    const auto named = named_ends();
    const auto are_named = [&](std::size_t shift) {
      return named && std::ranges::any_of(ends, [&](const Ends& pair) {
               return pair.source == named->first + shift && pair.target == named->second + shift;
             });
    };
    if (are_named(0) && !are_named(1)) return;
    const bool quoted = table_->sample_row(heading_.first_row).starts_quoted && columns[0].has_only_numbers();
    const auto uses_first = [](const Ends& pair) { return pair.source == 0; };
    const bool both_named = are_named(0) && are_named(1) && !quoted && !columns[0].counts_up;
    if (!both_named && (quoted || (!ends.empty() && std::ranges::none_of(ends, uses_first)))) {
      heading_.words.insert(heading_.words.begin(), "");
    } else if (both_named || !std::ranges::all_of(ends, uses_first)) {
      heading_.words.clear();  // It may stand above either, so only the columns can tell.
    }
  }

  /// By the options or the header, with the left one first.
  std::optional<std::pair<std::size_t, std::size_t>> named_ends() const {
    const auto source =
        options_.source.empty() ? std::nullopt : chosen_column(heading_.words, options_.source);
    const auto target =
        options_.target.empty() ? std::nullopt : chosen_column(heading_.words, options_.target);
    if (source && target && !parse_count(options_.source)) return std::minmax({*source, *target});
    const std::vector<HeaderPair> pairs = header_pairs(heading_.words);
    return pairs.empty() ? std::nullopt : std::optional(std::minmax({pairs[0].source, pairs[0].target}));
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
            fmt::format(
                "no header names both the source and the target (looked for {}); the first row has {}",
                quote(*choice),
                quoted_list(heading_.words.empty() ? words_of(table_->sample()[0]) : heading_.words)));
      *column = *found;
    }
    return ends;
  }

  /// A name that is new in each row, and then two or three numbers.
  bool may_be_positions() const {
    const auto& columns = survey_->columns();
    return columns.size() >= 3 && columns.size() <= 4 && columns[0].distinct == survey_->rows() &&
           columns[0].count(CellKind::time) == 0 && heading_.counts.empty() && !draft_.needs_weights() &&
           !options_.radius && std::all_of(columns.begin() + 1, columns.end(), [&](const Column& column) {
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
            [plan](Draft& draft) { fill_from(plan, draft); },
            std::max(ends.source, ends.target) < survey_->columns().size() &&
                survey_->overlap(ends.source, ends.target).both == 0};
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
  if (options.radius && !may_list_distances(*table, options)) return {};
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
