#include "files/read/tables/header_rules.hpp"

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

/// With fewer rows below, what they have in common may be chance.
constexpr std::size_t rows_that_set_a_pattern = 3;
/// Names of more shapes than this follow no pattern that a header could break.
constexpr std::size_t most_shapes_in_a_pattern = 2;
/// One odd cell may be an odd name.
constexpr std::size_t telling_foreign_columns = 2;

bool has_pattern(RowEvidence& row) { return row.likeness().shapes.size() <= most_shapes_in_a_pattern; }
bool has_foreign_columns(RowEvidence& row) { return row.foreign_columns() >= telling_foreign_columns; }
bool is_u_and_v(RowEvidence& row) {
  return row.is_delimited() && row.has_pair() && lower_case(row.first_end()) == "u";
}
bool mixes_in_numbers(RowEvidence& row) {
  return row.is_full_width() && row.has_number() && !row.has_plain_pair();
}

bool names_a_measure(RowEvidence& row) {
  return !row.has_number() && std::ranges::any_of(row.words_above_numbers(), [&](std::size_t column) {
    return names_measure(row.row()[column]);
  });
}

bool follows_the_code_below(RowEvidence& row) {
  const Likeness& likeness = row.likeness();
  return likeness.named > 0 && likeness.coded == likeness.named && !is_u_and_v(row) &&
         !has_foreign_columns(row);
}

bool is_title(RowEvidence& row) {
  return !row.is_full_width() && (row.likeness().alike < row.likeness().named || row.is_delimited() ||
                                  row.has_pair() || row.row().fields.back().ends_with(':'));
}

bool is_pair_that_stands_out(RowEvidence& row) {
  return row.has_pair() && (row.likeness().alike == 0 || is_u_and_v(row) || has_pattern(row) ||
                            names_kind_of_node(row.first_end()));
}

bool breaks_the_pattern(RowEvidence& row) {
  return row.rows_below() >= rows_that_set_a_pattern &&
         ((row.likeness().alike == 0 && has_pattern(row)) || has_foreign_columns(row));
}

bool has_usual_header_word(RowEvidence& row) {
  const auto is_usual = [](std::string_view word) {
    return names_measure(word) || (names_kind_of_node(word) && stem_of(word) == word);
  };
  return std::ranges::any_of(row.row().fields, is_usual) && has_pattern(row) &&
         !row.likeness().shapes.contains(NameShape::phrase);
}

constexpr std::array<HeaderRule, 21> header_rules{{
    {"plain header of an empty table", Role::header,
     [](auto& row) { return row.rows_below() == 0 && row.has_plain_pair(); }},
    {"only row", Role::link, [](auto& row) { return row.rows_below() == 0; }},
    {"column numbers", Role::header, [](auto& row) { return row.numbers_the_columns(); }},
    {"only numbers", Role::link, [](auto& row) { return !row.has_word(); }},
    {"measure above numbers", Role::header, names_a_measure},
    {"plain header with delimiters", Role::header,
     [](auto& row) { return row.has_plain_pair() && row.is_delimited(); }},
    {"plain header that names a node", Role::unclear,
     [](auto& row) { return row.has_plain_pair() && !row.has_number() && row.recurs(); }},
    {"names a node", Role::link, [](auto& row) { return row.recurs(); }},
    // From here on, no word of the row is a node below. As a link, it would join two nodes that have no
    // other.
    {"numbers where links have them", Role::link,
     [](auto& row) { return mixes_in_numbers(row) && row.fits_numbers(); }},
    {"numbers where links have none", Role::unclear, mixes_in_numbers},
    {"plain header", Role::header, [](auto& row) { return row.has_plain_pair(); }},
    {"word above numbers", Role::header, [](auto& row) { return !row.words_above_numbers().empty(); }},
    {"follows the code below", Role::link, follows_the_code_below},
    {"title", Role::header, is_title},
    {"odd width among many", Role::unclear,
     [](auto& row) {
       return !row.is_full_width() && row.row().size() > 1 && row.rows_below() >= rows_that_set_a_pattern;
     }},
    {"odd width among few", Role::link, [](auto& row) { return !row.is_full_width(); }},
    {"pair that stands out", Role::header, is_pair_that_stands_out},
    {"breaks the pattern", Role::header, breaks_the_pattern},
    {"like the only other row", Role::link,
     [](auto& row) { return row.rows_below() == 1 && row.likeness().alike > 0; }},
    {"usual header word", Role::header, has_usual_header_word},
    {"no evidence", Role::unclear, [](auto& /*row*/) { return true; }},
}};

}  // namespace

const HeaderRule& deciding_rule(RowEvidence& row) {
  return *std::ranges::find_if(header_rules, [&](const HeaderRule& rule) { return rule.applies(row); });
}

}  // namespace iabc::reading
