#include "files/read/tables/heading.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

constexpr std::size_t most_heading_rows = 10;

std::vector<std::string> words_of(const Row& row) { return {row.fields.begin(), row.fields.end()}; }
bool is_word(const Table& table, std::string_view field) { return !field.empty() && !table.number(field); }

/// The commonest in the later half of the sample.
std::size_t usual_width(std::span<const Row> sample) {
  std::map<std::size_t, std::size_t> counts;
  for (const Row& row : sample.subspan(sample.size() / 2)) ++counts[row.size()];
  return std::max_element(counts.rbegin(), counts.rend(),
                          [](auto one, auto other) { return one.second < other.second; })
      ->first;
}

enum class NameShape { number, letter, capital, lower_word, upper_word, phrase, with_digit };

NameShape shape_of(const Table& table, std::string_view name) {
  if (table.number(name)) return NameShape::number;
  if (std::ranges::any_of(name, is_digit)) return NameShape::with_digit;
  if (name.find(' ') != std::string_view::npos) return NameShape::phrase;
  const bool upper = name[0] >= 'A' && name[0] <= 'Z';
  if (name.size() == 1) return upper ? NameShape::capital : NameShape::letter;
  return upper ? NameShape::upper_word : NameShape::lower_word;
}

std::string_view stem_of(std::string_view name) { return name.substr(0, name.find_first_of("0123456789")); }

enum class Role { link, header, unclear };

/// Tells whether a row belongs with the rows below it.
class RowJudge {
 public:
  RowJudge(Table& table, std::size_t index, std::size_t width)
      : table_(table),
        index_(index),
        row_(table.sample()[index]),
        width_(width),
        pairs_(header_pairs(words_of(row_))) {
    for (const Row& below : table.sample().subspan(index + 1)) {
      // Titles and headers just below must not hide what the columns hold.
      const bool heading =
          &below < &row_ + 4 && table.sample().size() > index + 5 &&
          std::ranges::none_of(below.fields, [&](auto field) { return table.number(field).has_value(); });
      if (below.fields == row_.fields) continue;
      if (!heading) settled_.push_back(&below);
      body_.push_back(&below);
    }
  }

  Role role() {
    const bool plain = !pairs_.empty() && pairs_[0].plain;
    if (body_.empty()) return plain ? Role::header : Role::link;
    if (is_numbered_header()) return Role::header;
    if (std::ranges::none_of(row_.fields, [&](auto field) { return is_word(table_, field); }))
      return Role::link;
    if (heads_a_measure() || (plain && table_.delimiter() != ' ')) return Role::header;
    if (recurs()) return plain && !has_number() ? Role::unclear : Role::link;
    if (row_.size() == width_ && has_number() && !plain) return fits_numbers() ? Role::link : Role::unclear;
    if (plain || stands_above_numbers()) return Role::header;
    return role_by_shape();
  }

  bool has_pair() const { return !pairs_.empty(); }

 private:
  bool has_number() const {
    return std::ranges::any_of(row_.fields, [&](auto field) { return table_.number(field).has_value(); });
  }

  bool holds_numbers(std::size_t column) const {
    const auto is_number = [&](const Row* row) {
      return table_.number((*row)[column]) || is_time((*row)[column]);
    };
    return std::ranges::any_of(settled_, is_number) && std::ranges::all_of(settled_, [&](const Row* row) {
             return is_number(row) || is_missing_mark((*row)[column]);
           });
  }

