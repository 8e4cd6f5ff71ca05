#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "present/answers.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Robustness : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.flag("--r-only", "Skip the search for s", r_only_);
    declare_json(arguments, json_);
    declare_search(arguments, search_);
    network_.declare_options(arguments);
  }

  int run() override {
    return network_.for_each([&](const LoadedNetwork& loaded) {
      const RobustnessResult result = robustness(
          loaded.network, r_only_ ? RobustnessGoal::r_only : RobustnessGoal::r_and_s, interactive(search_));
      if (json_) {
        print(present::json(loaded.network, result));
      } else {
        print_answer(
            loaded, present::text(loaded.network, result),
            result.exact() ? fmt::format("iabc check {} --model malicious", network_.as_typed()) : more_time);
      }
      return result.exact() ? yes : undecided;
    });
  }

  NetworkArgument network_;
  SearchOptions search_;
  bool r_only_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> robustness_command() { return std::make_unique<Robustness>(); }

}  // namespace iabc::cli
