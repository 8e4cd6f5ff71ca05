#include "files/read/tables/row_states.hpp"

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

constexpr std::size_t most_sifted_columns = 500;

bool is_dictionary(std::string_view field) { return field.starts_with('{') && field.ends_with('}'); }

/// Visits the keys and values of NetworkX's column of attributes, such as {'weight': 0.5}.
template <class Visit>
void for_each_attribute(std::string_view dictionary, Visit visit) {
  for (std::size_t colon = dictionary.find(':'); colon != std::string_view::npos;
       colon = dictionary.find(':', colon + 1)) {
    const char mark = dictionary[colon - 1];
    if (mark != '\'' && mark != '"') continue;
    std::string_view key = dictionary.substr(0, colon - 1);
    key.remove_prefix(key.rfind(mark) + 1);
    std::string_view value = trimmed(dictionary.substr(colon + 1, 100));
    if (value.starts_with('\'') || value.starts_with('"')) {
      value = value.substr(1, value.find(value[0], 1) - 1);
    } else {
      value = value.substr(0, value.find_first_of(",})"));
      value = trimmed(value.substr(value.find('(') + 1));  // NumPy 2 writes np.float64(0.5).
    }
    visit(key, value);
  }
}

bool lists_pipes(std::span<const std::string> header) {
  return std::ranges::any_of(header, [](const std::string& word) {
    return is_one_of(header_key(word), {"roughness", "minorloss"});
  });
}

}  // namespace

std::string attribute_name(std::span<const std::string> header, std::size_t column) {
  const bool will_do = column < header.size() && !header_key(header[column]).empty() &&
                       !parse_count(header[column]) && header[column].find('=') == std::string::npos &&
                       std::ranges::count(header.first(column), header[column]) == 0;
  return will_do ? header[column] : std::to_string(column + 1);
}

RowFilter::RowFilter(std::span<const std::string> header, std::size_t width, Draft& draft) : draft_(draft) {
  for (std::size_t column = 0; column < std::min(width, most_sifted_columns); ++column) {
    Attribute& attribute = draft.sieve().attribute(attribute_name(header, column), column + 1);
    if (attribute.conditions != 0) columns_.emplace_back(column, &attribute);
  }
}

bool RowFilter::admits(const Row& row) {
  if (columns_.empty()) return true;
  LinkSieve::Passage passage(draft_.sieve(), true);
  for (const auto& [column, attribute] : columns_)
    passage.offer(*attribute, row[column], [] { return Spot(); });
  left_out_ += passage.fate() == Fate::kept ? 0 : 1;
  return passage.fate() == Fate::kept;
}

void RowFilter::finish() const {
  if (columns_.empty()) return;
  draft_.sieve().require_conditions_met(draft_.text());
  draft_.assume("left out " + counted(left_out_, "position") + " by " +
                where_mentions(draft_.options().where));
}

RowStates::RowStates(const Table& table, const EdgeLayout& layout, std::size_t width,
                     std::optional<std::size_t> course_column, Draft& draft)
    : table_(table), heading_(layout.heading), draft_(draft), sieve_(draft.sieve()) {
  const std::size_t after = std::max(layout.ends.source, layout.ends.target) + 1;
  find_weight_column(after);
  const bool has_bare_weight =
      heading_.words.empty() && table.number(table.sample_row(heading_.first_row)[after]);
  const bool are_pipes = lists_pipes(heading_.words);
  for (std::size_t column = 0; column < std::min(width, most_sifted_columns); ++column) {
    Attribute& attribute =
        sieve_.attribute(attribute_name(heading_.words, column), column + 1,
                         has_bare_weight && column == after ? std::optional(Topic::weight) : std::nullopt);
    const bool is_end = column == layout.ends.source || column == layout.ends.target;
    if (is_end || column == course_column || heading_.is_time_column(column)) {
      if (attribute.conditions != 0) sifted_.emplace_back(column, &attribute);
      continue;
    }
    if (attribute.is_ratio && !ratio_column_) ratio_column_ = column;
    if (column == weight_column_) {
      attribute.tally.close();
      attribute.is_cost |= draft.options().max_weight.has_value();
      if (attribute.is_liveness) draft.weigh_by_liveness();
    } else if (attribute.is_liveness) {
      liveness_columns_.push_back(column);
    }
    if (are_pipes && topic_of(attribute.name) == Topic::status && column != weight_column_) {
      attribute.is_valve = true;
      attribute.tally.take_open_for_on();
    }
    if (attribute.is_sifted()) sifted_.emplace_back(column, &attribute);
  }
  says_nothing_ = sifted_.empty() && liveness_columns_.empty() && !draft_.needs_weights();
}