  /// The columns of a row as wide as those below it, with a word above numbers.
  std::vector<std::size_t> words_above_numbers() const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < std::min<std::size_t>(row_.size(), 64); ++column) {
      if (is_word(table_, row_[column]) && !is_missing_mark(row_[column]) && !is_time(row_[column]) &&
          holds_numbers(column))
        columns.push_back(column);
    }
    return columns;
  }

  bool stands_above_numbers() const { return !words_above_numbers().empty(); }
  bool heads_a_measure() const {
    return !has_number() && std::ranges::any_of(words_above_numbers(), [&](std::size_t column) {
      return names_measure(row_[column]);
    });
  }

  /// Some number of the row stands in a column of numbers, or the names below mix both.
  bool fits_numbers() const {
    for (std::size_t column = 0; column < std::min<std::size_t>(row_.size(), 64); ++column) {
      const auto has_one = [&](const Row* row) { return table_.number((*row)[column]).has_value(); };
      if (table_.number(row_[column]) && (column < 2 || std::ranges::any_of(settled_, has_one))) return true;
    }
    return false;
  }

  /// pandas numbers the columns from 0 when they have no names, perhaps after a blank for its index.
  bool is_numbered_header() const {
    const std::size_t start = row_[0].empty() && !body_.back()->fields[0].empty() ? 1 : 0;
    if (row_.size() < start + 2 || row_.size() != width_) return false;
    bool differs = start == 1;
    for (std::size_t column = start; column < row_.size(); ++column) {
      if (row_[column] != std::to_string(column - start)) return false;
      differs |= body_.size() > 2 && table_.delimiter() != ' ' &&
                 std::ranges::none_of(
                     body_, [&](const Row* row) { return parse_count((*row)[column]).has_value(); });
    }
    return differs;
  }

  /// Whether a word of the row is also a field of a row below, anywhere in the file.
  bool recurs() {
    std::set<std::string_view> words;
    for (std::size_t column = 0; column < std::min<std::size_t>(row_.size(), 16); ++column) {
      const bool is_end =
          pairs_.empty() || !pairs_[0].plain || column == pairs_[0].source || column == pairs_[0].target;
      if (is_end && is_word(table_, row_[column])) words.insert(row_[column]);
    }
    const auto names_one = [&](const Row& row) {
      // A title's words may come again in the header, as in "links from A to B".
      if (row.fields == row_.fields || (row_.size() != row.size() && is_plain_header(row))) return false;
      return std::ranges::any_of(row.fields, [&](auto field) { return words.contains(field); });
    };
    if (std::ranges::any_of(body_, [&](const Row* row) { return names_one(*row); })) return true;
    if (table_.sample_is_whole() || (!pairs_.empty() && pairs_[0].plain)) return false;
    table_.rewind(index_ + 1);
    if (std::ranges::all_of(words,
                            [&](auto word) { return table_.unread().find(word) == std::string_view::npos; }))
      return false;
    for (Row row; table_.next(row);) {
      if (names_one(row)) return true;
    }
    return false;
  }

  bool is_plain_header(const Row& row) const {
    if (row.line > row_.line + most_heading_rows) return false;
    const auto pairs = header_pairs(words_of(row));
    return !pairs.empty() && pairs[0].plain;
  }

  /// Those whose cells are all of one shape, which the row's is not.
  std::size_t foreign_columns() const {
    std::size_t count = 0;
    for (std::size_t column = 0; column < std::min<std::size_t>(row_.size(), 64); ++column) {
      std::set<NameShape> shapes;
      for (const Row* row : body_) {
        if (!(*row)[column].empty()) shapes.insert(shape_of(table_, (*row)[column]));
      }
      count += shapes.size() == 1 && !row_[column].empty() && !shapes.contains(shape_of(table_, row_[column]))
                   ? 1
                   : 0;
    }
    return count;
  }

  /// For words that are no node below: does the row look like one more link, between two nodes that have no
  /// other?
  Role role_by_shape() const {
    std::set<NameShape> shapes;
    std::set<std::string_view> stems;
    const std::array<std::size_t, 2> ends{has_pair() ? pairs_[0].source : 0,
                                          has_pair() ? pairs_[0].target : 1};
    for (const Row* row : body_) {
      for (const std::size_t column : ends) {
        if ((*row)[column].empty() ||
            (row == body_[0] && body_.size() > 2 && (row->size() != width_ || row_.size() != width_)))
          continue;
        shapes.insert(shape_of(table_, (*row)[column]));
        stems.insert(stem_of((*row)[column]));
      }
    }
    std::size_t alike = 0;
    std::size_t coded = 0;
    std::size_t named = 0;
    for (const std::size_t column : ends) {
      if (row_[column].empty()) continue;
      const NameShape shape = shape_of(table_, row_[column]);
      const bool same_code = shape == NameShape::with_digit ? stems.contains(stem_of(row_[column]))
                                                            : shape <= NameShape::capital;
      ++named;
      alike += shapes.contains(shape) ? 1 : 0;
      coded += shapes.contains(shape) && same_code ? 1 : 0;
    }
    const bool is_u_v = table_.delimiter() != ' ' && lower_case(row_[ends[0]]) == "u" && has_pair();
    if (coded == named && named > 0 && !is_u_v && foreign_columns() < 2) return Role::link;
    if (row_.size() != width_) {
      if (alike < named || table_.delimiter() != ' ' || has_pair() || row_.fields.back().ends_with(':'))
        return Role::header;
      return row_.size() > 1 && body_.size() > 2 ? Role::unclear : Role::link;
    }
    if (has_pair() && (alike == 0 || is_u_v || shapes.size() <= 2 || names_kind_of_node(row_[ends[0]])))
      return Role::header;
    if (body_.size() >= 3 && ((alike == 0 && shapes.size() <= 2) || foreign_columns() >= 2))
      return Role::header;
    if (body_.size() == 1 && alike > 0) return Role::link;
    const auto is_header_word = [](std::string_view word) {
      return names_measure(word) || (names_kind_of_node(word) && stem_of(word) == word);
    };
    return std::ranges::any_of(row_.fields, is_header_word) && shapes.size() <= 2 &&
                   !shapes.contains(NameShape::phrase)
               ? Role::header
               : Role::unclear;
  }

  Table& table_;
  std::size_t index_;
  const Row& row_;
  std::size_t width_;
  std::vector<HeaderPair> pairs_;
  std::vector<const Row*> body_;
  /// The body, without rows that may still be part of the heading.
  std::vector<const Row*> settled_;
};

