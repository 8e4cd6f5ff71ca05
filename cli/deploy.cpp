#include "iabc/deploy.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/answers.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Deploy : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    declare_rounds_question(arguments, options_.question);
    arguments.option({"-o,--output", "DIR", "A new folder for the nodes' configurations", true}, folder_);
    arguments.option({"--rounds", "T", "The number of rounds (default: what `iabc rounds` suggests)"},
                     options_.rounds);
    arguments.option({"--every", "SECONDS", "Agree afresh in every period of this length, for ever"},
                     options_.every_seconds);
    arguments.option(
        {"--dimensions", "D", "Agree on vectors of D coordinates, up to 128, each within --range"},
        options_.dimensions);
    arguments.words(
        {"--start", "TIME",
         "When round 1 begins: an ISO time, seconds since 1970, or +SECONDS from now (default +10)"},
        [this](const std::string& word) { options_.start = StartTime(word); });
    arguments.option({"--hosts", "FILE", "A table of name and address (default: all on loopback)"},
                     options_.hosts_path);
    arguments.option(
        {"--base-port", "PORT", "A node with no port of its own gets this plus its number (default 17400)"},
        options_.base_port);
    arguments.flag("--no-keys", "Do not authenticate packets, as in the paper", no_keys_);
    arguments.flag("--force", "Deploy even if the network is not proved to tolerate the faults",
                   options_.force);
    declare_json(arguments, json_);
    declare_search(arguments, options_.search, options_.question, [this] { has_time_limit_ = true; });
    network_.declare_options(arguments);
  }

  int run() override {
    const Network network = network_.load().network;
    options_.keyed = !no_keys_;
    options_.search = interactive(options_.search);
    if (has_time_limit_) options_.seconds_for_losses = options_.search.time_limit_seconds;
    const Deployment done = deploy(network, folder_, options_);
    if (done.files.empty() && was_interrupted()) return undecided;
    print(json_ ? present::json(network, done)
                : answer_text(network, present::text(network, done), next_step(done)));
    return done.files.empty() ? exit_code(done.advice.check) : yes;
  }

  std::string next_step(const Deployment& done) const {
    const RoundsQuestion& question = done.question;
    if (done.files.empty())
      return fmt::format("nothing was written. Run iabc harden {} -f {}{}, or add --force.",
                         network_.as_typed(), question.faults, model_as_typed(question.model, question.lose));
    return fmt::format("give each node its own file and run, for example, iabc node {} {}",
                       shell_word(folder_ + "/" + done.files[0]),
                       done.every_us > 0 ? "--input-file FILE"
                                         : (done.dimensions > 1 ? "--input X,Y,..." : "--input VALUE"));
  }

  NetworkArgument network_;
  DeployOptions options_;
  std::string folder_;
  bool has_time_limit_ = false;
  bool no_keys_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> deploy_command() { return std::make_unique<Deploy>(); }

}  // namespace iabc::cli
