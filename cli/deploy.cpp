#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "condition/requirements.hpp"
#include "present/answers.hpp"
#include "runtime/deployment.hpp"
#include "runtime/hosts.hpp"
#include "support/words.hpp"
#include "terminal.hpp"
#include "time_argument.hpp"

namespace iabc::cli {
namespace {

/// For a forced deployment, where `rounds` has no advice.
constexpr std::uint32_t fallback_rounds = 100;
/// Unless the user gives a time limit.
constexpr double seconds_for_losses = 5;

class Deploy : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    declare_rounds_question(arguments, question_);
    arguments.option({"-o,--output", "DIR", "A new folder for the nodes' configurations", true}, folder_);
    arguments.option({"--rounds", "T", "The number of rounds (default: what `iabc rounds` suggests)"},
                     rounds_);
    arguments.option({"--every", "SECONDS", "Agree afresh in every period of this length, for ever"},
                     every_seconds_);
    arguments.option(
        {"--dimensions", "D", "Agree on vectors of D coordinates, up to 128, each within --range"},
        dimensions_);
    arguments.words(
        {"--start", "TIME",
         "When round 1 begins: an ISO time, seconds since 1970, or +SECONDS from now (default +10)"},
        [this](const std::string& word) { start_ = TimeArgument(word); });
    arguments.option({"--hosts", "FILE", "A table of name and address (default: all on loopback)"},
                     hosts_path_);
    arguments.option(
        {"--base-port", "PORT", "A node with no port of its own gets this plus its number (default 17400)"},
        base_port_);
    arguments.flag("--no-keys", "Do not authenticate packets, as in the paper", no_keys_);
    arguments.flag("--force", "Deploy even if the network is not proved to tolerate the faults", force_);
    declare_json(arguments, json_);
    declare_search(arguments, search_, question_, [this] { has_time_limit_ = true; });
    network_.declare_options(arguments);
  }

  int run() override {
    question_.validate();
    if (rounds_ == 0) throw InputError("--rounds must be at least 1");
    if (every_seconds_ && !(*every_seconds_ >= 1e-4)) throw InputError("--every must be at least 0.0001 s");
    runtime::validate_dimensions(dimensions_);
    runtime::require_unused_folder(folder_);
    const LoadedNetwork loaded = network_.load();
    const Network& network = loaded.network;
    runtime::DeploymentPlan plan{question_.faults,
                                 default_rule_on(network, question_.model, question_.faults),
                                 {start_.time_us(), to_microseconds(question_.slot_ms / 1000), 0},
                                 !no_keys_,
                                 runtime::assign_addresses(network, hosts_path_, base_port_),
                                 question_.epsilon,
                                 {{question_.low, question_.high}},
                                 dimensions_};
    plan.timetable.validate();
    question_.good_enough = rounds_.value_or(0);
    const RoundsResult advice = rounds_needed(network, question_, interactive(search_));
    if (was_interrupted()) return undecided;
    if (advice.check.verdict != Verdict::holds && !force_) {
      if (json_) {
        print(present::json(network, advice.check));
      } else {
        print(answer_text(network, present::text(network, advice.check),
                          fmt::format("nothing was written. Run iabc harden {} -f {}{}, or add --force.",
                                      network_.as_typed(), question_.faults,
                                      model_as_typed(question_.model, question_.lose))));
      }
      return exit_code(advice.check.verdict);
    }

    const auto losses =
        advice.check.verdict == Verdict::holds ? std::optional(risky_losses(network)) : std::nullopt;
    if (was_interrupted()) return undecided;
    fill_in(plan.timetable, advice);
    const present::Deployment done{
        folder_,
        runtime::write_deployment(runtime::configure(links_that_count(network, question_.model), plan),
                                  folder_),
        plan.timetable.rounds,
        plan.timetable.start_us,
        plan.timetable.slot_us,
        plan.keyed,
        advice,
        plan.timetable.check_round,
        plan.timetable.every_us,
        dimensions_,
        losses};
    if (json_) {
      print(present::json(network, question_, done));
    } else {
      print(
          answer_text(network, present::text(network, question_, done),
                      fmt::format("give each node its own file and run, for example, iabc node {} {}",
                                  shell_word(folder_ + "/" + done.files[0]),
                                  every_seconds_ ? "--input-file FILE"
                                                 : (dimensions_ > 1 ? "--input X,Y,..." : "--input VALUE"))));
    }
    return yes;
  }

  SingleLosses risky_losses(const Network& network) const {
    SearchOptions search = interactive(search_);
    if (!has_time_limit_) search.time_limit_seconds = seconds_for_losses;
    if (question_.lose > 0) return {{}, {}, search.time_limit_seconds};
    return single_losses(network, question_.faults, question_.model, search);
  }

  void fill_in(runtime::Timetable& timetable, const RoundsResult& advice) const {
    const std::uint64_t suggested =
        advice.check.verdict == Verdict::holds ? advice.suggested : fallback_rounds;
    timetable.rounds = rounds_.value_or(std::max<std::uint64_t>(suggested, 1));
    // A count that only just suffices leaves the last round's values too far apart to settle.
    timetable.check_round = !rounds_;
    timetable.every_us = to_microseconds(every_seconds_.value_or(0));
    timetable.start_us = start_.time_us();
    try {
      timetable.validate();
    } catch (const InputError& error) {
      if (rounds_ || !advice.proved || advice.estimate() * timetable.slot_us > timetable.every_us) throw;
      throw InputError(
          fmt::format("{}. Or give up the guarantee: --rounds {} is twice the worst seen, and fits",
                      error.what(), advice.estimate()));
    }
  }

  NetworkArgument network_;
  RoundsQuestion question_;
  SearchOptions search_;
  std::string folder_;
  std::string hosts_path_;
  TimeArgument start_{"+10"};
  std::optional<double> every_seconds_;
  std::optional<std::uint32_t> rounds_;
  std::uint32_t dimensions_ = 1;
  std::uint32_t base_port_ = 17400;
  bool has_time_limit_ = false;
  bool no_keys_ = false;
  bool force_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> deploy_command() { return std::make_unique<Deploy>(); }

}  // namespace iabc::cli
