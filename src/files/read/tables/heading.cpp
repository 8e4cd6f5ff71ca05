#include "files/read/tables/heading.hpp"

#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/read/tables/header_rules.hpp"
#include "iabc/options.hpp"

namespace iabc::reading {
namespace {

/// The commonest in the later half of the sample.
std::size_t usual_width(std::span<const Row> sample) {
  std::map<std::size_t, std::size_t> counts;
  for (const Row& row : sample.subspan(sample.size() / 2)) ++counts[row.size()];
  return std::max_element(counts.rbegin(), counts.rend(),
                          [](auto one, auto other) { return one.second < other.second; })
      ->first;
}

bool has_pair(const Row& row) { return !header_pairs(words_of(row)).empty(); }

Role role_of(Table& table, std::size_t index, std::size_t width) {
  RowEvidence row(table, index, width);
  return deciding_rule(row).role;
}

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
    return role_of(table, index, width) == Role::header ? std::optional(index) : std::nullopt;
  }
  return std::nullopt;
}

bool is_paired_header(Table& table, std::size_t index, std::size_t width) {
  if (index >= table.sample().size() || table.sample()[index].size() != width) return false;
  return has_pair(table.sample()[index]) && role_of(table, index, width) == Role::header;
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
    const bool is_paired = has_pair(row);
    // R leaves out the header of its row numbers, and a last column may be blank.
    const bool full = row.size() == width ||
                      (row.size() > 1 && table.delimiter() != ' ' &&
                       (is_paired || row.size() == sample.back().written_size)) ||
                      (row.size() + 1 == width && (is_paired || row.starts_quoted));
    // Between blanks, a title of as many words as there are columns looks just like a header.
    const bool after_header = heading.header_line > 0;
    const bool may_follow_title = table.delimiter() == ' ' || table.delimiter() == '\t' || is_paired;
    if (after_header && (!full || !may_follow_title || !header_pairs(heading.words).empty())) break;
    const Role judged = role_of(table, index, width);
    Role role = full && options.header == false ? Role::link : judged;
    if (role == Role::unclear && !after_header && options.header != false &&
        is_paired_header(table, index + 1, width))
      role = Role::header;
    if (role == Role::unclear && after_header && !options.header)
      table.text().fail(
          row.line, "this may be a link, or a header below a title; put # in front of any title, and add " +
                        option::header());
    if (options.header && (role == Role::unclear || (role == Role::link && full && !resolved)))
      role = *options.header && !after_header ? Role::header : Role::link;
    resolved |= judged == Role::unclear;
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
