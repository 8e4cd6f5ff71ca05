// Edge lists and edge tables: one link a row, with or without a header.
#include <fmt/format.h>

#include <algorithm>

#include "read/readers.hpp"
#include "support/words.hpp"

namespace iabc::reading {
namespace {

struct EdgeColumns {
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> type;
  std::optional<std::size_t> weight;
};

bool is_arrow(std::string_view field) { return is_one_of(field, {"->", "--", "<->"}); }

std::optional<std::size_t> numbered_column(const std::string& choice) {
  const auto number = parse_count(choice);
  return number && *number > 0 ? std::optional(*number - 1) : std::nullopt;
}

std::optional<std::size_t> chosen_column(const Row& header, const std::string& choice) {
  if (const auto column = numbered_column(choice)) return column;
  const auto exact = std::ranges::find(header.fields, choice);
  return exact != header.fields.end() ? exact - header.fields.begin()
                                      : find_column(header, {header_key(choice)});
}

std::optional<EdgeColumns> columns_named_by(const Row& header, const ReadOptions& options) {
  auto source = find_column(
      header, {"source",     "from",  "src",     "sender",  "sourceid", "sourcenode", "fromnode",    "fromid",
               "fromnodeid", "srcid", "srcnode", "frombus", "fbus",     "tx",         "transmitter", "origin",
               "tail",       "start", "node1",   "nodea",   "id1",      "u"});
  auto target =
      find_column(header, {"target",     "to",     "dst",  "receiver",  "dest",  "destination", "targetid",
                           "targetnode", "tonode", "toid", "tonodeid",  "dstid", "dstnode",     "tobus",
                           "tbus",       "tgt",    "rx",   "recipient", "sink",  "head",        "end",
                           "node2",      "nodeb",  "id2",  "v"});
  const auto by_name = [](const std::string& choice) { return !choice.empty() && !numbered_column(choice); };
  const bool recognised = (source && target) || by_name(options.source) || by_name(options.target);
  if (!options.source.empty()) source = chosen_column(header, options.source);
  if (!options.target.empty()) target = chosen_column(header, options.target);
  if (!recognised || !source || !target) return std::nullopt;
  return EdgeColumns{*source, *target, find_column(header, {"type", "direction", "directed"}), std::nullopt};
}

/// Words such as "start" and "end" are headers only if no other row uses them as nodes.
bool recurs_as_node(std::span<const Row> rows, const Row& header, const EdgeColumns& columns) {
  return std::ranges::any_of(rows, [&](const Row& row) {
    if (&row < &header && row.size() != header.size()) return false;  // A title.

    const auto is_header_word = [&](std::size_t column) {
      return row[column] == header[columns.source] || row[column] == header[columns.target];
    };
    return is_header_word(columns.source) != is_header_word(columns.target) ||
           row[columns.source] == header[columns.target];
  });
}

/// Rows above the links that have no header that we know: a title, or words above a column of numbers.
std::size_t count_preamble(const Table& table) {
  const auto sample = table.sample();
  const auto numeric = [&](const Row& row, std::size_t column) {
    return table.number(row[column]).has_value();
  };
  for (std::size_t count = std::min<std::size_t>(3, sample.size() / 2); count > 0; --count) {
    const auto body = sample.subspan(count);
    const auto whole_body = [&](auto holds) { return std::ranges::all_of(body, holds); };
    const auto is_preamble = [&](const Row& row) {
      if (numeric(row, 0) || numeric(row, 1)) return false;
      if (whole_body([&](const Row& link) { return numeric(link, 0) && numeric(link, 1); })) return true;
      if (row.size() > 2 && !numeric(row, 2) && whole_body([&](const Row& link) { return numeric(link, 2); }))
        return true;
      const bool reads_as_title = row.size() == 1 ? table.delimiter() != ' '
                                                  : row.size() > 2 && table.delimiter() == ' ' &&
                                                        !numeric(row, 2) && !row[2].starts_with('{');
      return reads_as_title && whole_body([&](const Row& link) {
               return link.size() == body[0].size() && link.size() != row.size();
             });
    };
    if (std::ranges::all_of(sample.first(count), is_preamble)) return count;
  }
  return 0;
}

/// A value from NetworkX's attribute column, such as {'weight': 0.5}.
std::optional<std::string_view> attribute(std::string_view dictionary, const std::string& key) {
  for (const char mark : {'\'', '"'}) {
    const std::size_t start = dictionary.find(mark + key + mark + ':');
    if (start == std::string_view::npos) continue;
    std::string_view value = dictionary.substr(start + key.size() + 3);
    value = value.substr(0, value.find_first_of(",})"));
    return trimmed(value.substr(value.find('(') + 1));  // NumPy 2 writes np.float64(0.5).
  }
  return std::nullopt;
}

class EdgeReader {
 public:
  EdgeReader(Table& table, Draft& draft, Way way)
      : table_(table), draft_(draft), options_(draft.options()), way_(way) {}

