// A mention travels inside an ordinary string, between control characters. Users' text cannot pass for one,
// since `printable` spells those characters out.
#include "iabc/option.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "iabc/error.hpp"
#include "iabc/text.hpp"

namespace iabc {
namespace {

constexpr char mention_start = '\x1c';
constexpr char mention_gap = '\x1f';

/// The value comes last, behind its length, so it may hold any bytes.
std::string mention_of(const Option& option, Mention::Kind kind, std::string_view value) {
  const std::string_view keyword = option.keyword;
  return fmt::format("{1}{2}{0}{3}{0}{4}{0}{5}{0}{6}{7}", mention_gap, mention_start, option.field,
                     option.flag(), keyword.substr(0, keyword.find('=')), value.size(),
                     static_cast<char>(kind), value);
}

/// Removes and returns the mention at the start, if there is one.
std::optional<Mention> take_mention(std::string_view& message) {
  if (!message.starts_with(mention_start)) return std::nullopt;
  std::string_view rest = message.substr(1);
  const auto take_part = [&rest] {
    const std::string_view part = rest.substr(0, rest.find(mention_gap));
    rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    return std::string(part);
  };
  std::array parts{take_part(), take_part(), take_part()};
  const auto length = parse_count(take_part());
  if (!length || *length >= rest.size()) return std::nullopt;
  Mention mention{std::move(parts[0]), std::move(parts[1]), std::move(parts[2]),
                  static_cast<Mention::Kind>(rest[0]), std::string(rest.substr(1, *length))};
  message = rest.substr(1 + *length);
  return mention;
}

std::string spelled(const Mention& mention, Spelling spelling) {
  using enum Mention::Kind;
  const bool is_switch = mention.kind == on || mention.kind == off;
  const std::string value = mention.kind == word ? fmt::format("{:?}", mention.value) : mention.value;
  switch (spelling) {
    case Spelling::fields:
      return "`" + mention.field + (value.empty() ? "" : " = " + value) + "`";
    case Spelling::flags:
      return is_switch || mention.kind == bare ? mention.flag
                                               : mention.flag + " " + shell_word(mention.value);
    case Spelling::keywords:
      return mention.keyword + "=" + (is_switch ? (mention.kind == on ? "True" : "False") : value);
  }
  std::terminate();
}

}  // namespace

std::string Option::flag() const {
  const std::string all = flags;
  return all.substr(0, all.find(','));
}

void Option::require_fit(double value) const {
  if (values.least > -HUGE_VAL && !(value >= values.least))
    throw InputError(fmt::format("{} must be at least {}, not {}", (*this)(), values.least, value));
}

std::string Option::operator()() const {
  using enum Mention::Kind;
  return is_switch() ? mention_of(*this, switches_on() ? on : off, value_name) : mention_of(*this, bare, "");
}

std::string Option::operator()(std::string_view word) const {
  return mention_of(*this, Mention::Kind::word, word);
}

std::string Option::operator()(double number) const {
  return mention_of(*this, Mention::Kind::number, fmt::format("{}", number));
}

std::string Option::open() const { return mention_of(*this, Mention::Kind::open, value_name); }

std::vector<Mention> mentions_in(std::string_view message) {
  std::vector<Mention> mentions;
  while (!message.empty()) {
    if (auto mention = take_mention(message)) {
      mentions.push_back(std::move(*mention));
    } else {
      message.remove_prefix(1);
    }
  }
  return mentions;
}

std::string spell(std::span<const Mention> mentions, Spelling spelling) {
  std::string text;
  for (const Mention& mention : mentions)
    text += (text.empty() ? "" : (spelling == Spelling::flags ? " " : ", ")) + spelled(mention, spelling);
  return text;
}

std::string spell(std::string_view message, Spelling spelling) {
  std::string text;
  while (!message.empty()) {
    if (const auto mention = take_mention(message)) {
      text += spelled(*mention, spelling);
      const bool another_follows = message.starts_with(std::string{' ', mention_start});
      if (another_follows && spelling != Spelling::flags) text += ',';
    } else {
      text += message.front();
      message.remove_prefix(1);
    }
  }
  return text;
}

}  // namespace iabc
