// What a command needs from the command line. CLI11 stays in arguments.cpp, where it is compiled once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "iabc/option_values.hpp"

namespace CLI {
class App;
}

namespace iabc::cli {

enum ExitCode : int { yes = 0, no = 1, bad_input = 2, undecided = 3 };

std::uint64_t parse_whole_argument(const std::string& word, std::uint64_t most);
double parse_real_argument(const std::string& word);

/// Throws InputError for a word that is not a T. A list grows by the word, and a range moves on by it.
template <class T>
void parse_argument(const std::string& word, T& target) {
  if constexpr (option::Optional<T>) {
    parse_argument(word, target ? *target : target.emplace());
  } else if constexpr (option::Worded<T>) {
    option::set_by_word(target, word);
  } else if constexpr (option::Listed<T>) {
    parse_argument(word, target.emplace_back());
  } else if constexpr (option::Ranged<T>) {
    std::get<0>(target) = std::exchange(std::get<1>(target), parse_real_argument(word));
  } else if constexpr (std::is_floating_point_v<T>) {
    target = parse_real_argument(word);
  } else if constexpr (std::is_unsigned_v<T>) {
    target = static_cast<T>(parse_whole_argument(
        word, sizeof(T) < 8 ? std::numeric_limits<int>::max() : std::numeric_limits<T>::max()));
  } else {
    target = word;
  }
}

/// The options of the tables that the user typed, with their words.
class Given {
 public:
  /// Throws InputError if another switch has set the same field.
  void add(const Option& option, const std::optional<std::string>& word);
  bool has(const Option& option) const { return find(option) != nullptr; }
  std::span<const std::string> words(const Option& option) const;
  /// With a space in front; empty if it was not given.
  std::string as_typed(const Option& option) const;
  /// Sets the option's field again from its words, for a command that has replaced its defaults.
  void repeat(const Option& option) const;
  void on_repeat(const Option& option, std::function<void()> set) {
    setters_.emplace_back(option.flag(), std::move(set));
  }

 private:
  using Entry = std::pair<Option, std::vector<std::string>>;
  const Entry* find(const Option& option) const;

  std::vector<Entry> entries_;
  std::vector<std::pair<std::string, std::function<void()>>> setters_;
};

class Arguments {
 public:
  /// Names that do not start with a dash are positional.
  struct Spec {
    const char* names;
    const char* value_name;
    const char* help;
    bool required = false;
    /// The values that a shell may offer. They take the place of "{}" in the help.
    std::vector<std::string_view> choices{};
    bool is_repeatable = false;

    bool is_positional() const { return names[0] != '-'; }
    std::vector<std::string> each_name() const;
  };
  using Receiver = std::function<void(const std::string&)>;

  explicit Arguments(CLI::App& app) : app_(app) {}

  /// A flag has no `value_name`.
  const std::vector<Spec>& declared() const { return declared_; }

  /// Later options are listed under this heading in --help.
  void heading(const char* title) { heading_ = title; }
  void flag(const char* names, const char* help, bool& target);
  /// Calls `receive` for each of `count` words; -1 takes one or more.
  void words(const Spec& spec, const Receiver& receive, int count = 1);
  template <class T>
  void option(const Spec& spec, T& target) {
    words(spec, [&target](const std::string& word) { parse_argument(word, target); });
  }

  /// One of the library's. A field that names nodes is left for `name_nodes`.
  template <class Field>
  void option(const std::same_as<Option> auto& described, Field&& field, bool required = false) {
    using Value = Unwrapped<std::remove_cvref_t<Field>>::type;
    // A range of two fields comes as a temporary that refers to them.
    const auto target = std::make_shared<std::tuple<Field>>(std::forward<Field>(field));
    const auto receive = [=](const std::string& word) {
      auto& field = std::get<0>(*target);
      if constexpr (option::Switched<Value>) {
        Value value{};
        option::set_by_switch(value, described.switches_on());
        field = value;
      } else if constexpr (!option::NamesNodes<Value>) {
        parse_argument(word, field);
      }
    };
    add(described, receive,
        option::Listed<Value> && !described.is_repeatable ? -1 : (option::Ranged<Value> ? 2 : 1), required);
  }
  /// Every option of a group, some perhaps with other help.
  template <class Group>
  void group(auto& options, std::initializer_list<Option> reworded = {}) {
    Group::each(options, [&]<class Field>(const Option& described, Field&& field) {
      const auto* const other = std::ranges::find(reworded, described.flag(), &Option::flag);
      option(other != reworded.end() ? *other : described, std::forward<Field>(field));
    });
  }
  /// For an option whose words the command takes itself, or reads from `given`.
  void add(const Option& described, const Receiver& receive, int count = 1, bool required = false);
  /// It is complete once the command runs.
  std::shared_ptr<const Given> given() const { return given_; }

 private:
  template <class T>
  struct Unwrapped : std::type_identity<T> {};
  template <class T>
  struct Unwrapped<std::optional<T>> : std::type_identity<T> {};

  CLI::App& app_;
  std::shared_ptr<Given> given_ = std::make_shared<Given>();
  std::vector<Spec> declared_;
  const char* heading_ = "Options";
};

class Command {
 public:
  virtual ~Command() = default;
  virtual void declare(Arguments& arguments) = 0;
  virtual int run(const Given& given) = 0;
};

struct CommandEntry {
  const char* name;
  const char* summary;
  /// What follows "iabc".
  const char* example;
  std::unique_ptr<Command> command;
};

std::vector<Arguments::Spec> options_of(const CommandEntry& entry);

/// Parses the command line and runs the command that it names. Returns the exit code.
int dispatch(const char* program, const std::vector<CommandEntry>& commands, int count,
             const char* const* words);

}  // namespace iabc::cli
