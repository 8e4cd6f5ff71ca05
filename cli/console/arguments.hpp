// What a command needs from the command line. CLI11 stays in arguments.cpp, where it is compiled once.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace CLI {
class App;
}

namespace iabc::cli {

enum ExitCode : int { yes = 0, no = 1, bad_input = 2, undecided = 3 };

std::uint64_t parse_whole_argument(const std::string& word, std::uint64_t most);
double parse_real_argument(const std::string& word);

/// Throws InputError for a word that is not a T.
template <class T>
void parse_argument(const std::string& word, T& target) {
  if constexpr (std::is_same_v<T, std::string>) {
    target = word;
  } else if constexpr (std::is_floating_point_v<T>) {
    target = parse_real_argument(word);
  } else if constexpr (std::is_unsigned_v<T>) {
    target = static_cast<T>(parse_whole_argument(
        word, sizeof(T) < 8 ? std::numeric_limits<int>::max() : std::numeric_limits<T>::max()));
  } else {
    parse_argument(word, target.emplace());
  }
}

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

 private:
  CLI::App& app_;
  std::vector<Spec> declared_;
  const char* heading_ = "Options";
};

void declare_json(Arguments& arguments, bool& json);

class Command {
 public:
  virtual ~Command() = default;
  virtual void declare(Arguments& arguments) = 0;
  virtual int run() = 0;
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