/// The row that has the headers which the options name, or else a plain pair of them below rows that are no
/// links.
std::optional<std::size_t> find_named_header(Table& table, const ReadOptions& options, std::size_t width) {
  const auto sample = table.sample();
  const auto by_name = [](const std::string& choice) { return !choice.empty() && !parse_count(choice); };
  const bool named = by_name(options.source) || by_name(options.target) || by_name(options.time);
  for (std::size_t index = 0; index < std::min(sample.size(), most_heading_rows); ++index) {
    const std::vector<std::string> words = words_of(sample[index]);
    const auto has = [&](const std::string& choice) {
      return !by_name(choice) || chosen_column(words, choice);
    };
    // A sentence such as "links from A to B" is a title.
    if (table.delimiter() == ' ' && words.size() > width && index + 1 < sample.size() &&
        words.size() > sample[index + 1].size())
      continue;
    if (named && has(options.source) && has(options.target) && has(options.time)) return index;
    const auto pairs = header_pairs(words);
    if (named || pairs.empty() || !pairs[0].plain) continue;
    const auto is_link = [&](const Row& above) {
      return above.size() > 1 && std::ranges::any_of(sample.subspan(index + 1), [&](const Row& below) {
               return std::ranges::any_of(std::array{pairs[0].source, pairs[0].target},
                                          [&](std::size_t end) {
                                            return !above[end].empty() &&
                                                   (above[end] == below[pairs[0].source] ||
                                                    above[end] == below[pairs[0].target]);
                                          }) &&
                      above.size() == below.size();
             });
    };
    if (index + 1 == sample.size() ? index > 0 : std::ranges::any_of(sample.first(index), is_link))
      return std::nullopt;
    return RowJudge(table, index, width).role() == Role::header ? std::optional(index) : std::nullopt;
  }
  return std::nullopt;
}

bool is_paired_header(Table& table, std::size_t index, std::size_t width) {
  if (index >= table.sample().size() || table.sample()[index].size() != width) return false;
  RowJudge judge(table, index, width);
  return judge.has_pair() && judge.role() == Role::header;
}

bool is_count_line(const Row& row, std::size_t width) {
  return row.size() < width && row.size() <= 2 &&
         std::ranges::all_of(row.fields, [](auto field) { return parse_count(field).has_value(); });
}

}  // namespace

void Heading::go_to_links(Table& table) const {
  if (header_line > 0) {
    table.rewind_below_header(first_row - 1);
  } else {
    table.rewind(first_row);
  }
}

std::optional<std::size_t> chosen_column(std::span<const std::string> header, const std::string& choice) {
  if (const auto number = parse_count(choice); number && *number > 0) return *number - 1;
  auto found = std::ranges::find(header, choice);
  if (found == header.end()) found = std::ranges::find(header, header_key(choice), header_key);
  return found == header.end() ? std::nullopt : std::optional<std::size_t>(found - header.begin());
}

std::size_t required_column(const Text& text, std::size_t line, std::span<const std::string> header,
                            std::size_t width, const std::string& choice) {
  if (const auto column = chosen_column(header, choice); column && *column < width) return *column;
  std::string names;
  for (const std::string& word : header) names += (names.empty() ? "" : ", ") + quote(word);
  text.fail(line, "there is no column " + quote(choice) + "; " +
                      (header.empty() ? "with no header, give a number from 1 to " + std::to_string(width)
                                      : "the header has " + shortened(names, 300)));
}

