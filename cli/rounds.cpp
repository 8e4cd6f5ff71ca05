#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/answers.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Rounds : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    declare_rounds_question(arguments, question_, search_);
    arguments.option({"--record", "FILE", "Save the slowest run's faults, for simulate --script"},
                     script_path_);
    arguments.option({"--record-inputs", "FILE", "Save its inputs, for simulate --inputs"}, inputs_path_);
    declare_overwrite(arguments);
    arguments.option(option::json, json_);
    network_.declare_options(arguments);
  }

  int run(const Given& given) override {
    if (given.has(option::time_limit)) question_.use_all_time();
    protect_files({network_.path()}, {script_path_, inputs_path_});
    for (const std::string& path : {script_path_, inputs_path_}) claim_output(path, FileKind::csv);
    const Network network = network_.load().network;
    name_nodes(option::trusted, given, network, question_.trusted);
    const RoundsResult result = rounds_needed(network, question_, interactive(search_));
    const int code = exit_code(result.check.verdict);
    if (code == yes) {
      record_slowest(network, result, script_path_, inputs_path_);
    } else if (!script_path_.empty() || !inputs_path_.empty()) {
      note("nothing was recorded, since the network is not proved to tolerate the faults");
    }
    print(json_
              ? present::json(network, question_, result)
              : answer_text(network, present::text(network, question_, result), next_step(network, result)));
    return code;
  }

  std::string next_step(const Network& network, const RoundsResult& result) const {
    const std::string faults = fmt::format("{} -f {}", network_.as_typed(), question_.faults);
    const std::string question = faults + as_typed(threat_of(question_), network);
    if (result.check.verdict != Verdict::holds)
      return result.check.verdict == Verdict::fails ? "iabc harden " + question : more_time;
    if (!script_path_.empty() && !inputs_path_.empty()) {
      std::string faulty = result.slowest.faulty_nodes.empty() ? "" : " --faulty-nodes";
      for (const NodeId node : result.slowest.faulty_nodes) faulty += " " + shell_word(network.name(node));
      for (const Death death : result.slowest.deaths)
        faulty += " --kill " + shell_word(network.name(death.node));
      return fmt::format("iabc simulate {} --epsilon {} --rounds {} --script {} --inputs {}{}",
                         faults + as_typed(threat_of(question_).losing(0), network), question_.epsilon,
                         result.slowest.max_rounds, shell_word(script_path_), shell_word(inputs_path_),
                         faulty);
    }
    const std::string range = fmt::format("--range {} {}", question_.low, question_.high);
    if (result.epsilon_too_fine && result.least_epsilon)
      return fmt::format("iabc rounds {} --epsilon {} {}", question, *result.least_epsilon, range);
    if (question_.lag > 0 || !question_.trusted.empty())
      return fmt::format("iabc simulate {}{} --epsilon {}", faults,
                         as_typed(threat_of(question_).losing(0), network), question_.epsilon);
    return fmt::format(
        "iabc deploy {} --epsilon {} {}{} -o DIR", question, question_.epsilon, range,
        question_.slot_ms == RoundsQuestion().slot_ms ? "" : fmt::format(" --slot {}", question_.slot_ms));
  }

  NetworkArgument network_;
  RoundsQuestion question_;
  SearchOptions search_;
  std::string script_path_;
  std::string inputs_path_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> rounds_command() { return std::make_unique<Rounds>(); }

}  // namespace iabc::cli
