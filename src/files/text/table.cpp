#include "files/text/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/support/words.hpp"
#include "files/text/csv.hpp"
#include "files/text/dialect.hpp"

namespace iabc {
namespace {

constexpr std::size_t sample_rows = 64;
constexpr std::size_t sample_fields = 1U << 20U;

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

/// Characters that mean nothing special inside a field, in any dialect.
constexpr std::array<bool, 256> is_simple = [] {
  std::array<bool, 256> simple{};
  for (const char letter :
       std::string_view("0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_.:+-"))
    simple[static_cast<unsigned char>(letter)] = true;
  return simple;
}();

/// Whether the mark could be separating thousands: "1,234" but not "0,234" or "12,34".
bool may_group_thousands(std::string_view field, char mark) {
  if (field.starts_with('-') || field.starts_with('+')) field.remove_prefix(1);
  const std::size_t position = field.find(mark);
  return position >= 1 && position <= 3 && field.size() == position + 4 && field.front() != '0' &&
         parse_count(field.substr(position + 1));
}

}  // namespace

bool Row::has_row_name_beyond(std::string_view first_header, std::size_t header_size) const {
  if (!starts_quoted || size() != header_size + 1) return false;
  Row header;
  header.fields = {first_header};
  return parse_count(fields[0]) || (!find_name_column(header) && !is_time(fields[0]));
}

Table::Table(const Text& text, std::size_t skipped_lines, char delimiter)
    : text_(text), delimiter_(delimiter), start_(text.content), start_line_(skipped_lines) {
  for (std::size_t line = 0; line < skipped_lines; ++line) take_line(start_);
  // Excel's way to name the delimiter.
  if (lower_case(start_.substr(0, 4)) == "sep=" && start_.find('\n') == 5) {
    delimiter_ = take_line(start_).back();
    ++start_line_;
  }
  if (delimiter_ == '\0') delimiter_ = plausible_delimiters(start_)[0];
  for (std::string_view rest = start_; !rest.empty() && comments_.size() < sample_rows;) {
    const std::string_view line = trimmed(take_line(rest));
    if (line.empty()) continue;
    if (!is_comment(line)) break;
    comments_.push_back(trimmed(line.substr(std::min(line.find_first_not_of("#%/"), line.size()))));
  }
  take_sample();
  bool spaced_names = false;
  for (const Row& row : sample_) {
    for (const std::string_view field : row.fields) {
      spaced_names |= row.size() > 1 && field.find(' ') != std::string_view::npos;
      if (!number(field)) continue;
      const std::size_t mark = field.find_last_of(",.");
      if (mark == std::string_view::npos || may_group_thousands(field, field[mark])) continue;
      (field[mark] == ',' ? has_decimal_commas_ : has_decimal_points_) = true;
    }
  }
  spaces_replace_tabs_ = delimiter_ == '\t' && !spaced_names;
  const auto ends_with_semicolon = [](const Row& row) { return row.fields.back().ends_with(';'); };
  // A header and the last row may lack it.
  semicolons_end_rows_ = sample_.size() > 1 && std::all_of(sample_.begin() + (sample_.size() > 2 ? 1 : 0),
                                                           sample_.end() - 1, ends_with_semicolon);
  if (spaces_replace_tabs_ || semicolons_end_rows_) take_sample();
  Row beyond;
  sample_is_whole_ = !next(beyond);
  rewind();
}

void Table::take_sample() {
  rewind();
  sample_.clear();
  std::size_t fields = 0;
  for (Row row; sample_.size() < sample_rows && (fields < sample_fields || sample_.size() < 4) && next(row);
       row = Row()) {
    fields += row.size();
    sample_.push_back(std::move(row));
  }
}

void Table::reshape_rows(std::function<void(Row&)> reshape) {
  reshape_ = std::move(reshape);
  take_sample();
  rewind();
}

void Table::rewind(std::size_t row) {
  rest_ = start_;
  line_ = start_line_;
  below_header_ = false;
  Row skipped;
  for (std::size_t index = 0; index < row; ++index) next(skipped);
}

void Table::rewind_below_header(std::size_t header_row) {
  rewind(header_row + 1);
  below_header_ = delimiter_ != ' ';
}

bool Table::is_comment(std::string_view line) const {
  if (!starts_comment(line)) return false;
  if (!below_header_) return true;
  line = line.substr(0, line.find('\n'));
  return line.find(delimiter_) == std::string_view::npos || (line.size() > 1 && line[1] == ' ');
}

bool Table::next(Row& row) {
  row.fields.clear();
  row.unescaped.clear();
  while (row.fields.empty()) {
    if (rest_.empty() && more_) rest_ = more_();
    if (rest_.empty()) break;
    row.line = ++line_;
    if (read_simple_line(row)) continue;
    std::size_t indent = 0;
    while (indent < rest_.size() && is_blank(rest_[indent])) ++indent;
    if (is_comment(rest_.substr(indent)) || is_rule(rest_.substr(0, rest_.find('\n')))) {
      take_line(rest_);
      continue;
    }
    row.starts_quoted = rest_.substr(indent).starts_with('"');
    read_fields(row);
    if (semicolons_end_rows_ && !row.fields.empty() && row.fields.back().ends_with(';'))
      row.fields.back() = trimmed(row.fields.back().substr(0, row.fields.back().size() - 1));
    row.written_size = row.size();
    while (!row.fields.empty() && row.fields.back().empty()) row.fields.pop_back();
  }
  if (reshape_ && !row.fields.empty()) reshape_(row);
  return !row.fields.empty();
}

bool Table::last(Row& row) {
  rest_ = start_.substr(start_.rfind('\n', start_.find_last_not_of(" \t\n")) + 1);
  const bool found = rest_.find('"') == std::string_view::npos && next(row);
  rewind();
  return found;
}

// Nearly every line of a large file is such a line, so this is where the time goes.
bool Table::read_simple_line(Row& row) {
  const char* start = rest_.data();
  const char* const end = start + rest_.size();
  for (const char* at = start;; ++at) {
    while (at < end && is_simple[static_cast<unsigned char>(*at)]) ++at;
    char stop = at < end ? *at : '\n';
    if (stop == '{' && at == start && row.size() >= 2 && delimiter_ == ' ') {
      at = std::find(at, end, '\n');  // NetworkX's attributes run to the end of the line.
      if (at[-1] != '}') break;
      stop = '\n';
    }
    const bool splits = stop == delimiter_ || (stop == '\t' && delimiter_ == ' ');
    if (at == start || (stop != '\n' && !splits) ||
        (row.fields.empty() && !is_digit(*start) && !is_letter(*start)))
      break;
    row.fields.emplace_back(start, at);
    start = at + 1;
    if (stop != '\n') continue;
    rest_.remove_prefix(std::min<std::size_t>(start - rest_.data(), rest_.size()));
    row.written_size = row.size();
    row.starts_quoted = false;
    return true;
  }
  row.fields.clear();
  return false;
}

void Table::read_fields(Row& row) {
  char delimiter = delimiter_;
  if (spaces_replace_tabs_ && rest_.substr(0, rest_.find('\n')).find('\t') == std::string_view::npos)
    delimiter = ' ';
  const auto skip_padding = [&] {
    while (!rest_.empty() && (rest_.front() == ' ' || (rest_.front() == '\t' && delimiter != '\t')))
      rest_.remove_prefix(1);
  };
  const auto at_line_end = [&] { return rest_.empty() || rest_.front() == '\n'; };
  for (skip_padding(); !at_line_end() && !(delimiter == ' ' && rest_.front() == '#' && starts_comment(rest_));
       skip_padding()) {
    const bool quoted = rest_.front() == '"';
    const std::string_view field = quoted ? read_quoted(row) : read_plain(row.size(), delimiter);
    row.fields.push_back(delimiter == ' ' ? field : without_formula_guard(field));
    if (delimiter == ' ') continue;
    skip_padding();
    if (at_line_end()) break;
    if (rest_.front() != delimiter) text_.fail(line_, "text follows the closing quote of " + quote(field));
    rest_.remove_prefix(1);
    if (at_line_end()) row.fields.emplace_back();
  }
  take_line(rest_);
}

std::string_view Table::read_quoted(Row& row) {
  std::size_t close = rest_.find('"', 1);
  bool doubled = false;
  while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) {
    doubled = true;
    close = rest_.find('"', close + 2);
  }
  if (close == std::string_view::npos) text_.fail(line_, "a quote opens here and never closes");
  const std::string_view field = rest_.substr(1, close - 1);
  line_ += static_cast<std::size_t>(std::count(field.begin(), field.end(), '\n'));
  rest_.remove_prefix(close + 1);
  if (!doubled) return field;
  std::string& plain = row.unescaped.emplace_front();
  for (std::size_t index = 0; index < field.size(); index += field[index] == '"' ? 2 : 1)
    plain += field[index];
  return plain;
}