std::vector<std::string> commented_header(const Table& table) {
  // A stray quote in a comment is not an error.
  if (table.comments().empty() || table.comments().back().find('"') != std::string_view::npos) return {};
  const Text comment{table.text().name, std::string(table.comments().back()), ""};
  const Table words(comment);
  if (words.sample().empty() || words.sample()[0].size() != table.sample()[0].size()) return {};
  return words_of(words.sample()[0]);
}

std::size_t count_titles(const Table& table) {
  const auto sample = table.sample();
  const auto is_numbered = [&](const Row& row) {
    return std::ranges::none_of(row.fields, [&](auto field) { return is_word(table, field); });
  };
  const auto first = std::ranges::find_if(sample, is_numbered);
  const auto count = static_cast<std::size_t>(first - sample.begin());
  const bool apart =
      count <= 3 && 2 * count < sample.size() && std::all_of(first, sample.end(), is_numbered) &&
      std::all_of(sample.begin(), first,
                  [&](const Row& row) { return is_word(table, row[0]) && !table.number(row[1]); });
  if (apart) return count;
  return sample[0].size() == 2 && names_kind_of_node(sample[0][0]) &&
                 header_key(sample[0][1]).starts_with("neighbo")
             ? 1
             : 0;
}

Heading find_heading(Table& table, const ReadOptions& options) {
  const auto sample = table.sample();
  const std::size_t width = usual_width(sample);
  Heading heading;
  bool resolved = false;
  const auto take_header = [&](std::size_t index) {
    if (heading.header_line > 0) heading.title_rows.push_back(heading.first_row - 1);
    heading.words = words_of(sample[index]);
    heading.header_line = sample[index].line;
    heading.first_row = index + 1;
  };
  if (const auto named = options.header == false ? std::nullopt : find_named_header(table, options, width)) {
    for (std::size_t index = 0; index < *named; ++index) heading.title_rows.push_back(index);
    take_header(*named);
    return heading;
  }
  for (std::size_t index = 0; index < std::min(sample.size(), most_heading_rows); ++index) {
    const Row& row = sample[index];
    if (is_count_line(row, width) && heading.counts.size() < 2 && heading.header_line == 0) {
      for (const std::string_view field : row.fields)
        heading.counts.push_back(parse_count(field).value_or(0));
      heading.count_line = row.line;
      heading.first_row = index + 1;
      continue;
    }
    RowJudge judge(table, index, width);
    // R leaves out the header of its row numbers, and a last column may be blank.
    const bool full = row.size() == width ||
                      (row.size() > 1 && table.delimiter() != ' ' &&
                       (judge.has_pair() || row.size() == sample.back().written_size)) ||
                      (row.size() + 1 == width && (judge.has_pair() || row.starts_quoted));
    // Between blanks, a title of as many words as there are columns looks just like a header.
    const bool after_header = heading.header_line > 0;
    const bool may_follow_title = table.delimiter() == ' ' || table.delimiter() == '\t' || judge.has_pair();
    if (after_header && (!full || !may_follow_title || !header_pairs(heading.words).empty())) break;
    Role role = full && options.header == false ? Role::link : judge.role();
    if (role == Role::unclear && !after_header && options.header != false &&
        is_paired_header(table, index + 1, width))
      role = Role::header;
    if (role == Role::unclear && after_header && !options.header)
      table.text().fail(
          row.line, "this may be a link, or a header below a title; put # in front of any title, and add " +
                        option::header());
    if (options.header && (role == Role::unclear || (role == Role::link && full && !resolved)))
      role = *options.header && !after_header ? Role::header : Role::link;
    resolved |= judge.role() == Role::unclear;
    heading.unclear = role == Role::unclear;
    if (role != Role::header) break;
    if (full) {
      take_header(index);
    } else {
      heading.title_rows.push_back(index);
      heading.first_row = index + 1;
    }
  }
  if (heading.first_row == 0 && options.header != false) {
    std::vector<std::string> words = commented_header(table);
    const auto has = [&](const std::string& choice) {
      return !choice.empty() && !parse_count(choice) && chosen_column(words, choice);
    };
    if (has(options.source) || has(options.time) || !header_pairs(words).empty()) {
      heading.words = std::move(words);
      heading.unclear = false;
    }
  }
  return heading;
}

}  // namespace iabc::reading