  void read() {
    find_columns();
    read_direction_comment();
    std::size_t rows = 0;
    std::size_t summaries = 0;
    bool hash_names = false;
    for (Row row; table_.next(row); ++rows) {
      const std::string_view source = row[columns_.source];
      const std::string_view target = row[columns_.target];
      if (source.empty() || target.empty()) {
        // Only K7 traces state their direction, and there a row without an end sums up many links.
        if (way_ != Way::one_way) fail_short(row);
        ++summaries;
        continue;
      }
      if (source == header_words_.first && target == header_words_.second) continue;  // Two tables joined.
      hash_names |= source.front() == '#';
      const NodeId from = draft_.node(source);
      draft_.link(from, draft_.node(target), way_of(row), draft_.needs_weights() ? weight_of(row) : 1);
    }
    note_size_line(rows);
    if (summaries > 0) draft_.note("skipped " + counted(summaries, "row") + " without a source or a target");
    if (hash_names) draft_.note("fields that start with '#' were read as names; a comment starts with '# '");
    if (!draft_.needs_weights() && !table_.sample().empty() && table_.sample().back().size() > 2) {
      draft_.assume(
          "every row is a link, whatever its other columns say (--weight and --min-weight filter them)");
    }
  }

 private:
  void find_columns() {
    const auto sample = table_.sample();
    const Text commented{draft_.text().name,
                         table_.comments().empty() ? "" : std::string(table_.comments().back()), ""};
    // A stray quote in a comment is not an error.
    const Text nothing;
    const Table comment_table(commented.content.find('"') == std::string::npos ? commented : nothing);
    const Row* header = nullptr;
    if (const auto row = find_edge_header(table_, options_)) {
      header = &sample[*row];
      table_.rewind_below_header(*row);
    } else if (!comment_table.sample().empty() && !sample.empty() &&
               comment_table.sample()[0].size() == sample[0].size() &&
               columns_named_by(comment_table.sample()[0], options_)) {
      header = comment_table.sample().data();
      table_.rewind();
    }
    if (header != nullptr) {
      columns_ = columns_named_by(*header, options_).value_or(columns_);
      header_words_ = {std::string((*header)[columns_.source]), std::string((*header)[columns_.target])};
      draft_.assume(fmt::format("column {} sends and column {} receives", quote(header_words_.first),
                                quote(header_words_.second)));
    } else {
      header = find_unnamed_columns();
    }
    if (columns_.source == columns_.target)
      draft_.text().fail(0, "the source and the target are the same column");
    if (!draft_.needs_weights()) return;
    columns_.weight =
        header != nullptr ? chosen_column(*header, weight_name()) : numbered_column(weight_name());
    if (!columns_.weight && header == nullptr && lower_case(weight_name()) == "weight") columns_.weight = 2;
  }

  /// Returns the header, if there seems to be one.
  const Row* find_unnamed_columns() {
    const auto sample = table_.sample();
    const bool has_index =
        sample.size() > 1 && sample[0].size() > 2 && is_index_header(sample[0][0]) && !sample[1][0].empty();
    const std::size_t preamble = has_index ? 1 : count_preamble(table_);
    table_.rewind(preamble);
    if (preamble > 0) {
      draft_.note(
          fmt::format("line {} was read as a header or title, not as a link", sample[preamble - 1].line));
    }
    const auto unused = [&](const Row& row) { return row[columns_.source].empty(); };
    while (!sample.empty() && std::ranges::all_of(sample, unused)) ++columns_.source;
    columns_.source += has_index ? 1 : 0;
    arrows_ = uses_arrows(table_);
    columns_.target = columns_.source + (arrows_ ? 2 : 1);
    for (const auto& [choice, column] :
         {std::pair(&options_.source, &columns_.source), {&options_.target, &columns_.target}}) {
      if (choice->empty()) continue;
      const auto number = numbered_column(*choice);
      if (!number)
        draft_.text().fail(
            sample.empty() ? 0 : sample[0].line,
            fmt::format("no header names both the source and the target (looked for {})", quote(*choice)));
      *column = *number;
    }
    draft_.assume(
        fmt::format("column {} sends and column {} receives", columns_.source + 1, columns_.target + 1));
    return preamble > 0 ? &sample[preamble - 1] : nullptr;
  }

