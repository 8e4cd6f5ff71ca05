#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Verify : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option(
        {"ANSWER", "FILE", "What `check --json` or `robustness --json` printed, or a certificate", true},
        answer_path_);
    arguments.option(option::faults.with_help("Verify for this many faults (default: the answer's)"),
                     options_.faults);
    arguments.option(option::r.with_help("Verify for this robustness (default: the answer's)"), options_.r);
    arguments.option(option::s.with_help("Verify for this s"), options_.s);
    arguments.group<option::Threats>(
        options_, {option::model.with_help("Verify for this model (default: the answer's, or link)"),
                   option::lose.with_help("Verify for this many dead nodes (default: the answer's)"),
                   option::miss.with_help("Verify for this many missed messages (default: the answer's)"),
                   option::lag.with_help("Verify for this lag (default: the answer's)"),
                   option::trusted.with_help("Verify for these trusted nodes (default: the answer's)")});
    arguments.group<option::Repeating>(
        repetition_,
        {option::memory.with_help("With --time: verify for this memory (default: the answer's)"),
         option::rule.with_help("With --time: verify for trimmed or wmsr (default: the answer's)")});
    arguments.option(option::json, json_);
    network_.declare_options(arguments);
  }

  int run(const Given& given) override {
    const std::optional<Snapshots> snapshots =
        network_.moves() ? std::optional(network_.load_snapshots()) : std::nullopt;
    if (!snapshots && (repetition_.memory || repetition_.rule))
      throw InputError(
          "--memory and --rule are for an answer of --repeating, which needs --time and no --at");
    const Network network = snapshots ? snapshots->nodes().network : network_.load().network;
    name_nodes(option::trusted, given, network, options_.trusted);
    const Verification result = snapshots ? verify_file(*snapshots, answer_path_, options_, repetition_)
                                          : verify_file(network, answer_path_, options_);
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
  Repetition repetition_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace iabc::cli
