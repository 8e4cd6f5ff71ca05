/// @file
/// What an option is, and how a message names one without knowing who will read it. options.hpp lists them.
#pragma once

#include <cmath>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace iabc {

/// How a message names an option.
enum class Spelling {
  fields,    ///< As in C++: `min_weight`
  flags,     ///< As on the command line, with dashes
  keywords,  ///< As in Python: `min_weight=`
};

/// What an option's value may be, beyond having the right type.
struct Values {
  constexpr Values(double at_least = -HUGE_VAL) : least(at_least) {}
  constexpr Values(std::vector<std::string_view> (*list)()) : names(list) {}

  double least = -HUGE_VAL;
  /// If not null, the names to choose from. They take the place of "{}" in the help.
  std::vector<std::string_view> (*names)() = nullptr;
};

/// One option, for all the fronts. A *switch* is an option that takes no value on the command line.
struct Option {
  const char* field;
  /// With commas between them. Messages use the first.
  const char* flags;
  /// That of a switch ends in "=True" or "=False", which is what the switch sets.
  const char* keyword;
  /// What the help calls the value. For a switch, what C++ calls the value that it sets.
  const char* value_name;
  const char* help;
  Values values{};
  /// It may be given several times, each with one value. Python takes one value or a list.
  bool is_repeatable = false;

  bool is_switch() const { return std::string_view(keyword).find('=') != std::string_view::npos; }
  bool switches_on() const { return std::string_view(keyword).ends_with("=True"); }
  /// For the answers that `present` words, which are the command line's.
  std::string flag() const;
  constexpr Option with_help(const char* other) const {
    return {field, flags, keyword, value_name, other != nullptr ? other : help, values, is_repeatable};
  }
  /// Throws InputError for a number that `values` rules out.
  void require_fit(double value) const;

  /// A *mention* of the option, to be put into a message. It is no readable text until `spell` has seen it.
  std::string operator()() const;
  /// A mention with a value.
  std::string operator()(std::string_view word) const;
  std::string operator()(double number) const;
  /// A mention with a value that only the user knows.
  std::string open() const;
};

/// An option that a message names, and perhaps a value for it.
struct Mention {
  enum class Kind : char { bare = '-', word = 'w', number = 'n', open = '?', on = '1', off = '0' };
  std::string field;
  std::string flag;
  /// Without "=".
  std::string keyword;
  Kind kind = Kind::bare;
  std::string value;
};

std::vector<Mention> mentions_in(std::string_view message);
std::string spell(std::span<const Mention> mentions, Spelling spelling);
/// The message, with its mentions as readable text.
std::string spell(std::string_view message, Spelling spelling);

}  // namespace iabc
