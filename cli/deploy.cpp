#include "iabc/deploy.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Deploy : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    declare_rounds_question(arguments, options_.question, options_.search, true);
    arguments.option({"-o,--output", "DIR", "A new folder for the nodes' configurations", true}, folder_);
    arguments.group<option::Deploying>(options_);
    arguments.option(option::revoke, options_.update.revoke);
    arguments.option(option::json, json_);
    network_.declare_options(arguments);
  }

  /// What was typed replaces the old deployment's options.
  void start_from_old_folder(const Given& given) {
    const SearchOptions search = options_.search;
    options_ = options_to_update(options_.update.from);
    options_.search = search;
    const auto repeat = [&](const Option& option, auto&& /*field*/) { given.repeat(option); };
    option::Threats::each(options_.question, repeat);
    option::Counting::each(options_.question, repeat);
    option::Deploying::each(options_, repeat);
    given.repeat(option::faults);
    given.repeat(option::revoke);
    if (given.has(option::model)) options_.update.lacks_model = false;
  }

  int run(const Given& given) override {
    if (!options_.update.from.empty()) start_from_old_folder(given);
    if (options_.update.from.empty() && !given.has(option::faults))
      throw InputError("--faults is required, unless --update names a deployment that has it");
    const Network network = network_.load().network;
    name_nodes(option::trusted, given, network, options_.question.trusted);
    options_.search = interactive(options_.search);
    if (given.has(option::time_limit)) options_.use_all_time();
    if (given.has(option::lag)) options_.least_lag = 0;
    const Deployment done = deploy(network, folder_, options_);
    if (done.files.empty() && was_interrupted()) return undecided;
    print(json_ ? present::json(network, done)
                : answer_text(network, present::text(network, done), next_step(network, done)));
    if (done.is_unplanned) return undecided;
    return done.files.empty() ? exit_code(done.advice.check) : yes;
  }

  std::string next_step(const Network& network, const Deployment& done) const {
    const Threat threat = threat_of(done.advice.check);
    if (done.is_unplanned)
      return "nothing was written. Raise --time-limit or --epsilon, add links, or give --rounds and "
             "--check-slots.";
    if (done.files.empty())
      return fmt::format("nothing was written. Run iabc harden {} -f {}{}{}.", network_.as_typed(),
                         threat.faults(), as_typed(threat, network),
                         options_.confirm ? "" : ", or add --force");
    if (done.rollout && done.rollout->changed.empty()) return "";
    if (!done.headers.empty())
      return fmt::format(
          "build each {}device's firmware with its own header, such as {}, or run iabc node on its JSON "
          "file.",
          done.rollout ? "such " : "",
          shell_word(folder_ + "/" + done.headers[done.rollout ? done.rollout->changed[0] : 0]));
    if (done.rollout)
      return "replace those devices' files. A node with --reload takes its own up between two periods.";
    return fmt::format("give each node its own file and run, for example, iabc node {} {}",
                       shell_word(folder_ + "/" + done.files[0]),
                       done.every_us > 0 ? "--input-file FILE"
                                         : (done.dimensions > 1 ? "--input X,Y,..." : "--input VALUE"));
  }

  NetworkArgument network_;
  DeployOptions options_;
  std::string folder_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> deploy_command() { return std::make_unique<Deploy>(); }

}  // namespace iabc::cli
