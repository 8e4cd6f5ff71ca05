#include "files/read/draft/value_tally.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/draft/conditions.hpp"

namespace iabc::reading {
namespace {

constexpr std::size_t few_values = 12;
constexpr std::size_t most_single_filters = 4;

Doubt::Answer answer_with(std::vector<std::string> words, std::string description) {
  return {std::move(description), where_mentions(words), [words](ReadOptions& options) {
            options.where.insert(options.where.end(), words.begin(), words.end());
          }};
}

}  // namespace

bool ValueTally::is_telling(std::string_view value) {
  if (topic_ < Topic::cost) {
    if (topic_ == Topic::other && !value.empty() && is_digit(value[0])) close();
    return is_open_;
  }
  if (is_placeholder(topic_, value) || says_infinite(value)) return true;
  // Among other negative numbers, -1 is just a number.
  if (value.starts_with('-')) close();
  has_amounts_ = has_amounts_ || topic_ != Topic::weight || parse_number(value).value_or(1) != 1;
  return false;
}

std::optional<std::size_t> ValueTally::add(std::string_view value, Spot spot) {
  if (values_.size() >= few_values && topic_ == Topic::other) close();
  if (values_.size() >= (state_word(value) > StateWord::on ? 2 * few_values : few_values))
    return std::nullopt;
  values_.push_back({std::string(value), std::move(spot)});
  return values_.size() - 1;
}

StateWord ValueTally::meaning(const std::string& value) const {
  using enum StateWord;
  if (topic_ >= Topic::cost) return off;
  if (const auto flag = topic_ == Topic::other ? std::nullopt : flag_value(value))
    return topic_ == Topic::position ? (*flag ? closed : open)
                                     : (*flag == (topic_ == Topic::absence) ? off : on);
  const StateWord word = state_word(value);
  return is_pipe_ && word == open ? on : word;
}

bool ValueTally::raises_doubt(const std::vector<Value>& values) const {
  using enum StateWord;
  if (topic_ >= Topic::cost) return !values.empty() && (has_amounts_ || !values[0].text.starts_with('-'));
  const auto count = [&](StateWord word) {
    return std::ranges::count(values, word, [&](const Value& value) { return meaning(value.text); });
  };
  if (values.size() < 2 || count(on) == std::ssize(values)) return false;
  if (topic_ == Topic::other) return count(off) > 0 || (count(open) > 0 && count(closed) > 0);
  if (topic_ == Topic::status) return true;
  const bool is_flag = std::ranges::all_of(
      values, [](const Value& value) { return !parse_number(value.text) || flag_value(value.text); });
  return is_flag && count(off) + count(open) + count(closed) > 0;
}

/// Each is the words for one sensible choice of links.
std::vector<std::vector<std::string>> ValueTally::filters(const std::string& name,
                                                          const std::vector<Value>& values) const {
  std::vector<std::string> without_off;
  std::vector<const Value*> others;
  for (const Value& value : values) {
    if (meaning(value.text) == StateWord::off) {
      without_off.push_back(name + "!=" + value.text);
    } else {
      others.push_back(&value);
    }
  }
  std::vector<std::vector<std::string>> found;
  const bool is_one_plain_value = others.size() == 1 && !others[0]->text.empty();
  if (!without_off.empty() && !is_one_plain_value) found.push_back(without_off);
  for (const Value* const value : others) {
    if (others.size() <= 2 || meaning(value->text) < StateWord::open) continue;
    found.emplace_back(without_off).push_back(name + "!=" + value->text);
  }
  std::ranges::stable_sort(others, std::greater<>(), &Value::links);
  others.resize(others.size() == 1 && !is_one_plain_value ? 0 : std::min(others.size(), most_single_filters));
  for (const Value* const value : others) found.push_back({name + "=" + value->text});
  return found;
}

std::optional<Doubt> ValueTally::doubt(const std::string& name, std::size_t links) const {
  std::vector<Value> values = values_;
  std::erase_if(values, [](const Value& value) { return value.links == 0; });
  if (!is_open_ || values.empty()) return std::nullopt;
  for (const Value& value : values) links -= std::min(links, value.links);
  if (topic_ < Topic::cost && links > 0 && std::ranges::count(values, "", &Value::text) == 0)
    values.push_back({"", values[0].spot, links});
  if (!raises_doubt(values)) return std::nullopt;

  const Value& suspect = *std::ranges::min_element(values, {}, [&](const Value& value) {
    return std::tuple(meaning(value.text) != StateWord::off, meaning(value.text) == StateWord::on,
                      value.links);
  });
  const std::string found = fmt::format("{} is {} for some links, which may mean that they are switched off",
                                        parse_count(name) ? "column " + name : quote(name),
                                        suspect.text.empty() ? "blank" : quote(suspect.text));
  Doubt doubt{suspect.spot, found, {}, ""};
  for (std::vector<std::string>& words : filters(name, values))
    doubt.answers.push_back(
        answer_with(words, words[0].find("!=") == name.size() ? "all but those links" : "only those links"));
  doubt.answers.push_back(answer_with({name + "=" + std::string(any_value)}, "every link"));
  doubt.warning = found + "; they count, and " + doubt.answers[0].mentions + " would leave some out";
  return doubt;
}

}  // namespace iabc::reading
