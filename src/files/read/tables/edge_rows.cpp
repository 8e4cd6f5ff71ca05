#include "files/read/tables/edge_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/tables/row_states.hpp"
#include "files/read/tables/time_column.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {
namespace {

struct Course {
  Way way;
  bool backwards = false;
};

/// What a word such as "Undirected" or "<->" says.
std::optional<Course> course_named(std::string_view word) {
  if (is_one_of(word, {"->", "-->", "<-", "<--"})) return Course{Way::one_way, word[0] == '<'};
  const std::string key = header_key(word);
  if (word == "--" || word == "<->" ||
      is_one_of(key, {"undirected", "mutual", "both", "bidirectional", "twoway"}))
    return Course{Way::two_way};
  return is_one_of(key, {"directed", "oneway", "unidirectional"}) ? std::optional(Course{Way::one_way})
                                                                  : std::nullopt;
}

class EdgeReader {
 public:
  EdgeReader(Table& table, const EdgeLayout& layout, Draft& draft)
      : table_(table),
        layout_(layout),
        header_(layout.heading.words),
        ends_(layout.ends),
        draft_(draft),
        text_(draft.text()) {}

  std::size_t read() {
    if (ends_.source == ends_.target) text_.fail(0, "the source and the target are the same column");
    if (layout_.heading.is_time_column(ends_.source) || layout_.heading.is_time_column(ends_.target))
      text_.fail(0, "the column of times cannot be an end of the links too");
    find_other_columns();
    way_ = layout_.is_trace        ? Way::one_way
           : layout_.has_distances ? Way::two_way
                                   : announced_way(table_, layout_.heading, draft_);
    RowStates states(table_, layout_, usual_width_, course_column_, draft_);
    layout_.heading.go_to_links(table_);
    if (layout_.heading.times) times_.emplace(table_, layout_.heading, draft_);
    for (Row row; table_.next(row);) read_row(row, states);
    refuse_stray_row();
    if (summaries_ > 0)
      draft_.note("skipped " + counted(summaries_, "row") + " without a source or a target");
    if (hash_names_) draft_.note("fields that start with '#' were read as names; a comment starts with '# '");
    if (unknown_courses_ > 0)
      draft_.warn(fmt::format("column {} was not understood in {}, which run from source to target",
                              column_name(layout_.heading, course_column_.value_or(0)),
                              counted(unknown_courses_, "row")));
    states.finish();
    return rows_;
  }

 private:
  /// A row between two new names that may be a header or a remark. It is a link if either name comes again.
  struct Stray {
    std::size_t line;
    Link link;
  };

  void find_other_columns() {
    const auto body = table_.sample().subspan(layout_.heading.first_row);
    const std::size_t width = std::max(header_.size(), body.empty() ? 0 : body[0].size());
    for (std::size_t column = 0; column < width; ++column) {
      if (column == ends_.source || column == ends_.target) continue;
      const std::string key = column < header_.size() ? header_key(header_[column]) : "";
      if (key == "added") added_column_ = column;
      const bool says_one_way = is_one_of(key, {"directed", "isdirected", "oneway"});
      const bool says_two_way =
          is_one_of(key, {"undirected", "bidirectional", "twoway", "mutual", "symmetric"});
      const bool by_cells =
          std::ranges::all_of(body, [&](const Row& row) { return course_named(row[column]).has_value(); });
      if (!says_one_way && !says_two_way && !by_cells && key != "direction" &&
          (key != "type" || course_column_))
        continue;
      course_column_ = column;
      must_know_course_ = key != "type";
      if (says_one_way || says_two_way) one_way_if_true_ = says_one_way;
    }
    const std::size_t after = std::max(ends_.source, ends_.target) + 1;
    number_follows_ends_ = !body.empty() && table_.number(body[0][after]);
    usual_width_ = width;
  }

  NodeId node_in(std::string_view field) {
    return layout_.mixes_spellings ? node_in_any_spelling(field) : draft_.node(field);
  }

  NodeId node_in_any_spelling(std::string_view field) {
    const auto number = parse_count(field) ? std::nullopt : table_.number(field);
    return number ? draft_.node(spelled_number(*number)) : draft_.node(field);
  }

  void read_row(const Row& row, RowStates& states) {
    const std::string_view source = row[ends_.source];
    const std::string_view target = row[ends_.target];
    if (is_header_again(row) || (!draft_.options().where.empty() && is_unwanted_stub(row, states))) return;
    if (source.empty() || target.empty()) return skip_or_refuse(row);
    if (row.size() > usual_width_ && !header_.empty()) check_surplus(row);
    hash_names_ |= source.front() == '#';
    const std::size_t known = draft_.node_count();
    Link link{node_in(source), 0};
    link.to = node_in(target);
    watch_for_strays(row, link, known);
    const Course course = course_column_ ? course_of(row[*course_column_]) : Course{way_};
    if (times_) times_->read(row);
    if (course.backwards) std::swap(link.from, link.to);
    const LinkState state = states.of(row);
    draft_.link(link.from, link.to, course.way, state);
    if (layout_.on_link && state.fate == Fate::kept) layout_.on_link(row, link, state.weight);
    if (added_column_ && !times_ && says_added(row[*added_column_])) draft_.mark_added(link);
    ++rows_;
  }

