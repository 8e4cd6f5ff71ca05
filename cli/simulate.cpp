#include "commands.hpp"
#include "iabc/error.hpp"
#include "present/answers.hpp"
#include "run_arguments.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Simulate : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    run_.declare(arguments);
    arguments.option(
        {"--trials", "N", "Make N runs with consecutive seeds; --trace and --record then show the worst"},
        trials_);
    network_.declare_options(arguments);
  }

  int run() override {
    if (trials_ == 0) throw InputError("--trials must be at least 1");
    const Network network = network_.load().network;
    RunOptions options = run_.prepare(network, network_);
    if (trials_) return run_many(network, options, *trials_);
    const RunResult result = simulate(network, options);
    run_.commit();
    return run_.report(network, network_, options, result);
  }

  int run_many(const Network& network, RunOptions& options, std::uint64_t count) {
    const present::TrialSummary summary(run_trials(network, options, count));
    if (summary.count < count) note("interrupted; these are the trials that finished");
    if (summary.count == 0) return undecided;
    options.seed = summary.worst.seed;
    options.cancel = nullptr;
    const RunResult worst = simulate(network, options);
    run_.commit();
    run_.warn_of_excess(worst);
    print(run_.json() ? present::json(network, options, worst, summary) : present::text(summary));
    return summary.worst.agreed && summary.worst.valid ? (summary.count < count ? undecided : yes) : no;
  }

  NetworkArgument network_;
  RunArguments run_;
  std::optional<std::uint64_t> trials_;
};

}  // namespace

std::unique_ptr<Command> simulate_command() { return std::make_unique<Simulate>(); }

}  // namespace iabc::cli
