#include "files/read/tables/row_evidence.hpp"

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

// These bound the work on a very wide row.
constexpr std::size_t most_columns_compared = 64;
constexpr std::size_t most_words_sought = 16;
/// So many rows of words just below the row may be more of the heading, if more rows than these follow.
constexpr std::size_t doubtful_rows = 3;

NameShape shape_of(const Table& table, std::string_view name) {
  if (table.number(name)) return NameShape::number;
  if (std::ranges::any_of(name, is_digit)) return NameShape::with_digit;
  if (name.find(' ') != std::string_view::npos) return NameShape::phrase;
  const bool upper = name[0] >= 'A' && name[0] <= 'Z';
  if (name.size() == 1) return upper ? NameShape::capital : NameShape::letter;
  return upper ? NameShape::upper_word : NameShape::lower_word;
}

}  // namespace

RowEvidence::RowEvidence(Table& table, std::size_t index, std::size_t width)
    : table_(table),
      index_(index),
      row_(table.sample()[index]),
      width_(width),
      pairs_(header_pairs(words_of(row_))) {
  for (const Row& below : table.sample().subspan(index + 1)) {
    // Titles and headers just below must not hide what the columns hold.
    const bool heading =
        &below <= &row_ + doubtful_rows && table.sample().size() > index + doubtful_rows + 2 &&
        std::ranges::none_of(below.fields, [&](auto field) { return table.number(field).has_value(); });
    if (below.fields == row_.fields) continue;
    if (!heading) settled_.push_back(&below);
    body_.push_back(&below);
  }
}

std::size_t RowEvidence::columns_compared() const { return std::min(row_.size(), most_columns_compared); }

bool RowEvidence::has_word() const {
  return std::ranges::any_of(row_.fields, [&](auto field) { return is_word(table_, field); });
}

bool RowEvidence::has_number() const {
  return std::ranges::any_of(row_.fields, [&](auto field) { return table_.number(field).has_value(); });
}

bool RowEvidence::holds_numbers(std::size_t column) const {
  const auto is_number = [&](const Row* row) {
    return table_.number((*row)[column]) || is_time((*row)[column]);
  };
  return std::ranges::any_of(settled_, is_number) && std::ranges::all_of(settled_, [&](const Row* row) {
           return is_number(row) || is_missing_mark((*row)[column]);
         });
}

std::vector<std::size_t> RowEvidence::words_above_numbers() const {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < columns_compared(); ++column) {
    if (is_word(table_, row_[column]) && !is_missing_mark(row_[column]) && !is_time(row_[column]) &&
        holds_numbers(column))
      columns.push_back(column);
  }
  return columns;
}

bool RowEvidence::fits_numbers() const {
  for (std::size_t column = 0; column < columns_compared(); ++column) {
    const auto has_one = [&](const Row* row) { return table_.number((*row)[column]).has_value(); };
    if (table_.number(row_[column]) && (column < 2 || std::ranges::any_of(settled_, has_one))) return true;
  }
  return false;
}

bool RowEvidence::numbers_the_columns() const {
  const std::size_t start = row_[0].empty() && !body_.back()->fields[0].empty() ? 1 : 0;
  if (row_.size() < start + 2 || row_.size() != width_) return false;
  bool differs = start == 1;
  for (std::size_t column = start; column < row_.size(); ++column) {
    if (row_[column] != std::to_string(column - start)) return false;
    differs |=
        body_.size() > 2 && table_.delimiter() != ' ' &&
        std::ranges::none_of(body_, [&](const Row* row) { return parse_count((*row)[column]).has_value(); });
  }
  return differs;
}

bool RowEvidence::recurs() {
  if (!recurs_) recurs_ = find_recurrence();
  return *recurs_;
}

bool RowEvidence::find_recurrence() {
  std::set<std::string_view> words;
  for (std::size_t column = 0; column < std::min(row_.size(), most_words_sought); ++column) {
    const bool is_end = !has_plain_pair() || column == pairs_[0].source || column == pairs_[0].target;
    if (is_end && is_word(table_, row_[column])) words.insert(row_[column]);
  }
  const auto names_one = [&](const Row& row) {
    // A title's words may come again in the header, as in "links from A to B".
    if (row.fields == row_.fields || (row_.size() != row.size() && is_plain_header(row))) return false;
    return std::ranges::any_of(row.fields, [&](auto field) { return words.contains(field); });
  };
  if (std::ranges::any_of(body_, [&](const Row* row) { return names_one(*row); })) return true;
  if (table_.sample_is_whole() || has_plain_pair()) return false;
  table_.rewind(index_ + 1);
  if (std::ranges::all_of(words,
                          [&](auto word) { return table_.unread().find(word) == std::string_view::npos; }))
    return false;
  for (Row row; table_.next(row);) {
    if (names_one(row)) return true;
  }
  return false;
}

bool RowEvidence::is_plain_header(const Row& row) const {
  if (row.line > row_.line + most_heading_rows) return false;
  const auto pairs = header_pairs(words_of(row));
  return !pairs.empty() && pairs[0].plain;
}

std::size_t RowEvidence::foreign_columns() const {
  std::size_t count = 0;
  for (std::size_t column = 0; column < columns_compared(); ++column) {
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

const Likeness& RowEvidence::likeness() {
  if (likeness_) return *likeness_;
  Likeness& found = likeness_.emplace();
  std::set<std::string_view> stems;
  for (const Row* row : body_) {
    const bool may_be_heading =
        row == body_[0] && body_.size() > 2 && (row->size() != width_ || !is_full_width());
    for (const std::size_t column : ends()) {
      if ((*row)[column].empty() || may_be_heading) continue;
      found.shapes.insert(shape_of(table_, (*row)[column]));
      stems.insert(stem_of((*row)[column]));
    }
  }
  for (const std::size_t column : ends()) {
    if (row_[column].empty()) continue;
    const NameShape shape = shape_of(table_, row_[column]);
    const bool same_code =
        shape == NameShape::with_digit ? stems.contains(stem_of(row_[column])) : shape <= NameShape::capital;
    ++found.named;
    found.alike += found.shapes.contains(shape) ? 1 : 0;
    found.coded += found.shapes.contains(shape) && same_code ? 1 : 0;
  }
  return found;
}

}  // namespace iabc::reading