void RowStates::find_weight_column(std::size_t after_ends) {
  if (!draft_.needs_weights()) return;
  const std::string name = weight_name(draft_.options());
  weight_column_ = chosen_column(heading_.words, name);
  if (!weight_column_ && heading_.words.empty() && lower_case(name) == "weight")
    weight_column_ = heading_.is_time_column(after_ends) ? after_ends + 1 : after_ends;
}

double RowStates::measure(const Row& row, std::size_t column, std::string_view what) const {
  const auto truth =
      !row[column].empty() && is_letter(row[column][0]) ? truth_value(row[column]) : std::nullopt;
  return truth ? *truth : table_.finite_number(row, column, what);
}

Fate RowStates::sift(const Row& row, LinkSieve::Passage& passage) {
  for (const auto& [column, attribute] : sifted_) {
    if (attribute->is_sifted() && !is_dictionary(row[column]))
      passage.offer(*attribute, row[column], [&] { return draft_.spot(0, row.line); });
  }
  return passage.fate();
}

LinkState RowStates::examine(const Row& row) {
  const LinkState state = without_ratio(row);
  return ratio_column_ ? state.with_ratio(table_.number(row[*ratio_column_])) : state;
}

LinkState RowStates::without_ratio(const Row& row) {
  const std::string_view last = row.fields.back();
  const bool has_attributes = is_dictionary(last) && row.size() > 2;
  if (says_nothing_ && !has_attributes) return 1;
  LinkSieve::Passage passage(sieve_, !has_attributes);
  const Fate fate = sift(row, passage);
  if (!has_attributes && fate != Fate::kept) return fate;
  for (const std::size_t column : liveness_columns_) {
    // Only zero matters here, so "1,000" is no riddle.
    const auto number = table_.number(row[column]);
    if ((number && std::isfinite(*number) ? *number : measure(row, column, quote(heading_.words[column]))) ==
        0)
      return Fate::dead;
  }
  if (has_attributes) return among(row, last, passage);
  passage.admit();
  if (!draft_.needs_weights()) return 1;
  if (!weight_column_)
    table_.text().fail(row.line,
                       "no column is named " + quote(weight_name(draft_.options())) +
                           (heading_.words.empty() ? "" : "; the header has " + quoted_list(heading_.words)));
  percentages_ |= row[*weight_column_].ends_with('%');
  return measure(row, *weight_column_, "the weight");
}

LinkState RowStates::among(const Row& row, std::string_view attributes, LinkSieve::Passage& passage) {
  Row weight;
  weight.line = row.line;
  bool is_dead = false;
  std::optional<double> ratio;
  for_each_attribute(attributes, [&](std::string_view key, std::string_view value) {
    Attribute& attribute = sieve_.attribute(key);
    passage.offer(attribute, value, [&] { return draft_.spot(0, row.line); });
    if (attribute.is_ratio) ratio = parse_number(value);
    if (attribute.is_weight) weight.fields.push_back(value);
    is_dead |= attribute.is_liveness && !attribute.is_weight &&
               (parse_number(value) == 0 || truth_value(value) == 0);
  });
  if (const Fate fate = passage.fate(); fate != Fate::kept) return fate;
  if (is_dead) return LinkState(Fate::dead).with_ratio(ratio);
  passage.admit();
  return LinkState(draft_.needs_weights()
                       ? measure(weight, 0, "the attribute " + quote(weight_name(draft_.options())))
                       : 1)
      .with_ratio(ratio);
}

void RowStates::finish() const {
  if (!percentages_) return;
  if (draft_.options().min_weight > 1 || draft_.options().max_weight > 1)
    table_.text().fail(
        0, "the weights are percentages, and " + draft_.bound() + " takes them as fractions: 0.5 is 50%");
  draft_.assume("percentages are fractions, so 50% is 0.5");
}

}  // namespace iabc::reading
