#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/answers.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Verify : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option({"ANSWER", "FILE", "What `check --json` or `robustness --json` printed", true},
                     answer_path_);
    arguments.option(option::faults.with_help("Verify for this many faults (default: the answer's)"),
                     options_.faults);
    arguments.group<option::Threats>(
        options_, {option::model.with_help("Verify for this model (default: the answer's, or link)"),
                   option::lose.with_help("Verify for this many dead nodes (default: the answer's)")});
    arguments.option(option::json, json_);
    network_.declare_options(arguments);
  }

  int run(const Given& /*given*/) override {
    const Network network = network_.load().network;
    const Verification result = verify_file(network, answer_path_, options_);
    print(json_
              ? present::json(network, result)
              : answer_text(
                    network, present::text(network, result),
                    result.flaw ? "if the network has changed, run iabc check " + network_.as_typed() : ""));
    return result.flaw ? no : yes;
  }

  NetworkArgument network_;
  std::string answer_path_;
  VerifyOptions options_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace iabc::cli
