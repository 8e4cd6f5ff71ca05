#include "arguments.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <span>

#include "iabc/error.hpp"
#include "iabc/text.hpp"
#include "suggestions.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

std::string help_with_choices(const Arguments::Spec& spec) {
  if (spec.choices.empty()) return spec.help;
  const std::span choices(spec.choices);
  return fmt::format(
      fmt::runtime(spec.help),
      fmt::format("{} or {}", fmt::join(choices.first(choices.size() - 1), ", "), choices.back()));
}

/// `iabc help check` is `iabc check --help`.
std::vector<std::string> words_after_program(int count, const char* const* typed) {
  std::vector<std::string> words(typed + std::min(count, 1), typed + count);
  if (words.empty() || words[0] != "help") return words;
  words.erase(words.begin());
  words.emplace_back("--help");
  return words;
}

/// `grid.xlsx --sheet Lines Trafos` is short for `grid.xlsx --sheet Lines --sheet Trafos`. A word that may be
/// a file, to read or to write, stays one.
std::vector<std::string> with_flags_repeated(const std::vector<std::string>& words,
                                             const std::vector<Arguments::Spec>& declared) {
  const auto is_file = [](const std::string& word) {
    std::error_code unreadable;
    return word == "-" || std::filesystem::exists(word, unreadable);
  };
  const auto may_be_file = [&](const std::string& word) {
    return is_file(word) || word.find('/') != std::string::npos ||
           (word.find('=') == std::string::npos && word.find('.') != std::string::npos);
  };
  const auto is_positional = [&](const Arguments::Spec& spec) { return spec.is_positional(); };
  if (std::ranges::count_if(declared, is_positional) != 1) return words;
  std::vector<std::string> full;
  std::string flag;
  bool has_file = false;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    if (word.starts_with('-') || may_be_file(word)) flag.clear();
    if (!flag.empty()) full.push_back(flag);
    full.push_back(word);
    has_file |= index > 0 && is_file(word);
    const auto repeats = [&](const Arguments::Spec& spec) {
      return spec.is_repeatable && word == spec.names;
    };
    if (has_file && index + 1 < words.size() && std::ranges::any_of(declared, repeats)) {
      flag = word;
      full.push_back(words[++index]);
    }
  }
  return full;
}

int parse_and_run(CLI::App& app, const CommandEntry* chosen, const std::vector<std::string>& words) {
  std::vector<Arguments::Spec> declared;
  std::shared_ptr<const Given> given;
  if (chosen != nullptr) {
    CLI::App& command = *app.get_subcommand(chosen->name);
    command.footer(fmt::format("Example:\n  {} {}", app.get_name(), chosen->example));
    Arguments arguments(command);
    chosen->command->declare(arguments);
    declared = arguments.declared();
    given = arguments.given();
  }
  try {
    const std::vector<std::string> full = with_flags_repeated(words, declared);
    app.parse(std::vector(full.rbegin(), full.rend()));
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::string name = chosen != nullptr ? chosen->name + std::string(" ") : "";
    throw InputError(fmt::format("{}\nTry `{} {}--help`.",
                                 unknown_option(words, declared).value_or(printable(error.what())),
                                 app.get_name(), name));
  }
  if (chosen == nullptr) {
    std::fputs(app.help().c_str(), stderr);
    return bad_input;
  }
  const int code = chosen->command->run(*given);
  flush_output();
  return code;
}

}  // namespace

std::uint64_t parse_whole_argument(const std::string& word, std::uint64_t most) {
  // 1e6 is a common way to type a million.
  const double real = parse_number(word).value_or(-1);
  std::optional<std::uint64_t> value = parse_count(word);
  if (!value && real >= 0 && real <= 0x1p53 && real == std::floor(real))
    value = static_cast<std::uint64_t>(real);
  if (!value) throw InputError(quote(word) + " is not a whole number of 0 or more");
  if (*value > most) throw InputError(quote(word) + " is above the limit of " + grouped_digits(most));
  return *value;
}

double parse_real_argument(const std::string& word) {
  const auto value = parse_number(word);
  if (!value || !std::isfinite(*value)) throw InputError(quote(word) + " is not a finite number");
  return *value;
}

std::vector<std::string> Arguments::Spec::each_name() const { return CLI::detail::split(names, ','); }

void Arguments::flag(const char* names, const char* help, bool& target) {
  declared_.push_back({names, nullptr, help});
  app_.add_flag(names, target, help)->group(heading_);
}

