#include "arguments.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <span>

#include "iabc/error.hpp"
#include "support/words.hpp"
#include "terminal.hpp"

namespace iabc::cli {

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

void Arguments::flag(const char* names, const char* help, bool& target) {
  app_.add_flag(names, target, help)->group(heading_);
}

void Arguments::words(const Spec& spec, const Receiver& receive, int count) {
  const auto on_words = [receive, names = std::string(spec.names)](const CLI::results_t& words) {
    try {
      for (const std::string& word : words) receive(word);
    } catch (const InputError& error) {
      throw InputError(names.substr(names.rfind(',') + 1) + ": " + error.what());
    }
    return true;
  };
  CLI::Option* const option = app_.add_option(spec.names, on_words, spec.help);
  option->type_name(spec.value_name)->required(spec.required)->group(heading_);
  if (count < 0) {
    option->expected(1, -1)->allow_extra_args();
  } else {
    option->type_size(count)->expected(1);
  }
}

int dispatch(const std::vector<CommandEntry>& commands, int count, const char* const* words) {
  CLI::App app("Approximate consensus on networks whose links can lie.", "iabc");
  app.footer("Exit codes: 0 yes, 1 no, 2 bad input or usage, 3 undecided within the limit.");
  app.set_version_flag("--version", "iabc " IABC_VERSION);
  app.require_subcommand(0, 1);
  for (const CommandEntry& entry : commands) {
    Arguments arguments(*app.add_subcommand(entry.name, entry.summary));
    // Declaring every command's options would take longer than many a check.
    if (std::ranges::any_of(std::span(words, count),
                            [&](std::string_view word) { return word == entry.name; }))
      entry.command->declare(arguments);
  }
  try {
    app.parse(count, words);
    for (const CommandEntry& entry : commands) {
      if (!app.got_subcommand(entry.name)) continue;
      const int code = entry.command->run();
      flush_output();
      return code;
    }
    std::fputs(app.help().c_str(), stderr);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    complain(printable(error.what()) + "\nTry `iabc " + (chosen.empty() ? "" : chosen[0]->get_name() + " ") +
             "--help`.");
  } catch (const InputError& error) {
    complain(error.what());
  } catch (const std::bad_alloc&) {
    complain("out of memory");
  } catch (const std::exception& error) {
    complain(std::string("internal error, so there is no answer: ") + error.what());
    return undecided;
  }
  return bad_input;
}

}  // namespace iabc::cli
