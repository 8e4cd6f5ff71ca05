#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "present/answers.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Rounds : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    declare_rounds_question(arguments, question_);
    declare_json(arguments, json_);
    declare_search(arguments, search_);
    network_.declare_options(arguments);
  }

  int run() override {
    const LoadedNetwork loaded = network_.load();
    const RoundsResult result = rounds_needed(loaded.network, question_, interactive(search_));
    const int code = exit_code(result.check.verdict);
    const std::string question = fmt::format("{} -f {}", network_.as_typed(), question_.faults);
    if (json_) {
      print(present::json(loaded.network, question_, result));
    } else {
      print(answer_text(loaded.network, present::text(loaded.network, question_, result),
                        code == yes ? fmt::format("iabc deploy {} --epsilon {} --range {} {} -o DIR",
                                                  question, question_.epsilon, question_.low, question_.high)
                                    : (code == no ? "iabc harden " + question : more_time)));
    }
    return code;
  }

  NetworkArgument network_;
  RoundsQuestion question_;
  SearchOptions search_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> rounds_command() { return std::make_unique<Rounds>(); }

}  // namespace iabc::cli
