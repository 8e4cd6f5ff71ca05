#include "files/read/draft/conditions.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/words.hpp"
#include "files/read/draft/link_words.hpp"
#include "files/text/table.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc::reading {
namespace {

/// Programs spell one value in many ways: 1, 1.0, TRUE. Two ids that are typed differently stay apart.
bool is_same_value(std::string_view value, std::string_view other) {
  if (lower_case(value) == lower_case(other)) return true;
  const auto is_plain_flag = [](std::string_view word) {
    return is_one_of(lower_case(word), {"true", "false"});
  };
  if (is_plain_flag(value) || is_plain_flag(other)) return flag_value(value) == flag_value(other);
  const auto number = parse_number(value);
  return number && number == parse_number(other) && !(parse_count(value) && parse_count(other));
}

}  // namespace

bool Condition::is_about(std::string_view name, std::size_t number) const {
  return name == column || (number > 0 && parse_count(column) == number) ||
         (!header_key(column).empty() && header_key(name) == header_key(column));
}

bool Condition::admits(std::string_view value) const {
  const auto matches = [&](const std::string& each) {
    return each == any_value || is_same_value(value, each);
  };
  return (wanted.empty() || std::ranges::any_of(wanted, matches)) && std::ranges::none_of(unwanted, matches);
}

std::vector<Condition> conditions_in(const ReadOptions& options) {
  std::vector<Condition> conditions;
  for (const std::string_view word : options.where) {
    const std::size_t equals = word.find('=');
    const bool rules_out = equals != std::string_view::npos && word.substr(0, equals).ends_with('!');
    const std::string column(trimmed(word.substr(0, equals - (rules_out ? 1 : 0))));
    if (equals == std::string_view::npos || column.empty())
      throw InputError(option::where() + " needs COLUMN=VALUE or COLUMN!=VALUE, not " + quote(word));
    auto known =
        std::ranges::find_if(conditions, [&](const Condition& each) { return each.is_about(column, 0); });
    if (known == conditions.end()) known = conditions.insert(known, {column});
    (rules_out ? known->unwanted : known->wanted).emplace_back(trimmed(word.substr(equals + 1)));
  }
  if (conditions.size() > most_conditions)
    throw InputError(option::where() + " takes at most " + counted(most_conditions, "column"));
  return conditions;
}

std::string where_mentions(std::span<const std::string> words) {
  std::string mentions;
  for (const std::string& word : words) mentions += (mentions.empty() ? "" : " ") + option::where(word);
  return mentions;
}

}  // namespace iabc::reading
