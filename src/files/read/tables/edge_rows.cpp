#include "files/read/tables/edge_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/link_attributes.hpp"
#include "files/read/tables/time_column.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {
namespace {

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
    way_ = layout_.is_trace ? Way::one_way : announced_way(table_, layout_.heading, draft_);
    layout_.heading.go_to_links(table_);
    if (layout_.heading.times) times_.emplace(table_, layout_.heading, draft_);
    for (Row row; table_.next(row);) read_row(row);
    refuse_stray_row();
    if (summaries_ > 0)
      draft_.note("skipped " + counted(summaries_, "row") + " without a source or a target");
    if (hash_names_) draft_.note("fields that start with '#' were read as names; a comment starts with '# '");
    if (unknown_courses_ > 0)
      draft_.warn(fmt::format("column {} was not understood in {}, which run from source to target",
                              column_name(layout_.heading, course_column_.value_or(0)),
                              counted(unknown_courses_, "row")));
    if (percentages_) state_percentages();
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
      if (is_liveness_name(key)) liveness_columns_.push_back(column);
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
    if (!draft_.needs_weights()) return;
    const std::string name = weight_name(draft_.options());
    weight_column_ = chosen_column(header_, name);
    if (!weight_column_ && header_.empty() && lower_case(name) == "weight")
      weight_column_ = layout_.heading.is_time_column(after) ? after + 1 : after;
    if (weight_column_ && std::erase(liveness_columns_, *weight_column_) > 0) draft_.weigh_by_liveness();
  }

  NodeId node_in(std::string_view field) {
    return layout_.mixes_spellings && table_.number(field)
               ? draft_.node(spelled_number(table_.number(field).value_or(0)))
               : draft_.node(field);
  }

  void read_row(const Row& row) {
    const std::string_view source = row[ends_.source];
    const std::string_view target = row[ends_.target];
    if (source.empty() || target.empty()) return skip_or_refuse(row);
    if (is_header_again(row)) return;
    if (row.size() > usual_width_ && !header_.empty()) check_surplus(row);
    hash_names_ |= source.front() == '#';
    const std::size_t known = draft_.node_count();
    Link link{node_in(source), 0};
    link.to = node_in(target);
    watch_for_strays(row, link, known);
    const Course course = course_column_ ? course_of(row[*course_column_]) : Course{way_};
    if (times_) times_->read(row);
    if (course.backwards) std::swap(link.from, link.to);
    draft_.link(link.from, link.to, course.way, weight_of(row));
    if (added_column_ && !times_ && says_added(row[*added_column_])) draft_.mark_added(link);
    ++rows_;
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
                  : ""));
    }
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

  double measure(const Row& row, std::size_t column, std::string_view what) const {
    const auto truth =
        !row[column].empty() && is_letter(row[column][0]) ? truth_value(row[column]) : std::nullopt;
    return truth ? *truth : table_.finite_number(row, column, what);
  }

  std::optional<double> weight_of(const Row& row) {
    for (const std::size_t column : liveness_columns_) {
      // Only zero matters here, so "1,000" is no riddle.
      const auto number = table_.number(row[column]);
      if ((number && std::isfinite(*number) ? *number : measure(row, column, quote(header_[column]))) == 0)
        return std::nullopt;
    }
    const std::string_view last = row.fields.back();
    if (last.size() > 2 && last.starts_with('{') && last.ends_with('}')) return weight_among(row, last);
    if (!draft_.needs_weights()) return 1;
    if (!weight_column_) text_.fail(row.line, "no column is named " + quote(weight_name(draft_.options())));
    percentages_ |= row[*weight_column_].ends_with('%');
    return measure(row, *weight_column_, "the weight");
  }

  std::optional<double> weight_among(const Row& row, std::string_view attributes) const {
    if (!draft_.needs_weights() && attributes.starts_with("{'weight':") &&
        std::ranges::count(attributes, ':') == 1)
      return 1;
    const std::string name = weight_name(draft_.options());
    for (std::size_t colon = attributes.find(':'); colon != std::string_view::npos;
         colon = attributes.find(':', colon + 1)) {
      std::string_view key =
          attributes.substr(colon - std::min<std::size_t>(colon, 42), std::min<std::size_t>(colon, 42) - 1);
      key.remove_prefix(key.find_last_of("'\"") + 1);
      if (key == "weight" || (draft_.needs_weights() && key == name) || !is_liveness_name(key)) continue;
      const std::string_view value =
          attribute(attributes.substr(colon - key.size() - std::min<std::size_t>(2, colon - key.size()), 100),
                    std::string(key))
              .value_or("");
      if (parse_number(value) == 0 || truth_value(value) == 0) return std::nullopt;
    }
    if (!draft_.needs_weights()) return 1;
    Row value;
    value.line = row.line;
    value.fields.push_back(attribute(attributes, name).value_or(""));
    return measure(value, 0, "the attribute " + quote(name));
  }

  void state_percentages() const {
    if (draft_.options().min_weight > 1)
      text_.fail(0, "the weights are percentages, and " + option::min_weight() +
                        " takes them as fractions: 0.5 is 50%");
    draft_.assume("percentages are fractions, so 50% is 0.5");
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
  std::optional<std::size_t> weight_column_;
  std::optional<std::size_t> added_column_;
  std::vector<std::size_t> liveness_columns_;
  std::size_t usual_width_ = 0;
  bool number_follows_ends_ = false;

  std::size_t rows_ = 0;
  std::size_t summaries_ = 0;
  std::size_t unknown_courses_ = 0;
  bool hash_names_ = false;
  bool percentages_ = false;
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