  /// Some programs start with the numbers of nodes and links, which look like one more link.
  void note_size_line(std::size_t rows) {
    if (rows < 6) return;
    const Row& first = table_.sample()[0];
    const std::uint64_t nodes = parse_count(first[0]).value_or(0);
    if (parse_count(first[1]) != rows - 1 || nodes + 2 < draft_.node_count() || nodes > draft_.node_count())
      return;
    draft_.note(fmt::format(
        "line {} was read as a link; if it counts the nodes and links, put # in front of it", first.line));
  }

  /// The SNAP and KONECT collections give the direction in a comment.
  void read_direction_comment() {
    for (const std::string_view comment : table_.comments()) {
      if (!comment.starts_with("Undirected graph") && !comment.starts_with("sym ")) continue;
      if (options_.direction) return;
      way_ = Way::two_way;
      return draft_.note("links run both ways, as the comment " + quote(comment) +
                         " says; --directed overrides it");
    }
  }

  Way way_of(const Row& row) const {
    if (arrows_ && !is_arrow(row[1]))
      draft_.text().fail(row.line, "expected ->, -- or <-> between the nodes");
    if (arrows_) return row[1] == "->" ? Way::one_way : Way::two_way;
    if (!columns_.type) return way_;
    const std::string type = header_key(row[*columns_.type]);
    if (is_one_of(type, {"undirected", "mutual", "both", "bidirectional", "twoway"})) return Way::two_way;
    return is_one_of(type, {"directed", "oneway"}) ? Way::one_way : way_;
  }

  std::string weight_name() const { return options_.weight.empty() ? "weight" : options_.weight; }

  double weight_of(const Row& row) const {
    if (!row.fields.back().starts_with('{')) {
      if (!columns_.weight) draft_.text().fail(row.line, "no column is named " + quote(weight_name()));
      return table_.finite_number(row, *columns_.weight, "the weight");
    }
    Row value;
    value.line = row.line;
    value.fields.push_back(attribute(row.fields.back(), weight_name()).value_or(""));
    return table_.finite_number(value, 0, "the attribute " + quote(weight_name()));
  }

  [[noreturn]] void fail_short(const Row& row) const {
    draft_.text().fail(row.line, fmt::format("a link needs a source and a target, but this row has {}{}",
                                             row.size() == 1                ? "only " + quote(row[0])
                                             : row[columns_.source].empty() ? "no source"
                                                                            : "no target",
                                             row.size() == 1 && header_words_.first.empty()
                                                 ? "; if the file is an adjacency list, add --format adjlist"
                                                 : ""));
  }

  Table& table_;
  Draft& draft_;
  const ReadOptions& options_;
  Way way_;
  EdgeColumns columns_;
  bool arrows_ = false;
  std::pair<std::string, std::string> header_words_;
};

}  // namespace

std::optional<std::size_t> find_edge_header(const Table& table, const ReadOptions& options) {
  const auto sample = table.sample();
  for (std::size_t row = 0; row < std::min<std::size_t>(sample.size(), 10); ++row) {
    const auto columns = columns_named_by(sample[row], options);
    if (!columns || recurs_as_node(sample, sample[row], *columns)) continue;
    // A header has no run of links above it.
    const auto is_link = [&](const Row& above) {
      return above.size() >= sample[row].size() && above.size() == sample.back().size() &&
             !columns_named_by(above, options);
    };
    if (row > 2 && std::ranges::all_of(sample.first(row), is_link)) return std::nullopt;
    const bool is_sentence =
        table.delimiter() == ' ' && row + 1 < sample.size() && sample[row].size() > sample[row + 1].size();
    // In a bare list, "u v" is more likely a link.
    const bool is_link_u_v = table.delimiter() == ' ' && lower_case(sample[row][0]) == "u";
    if (!is_sentence && !is_link_u_v) return row;
  }
  return std::nullopt;
}

bool uses_arrows(const Table& table) {
  return !table.sample().empty() && is_arrow(table.sample().back()[1]) && !table.sample().back()[2].empty();
}

std::pair<std::size_t, std::size_t> edge_columns(const Row& header) {
  const EdgeColumns columns = columns_named_by(header, {}).value_or(EdgeColumns());
  return {columns.source, columns.target};
}

void read_edge_table(Table& table, Draft& draft, Way way) { EdgeReader(table, draft, way).read(); }

}  // namespace iabc::reading