std::string_view Table::read_plain(std::size_t column, char delimiter) {
  const char other = delimiter == ' ' ? '\t' : delimiter;
  std::size_t length = 0;
  if (rest_.front() == '{' && column >= 2) {
    length = std::min(rest_.find('\n'), rest_.size());  // NetworkX's attributes run to the end of the line.
  } else if (rest_.front() == '(') {
    // Its grid nodes look like "(0, 1)".
    if (const std::size_t close = closing_parenthesis(rest_); close != std::string_view::npos) length = close;
  }
  while (length < rest_.size() && rest_[length] != delimiter && rest_[length] != other &&
         rest_[length] != '\n')
    ++length;
  std::string_view field = rest_.substr(0, length);
  rest_.remove_prefix(length);
  if (delimiter == ' ' && field.front() > ' ' && field.back() > ' ') return field;
  if (!below_header_ && (rest_.empty() || rest_.front() == '\n')) field = field.substr(0, field.find(" # "));
  return trimmed(field);
}

std::optional<double> Table::number(std::string_view field) const {
  if (const auto plain = parse_number(field)) return plain;
  field = trimmed(field);
  if (field.ends_with('%')) {
    const std::string_view digits = trimmed(field.substr(0, field.size() - 1));
    const auto percent = digits.ends_with('%') ? std::nullopt : number(digits);
    return percent ? std::optional(*percent / 100) : std::nullopt;
  }
  if (field.empty() || is_letter(field.front())) return parse_number(field);
  constexpr std::string_view minus_sign = "\xE2\x88\x92";
  std::string digits(field.starts_with(minus_sign) ? "-" + std::string(field.substr(minus_sign.size()))
                                                   : field);
  const std::size_t decimal = digits.find_last_of(",.");
  if (decimal == std::string::npos) return parse_number(digits);
  const char grouping = digits[decimal] == ',' ? '.' : ',';
  digits[decimal] = '.';
  for (std::size_t end = decimal; end > 4 && digits[end - 4] == grouping; end -= 4) digits.erase(end - 4, 1);
  return parse_number(digits);
}