void Arguments::words(const Spec& spec, const Receiver& receive, int count) {
  const auto on_words = [receive, names = std::string(spec.names)](const CLI::results_t& words) {
    try {
      for (const std::string& word : words) receive(word);
    } catch (const InputError& error) {
      if (!error.options().empty()) throw;
      throw InputError(names.substr(names.rfind(',') + 1) + ": " + error.parts().cause);
    }
    return true;
  };
  declared_.push_back(spec);
  CLI::Option* const option = app_.add_option(spec.names, on_words, help_with_choices(spec));
  option->type_name(spec.value_name)->required(spec.required)->group(heading_);
  if (count < 0) {
    option->expected(1, -1)->allow_extra_args();
  } else if (spec.is_repeatable) {
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  } else {
    option->type_size(count)->expected(1);
  }
}

void Arguments::add(const Option& described, const Receiver& receive, int count, bool required) {
  if (described.is_switch()) {
    declared_.push_back({described.flags, nullptr, described.help});
    const auto on_switch = [=, given = given_] {
      given->add(described, std::nullopt);
      given->on_repeat(described, [receive] { receive(""); });
      receive("");
    };
    app_.add_flag_callback(described.flags, on_switch, described.help)->group(heading_);
    return;
  }
  Spec spec{described.flags, described.value_name, described.help, required};
  spec.is_repeatable = described.is_repeatable;
  if (described.values.names != nullptr) spec.choices = described.values.names();
  words(
      spec,
      [=, given = given_](const std::string& word) {
        given->add(described, word);
        given->on_repeat(described, [receive, word] { receive(word); });
        if (const double share = parse_number(word).value_or(0);
            described.flag() == option::lose.flag() && share > 0 && share < 1)
          throw InputError(option::lost_share_hint(share));
        receive(word);
        if (const auto number = parse_number(word)) described.require_fit(*number);
      },
      count);
}

void Given::add(const Option& option, const std::optional<std::string>& word) {
  for (auto& [earlier, words] : entries_) {
    if (earlier.flag() == option.flag()) return words.push_back(word.value_or(""));
    if (!word && std::string_view(earlier.field) == option.field)
      throw InputError(earlier() + " and " + option() + " contradict each other");
  }
  entries_.emplace_back(option, word ? std::vector{*word} : std::vector<std::string>());
}

void Given::repeat(const Option& option) const {
  for (const auto& [flag, set] : setters_) {
    if (flag == option.flag()) set();
  }
}

const Given::Entry* Given::find(const Option& option) const {
  const auto found =
      std::ranges::find(entries_, option.flag(), [](const Entry& each) { return each.first.flag(); });
  return found == entries_.end() ? nullptr : &*found;
}

std::span<const std::string> Given::words(const Option& option) const {
  const Entry* const entry = find(option);
  return entry != nullptr ? entry->second : std::span<const std::string>();
}

std::string Given::as_typed(const Option& option) const {
  std::string typed = has(option) && !option.is_repeatable ? " " + option.flag() : "";
  for (const std::string& word : words(option))
    typed += (option.is_repeatable ? " " + option.flag() : "") + " " + shell_word(word);
  return typed;
}

std::vector<Arguments::Spec> options_of(const CommandEntry& entry) {
  CLI::App unused;
  Arguments arguments(unused);
  entry.command->declare(arguments);
  return arguments.declared();
}

int dispatch(const char* program, const std::vector<CommandEntry>& commands, int count,
             const char* const* typed) {
  occupy_closed_streams();
  const std::vector<std::string> words = words_after_program(count, typed);
  CLI::App app("Approximate consensus on networks whose links can lie.", program);
  app.set_version_flag("--version", "iabc " IABC_VERSION);
  app.require_subcommand(0, 1);
  // Declaring every command's options would take longer than many a check.
  for (const CommandEntry& entry : commands) app.add_subcommand(entry.name, entry.summary);
  app.footer(
      "`" + app.get_name() +
      " help COMMAND` has its options and an example.\nExit codes: 0 yes, 1 no, 2 bad input or usage, 3 "
      "undecided within the limit.");
  try {
    return parse_and_run(app, command_among(words, commands), words);
  } catch (const InputError& error) {
    complain(error.message(Spelling::flags));
  } catch (const std::bad_alloc&) {
    complain("out of memory");
  } catch (const std::exception& error) {
    complain(std::string("internal error, so there is no answer: ") + error.what());
    return undecided;
  }
  return bad_input;
}

}  // namespace iabc::cli