  /// A row that lacks an end is no fault if the options leave it out. Its other end stays.
  bool is_unwanted_stub(const Row& row, RowStates& states) {
    const auto is_missing = [](std::string_view end) { return end.empty() || is_missing_name(end); };
    const std::array ends{row[ends_.source], row[ends_.target]};
    if (std::ranges::none_of(ends, is_missing) || !table_.total_label(row).empty() ||
        states.of(row).fate != Fate::unwanted)
      return false;
    for (const std::string_view end : ends) {
      if (!is_missing(end)) node_in(end);
    }
    draft_.leave_out(Fate::unwanted);
    return true;
  }

  /// Where two tables were joined.
  bool is_header_again(const Row& row) const {
    return layout_.heading.header_line > 0 && std::max(ends_.source, ends_.target) < header_.size() &&
           row[ends_.source] == header_[ends_.source] && row[ends_.target] == header_[ends_.target] &&
           std::ranges::none_of(row.fields,
                                [&](std::string_view field) { return table_.number(field).has_value(); });
  }

  void skip_or_refuse(const Row& row) {
    if (layout_.is_trace) {
      ++summaries_;
    } else if (!table_.total_label(row).empty() && !draft_.find(table_.total_label(row))) {
      draft_.warn(fmt::format("line {} was read as a total, not as a node", row.line));
    } else {
      text_.fail(
          row.line,
          fmt::format(
              "a link needs a source and a target, but this row has {}{}",
              row.size() == 1 ? "only " + quote(row[0])
                              : (row[ends_.source].empty() ? "no source" : "no target"),
              row.size() == 1 && header_.empty()
                  ? "; if it is a title, put # in front of it, and if the file is an adjacency list, add " +
                        format::adjlist.mention()
                  : way_to_leave_out(row)));
    }
  }

  std::string way_to_leave_out(const Row& row) const {
    const std::size_t blank = row[ends_.source].empty() ? ends_.source : ends_.target;
    return row.size() == 1
               ? ""
               : "; " + option::where(attribute_name(header_, blank) + "!=") + " leaves such rows out";
  }

  /// A name that holds the delimiter pushes part of itself into the next column.
  void check_surplus(const Row& row) const {
    const std::size_t after = std::max(ends_.source, ends_.target) + 1;
    const bool number = table_.number(row[after]).has_value();
    if (after == 2 && (number || (usual_width_ > after && !number_follows_ends_))) return;
    if (after > 2 && usual_width_ > after && number == number_follows_ends_) return;
    text_.fail(
        row.line,
        fmt::format(
            "this row has {}, and the header has {}; put quotes around a name that holds the delimiter",
            counted(row.size(), "field"), header_.size()));
  }

  void watch_for_strays(const Row& row, Link link, std::size_t known) {
    if (stray_ && (link.from == stray_->link.from || link.from == stray_->link.to ||
                   link.to == stray_->link.from || link.to == stray_->link.to))
      stray_.reset();
    if (draft_.node_count() == known) return;
    const bool numbers = is_digit(row[ends_.source][0]) && is_digit(row[ends_.target][0]);
    const bool all_numbers_so_far = std::exchange(only_numbers_, only_numbers_ && numbers);
    if (numbers || stray_ || rows_ < 3 || draft_.node_count() != known + 2) return;
    const std::array<std::string, 2> words{std::string(row[ends_.source]), std::string(row[ends_.target])};
    const auto is_plain_pair = [&] {
      const auto pairs = words[0].size() > 2 && std::ranges::none_of(words[0], is_digit)
                             ? header_pairs(words)
                             : std::vector<HeaderPair>();
      return !pairs.empty() && pairs[0].plain;
    };
    if (all_numbers_so_far || is_plain_pair()) stray_ = {row.line, link};
  }

  void refuse_stray_row() const {
    if (!stray_ || format::edgelist.is_named_in(draft_.options())) return;
    text_.fail(stray_->line, fmt::format("{} and {} are in no other row, and look like a header or a remark; "
                                         "put # in front of this line, or add {} if it is a link",
                                         quote(draft_.id(stray_->link.from)),
                                         quote(draft_.id(stray_->link.to)), format::edgelist.mention()));
  }

  Course course_of(std::string_view field) {
    if (const auto course = course_named(field)) return *course;
    const auto truth = field == "0" || field == "1" ? parse_number(field) : truth_value(field);
    if (truth && one_way_if_true_) return {(*truth != 0) == *one_way_if_true_ ? Way::one_way : Way::two_way};
    unknown_courses_ += must_know_course_ && !field.empty() ? 1 : 0;
    return {way_};
  }

  Table& table_;
  const EdgeLayout& layout_;
  const std::vector<std::string>& header_;
  const Ends& ends_;
  Draft& draft_;
  const Text& text_;
  Way way_ = Way::unstated;
  std::optional<std::size_t> course_column_;
  bool must_know_course_ = false;
  std::optional<bool> one_way_if_true_;
  std::optional<std::size_t> added_column_;
  std::size_t usual_width_ = 0;
  bool number_follows_ends_ = false;

  std::size_t rows_ = 0;
  std::size_t summaries_ = 0;
  std::size_t unknown_courses_ = 0;
  bool hash_names_ = false;
  bool only_numbers_ = true;
  std::optional<Stray> stray_;
  std::optional<RowTimes> times_;
};

}  // namespace

std::string column_name(const Heading& heading, std::size_t column) {
  return column < heading.words.size() && !heading.words[column].empty() ? quote(heading.words[column])
                                                                         : std::to_string(column + 1);
}

std::size_t read_edge_rows(Table& table, const EdgeLayout& layout, Draft& draft) {
  return EdgeReader(table, layout, draft).read();
}

}  // namespace iabc::reading
