// Scripts for the shells, made from the options that the commands declare.
#include <fmt/format.h>

#include "commands.hpp"
#include "iabc/error.hpp"
#include "iabc/text.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

using Spec = Arguments::Spec;

bool takes_path(const Spec& spec) {
  return spec.value_name == std::string_view("FILE") || spec.value_name == std::string_view("DIR");
}

std::string bash_script(const std::vector<CommandEntry>& commands) {
  std::string names = "help";
  std::string values;
  std::string options;
  for (const CommandEntry& entry : commands) {
    names += fmt::format(" {}", entry.name);
    options += fmt::format("      {}) offers='--help", entry.name);
    for (const Spec& spec : options_of(entry)) {
      for (const std::string& name : spec.each_name()) {
        if (!spec.is_positional()) options += " " + name;
        if (spec.value_name != nullptr && !takes_path(spec))
          values += fmt::format("    '{} {}') offers='{}' ;;\n", entry.name,
                                spec.is_positional() ? entry.name : name, fmt::join(spec.choices, " "));
      }
    }
    options += "' ;;\n";
  }
  return fmt::format(R"(_iabc() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} command=${{COMP_WORDS[1]}} offers='--help --version'
  if [[ $word == -* ]]; then
    case $command in
{0}    esac
  elif ((COMP_CWORD == 1)) || [[ $command == help ]]; then
    offers='{1}'
  else
    case "$command ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{2}    *) compopt -o default 2>/dev/null; offers= ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
}}
complete -F _iabc iabc iabc-mpi
)",
                     options, names, values);
}

std::string zsh_words(const Spec& spec) {
  const std::string action =
      spec.value_name == nullptr
          ? ""
          : fmt::format(
                ":{}:{}", spec.value_name,
                takes_path(spec)
                    ? "_files"
                    : (spec.choices.empty() ? " " : fmt::format("({})", fmt::join(spec.choices, " "))));
  if (spec.is_positional()) return takes_path(spec) ? "" : " " + shell_word(action);
  // The choices show when they are due, and brackets would end the description.
  std::string help = spec.help;
  if (help.find("{}") != std::string::npos) help = "One of a few names";
  std::erase_if(help, [](char letter) { return letter == '[' || letter == ']'; });
  std::string words;
  for (const std::string& name : spec.each_name())
    words += " " + shell_word(fmt::format("{}[{}]{}", name, help, action));
  return words;
}

std::string zsh_script(const std::vector<CommandEntry>& commands) {
  std::string summaries;
  std::string cases;
  for (const CommandEntry& entry : commands) {
    summaries += " " + shell_word(fmt::format("{}:{}", entry.name, entry.summary));
    cases += fmt::format("    {}) _arguments --help", entry.name);
    for (const Spec& spec : options_of(entry)) cases += zsh_words(spec);
    cases += " '*:file:_files' ;;\n";
  }
  return fmt::format(R"(_iabc() {{
  local -a summaries=('help:Show the options of a command'{})
  if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
    _describe command summaries
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
{}  esac
}}
compdef _iabc iabc iabc-mpi
)",
                     summaries, cases);
}

class Completion : public Command {
 public:
  explicit Completion(Backend& backend) : backend_(backend) {}

 private:
  void declare(Arguments& arguments) override {
    arguments.option({"SHELL", "NAME", "{}", true, {"bash", "zsh"}}, shell_);
  }

  int run(const Given& /*given*/) override {
    const std::vector<CommandEntry> commands = all_commands(backend_);
    if (shell_ != "bash" && shell_ != "zsh")
      throw InputError("there is completion for bash and zsh, and not for " + quote(shell_));
    print(shell_ == "bash" ? bash_script(commands) : zsh_script(commands));
    return yes;
  }

  Backend& backend_;
  std::string shell_;
};

}  // namespace

std::unique_ptr<Command> completion_command(Backend& backend) {
  return std::make_unique<Completion>(backend);
}

}  // namespace iabc::cli