std::optional<double> Table::plain_number(std::string_view field) const {
  const auto value = has_decimal_commas_ ? std::nullopt : parse_number(field);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

double Table::finite_number(const Row& row, std::size_t column, std::string_view what) const {
  const std::string_view field = row[column];
  if (field.empty()) text_.fail(row.line, fmt::format("{} is missing", what));
  const std::optional<double> value = number(field);
  if (!value || !std::isfinite(*value)) {
    text_.fail(row.line, fmt::format("{} is {}, which is not a finite number", what, quote(field)));
  }
  const bool commas_are_decimal = !has_decimal_points_ && (has_decimal_commas_ || delimiter_ == ';');
  if ((!commas_are_decimal && may_group_thousands(field, ',')) ||
      (has_decimal_commas_ && may_group_thousands(field, '.'))) {
    text_.fail(row.line, fmt::format("{} is {}, where the mark may be decimal or separate thousands; write "
                                     "numbers with a decimal point and no separators",
                                     what, quote(field)));
  }
  return *value;
}

std::size_t Table::drop_total_row() {
  const std::size_t end = start_.find_last_not_of(" \t\n,;|");
  const std::size_t newline = start_.rfind('\n', end);
  if (end == std::string_view::npos || newline == std::string_view::npos || sample_.size() < 3) return 0;
  const std::string_view above = start_.substr(0, newline + 1);
  const std::string_view last_line = start_.substr(newline + 1);
  if (std::ranges::count(last_line, '"') % 2 != 0 ||
      last_line.find_first_of("TtSsGgAaMm") == std::string_view::npos)
    return 0;
  rest_ = last_line;
  line_ = start_line_ + static_cast<std::size_t>(std::ranges::count(above, '\n'));
  Row last;
  const std::string_view label = next(last) ? total_label(last) : "";
  // A node of that name has other rows too; in a matrix it has a column, and 0 where that meets its row.
  bool is_node = label.empty() || (last.fields.back() == "0" && sample_[0].fields.back() == label);
  rewind();
  for (Row row; !is_node && next(row) && row.line < last.line;) {
    const auto is_number = [&](std::string_view field) { return number(field).has_value(); };
    is_node = std::ranges::count(row.fields, label) > 0 &&
              (row.fields.back() != label || row.size() == 2 ||
               (row.line > sample_[0].line && std::ranges::any_of(row.fields, is_number)));
  }
  if (!is_node) {
    start_ = above;
    if (sample_.back().line == last.line) sample_.pop_back();
  }
  rewind();
  return is_node ? 0 : last.line;
}

std::string_view Table::total_label(const Row& row) const {
  const auto first = std::ranges::find_if_not(row.fields, &std::string_view::empty);
  const auto is_figure = [&](std::string_view field) {
    return field.empty() || field == "-" || number(field);
  };
  return first != row.fields.end() && is_total_word(*first) &&
                 std::all_of(first + 1, row.fields.end(), is_figure)
             ? *first
             : "";
}

bool is_total_word(std::string_view word) {
  return !word.empty() && is_letter(word[0]) && word.size() < 16 &&
         is_one_of(header_key(word), {"total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt",
                                      "average", "mean"});
}

bool is_time(std::string_view field) {
  if (field.size() < 5 || !is_digit(field[0])) return false;
  std::string pattern(field.substr(0, 11));
  std::ranges::replace_if(pattern, is_digit, '9');
  return pattern.starts_with("9999-99-99") || pattern.starts_with("9999/99/99") ||
         pattern.starts_with("99/99/9999") || pattern.starts_with("99.99.9999") ||
         is_one_of(pattern, {"99:99", "99:99:99"}) || pattern.starts_with("99:99:99.");
}

bool is_missing_mark(std::string_view field) {
  return field.size() <= 4 &&
         is_one_of(lower_case(field), {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "--",
                                       "---", ".", "\xE2\x80\x93", "\xE2\x80\x94"});
}

std::string header_key(std::string_view header) {
  std::string key = lower_case(header.substr(0, header.find_first_of("([")));
  std::erase_if(
      key, [](char letter) { return std::string_view(" _-.:#\t").find(letter) != std::string_view::npos; });
  return key;
}

std::optional<std::size_t> find_column(const Row& header, std::initializer_list<std::string_view> keys) {
  std::vector<std::string> found(header.size());
  std::ranges::transform(header.fields, found.begin(), header_key);
  for (const std::string_view key : keys) {
    if (const auto match = std::ranges::find(found, key); match != found.end()) return match - found.begin();
  }
  return std::nullopt;
}

std::optional<std::size_t> find_name_column(const Row& header) {
  return find_column(header, {"node", "nodeid", "id", "name", "nodename", "mote", "moteid", "sensor",
                              "sensorid", "agent", "robot", "mac", "label"});
}

bool is_index_header(std::string_view header) {
  return is_one_of(header_key(header), {"", "unnamed0", "index"});
}

}  // namespace iabc
