#include "iabc/cluster.hpp"

#include <filesystem>

#include "commands.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "run_arguments.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class ClusterCommand : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    run_.declare(arguments);
    arguments.option(option::trials.with_help("Make N runs, one after another, with consecutive seeds"),
                     trials_);
    arguments.heading("The cluster");
    arguments.group<option::Clustering>(options_);
    network_.declare_options(arguments);
  }

  int run(const Given& /*given*/) override {
    if (trials_ && run_.has_log())
      throw InputError(
          "a real run cannot be repeated exactly, so --trace and --record need a single run, without "
          "--trials");
    run_.claim_files(network_);
    const Network network = network_.load().network;
    RunOptions options = run_.prepare(network);
    options_.program = std::filesystem::read_symlink("/proc/self/exe");
    options_.on_progress = show_progress;
    if (trials_) return run_many(network, options, *trials_);
    const ClusterResult result = run_cluster(network, options, options_);
    run_.commit();
    if (!run_.json())
      return run_.report(network, network_, options, result.run, present::cluster_details(network, result));
    print(present::json(network, options, result));
    return result.run.reached_goal() && result.run.valid() ? yes : no;
  }

  int run_many(const Network& network, RunOptions& options, std::uint64_t count) {
    std::vector<Trial> trials;
    std::vector<RunResult> results;
    const std::uint64_t first_seed = options.seed;
    for (; trials.size() < count; ++options.seed) {
      const RunResult& result = results.emplace_back(run_cluster(network, options, options_).run);
      if (result.interrupted) break;
      trials.push_back({options.seed, result.rounds, result.reached_goal(), result.valid(), result.spread});
    }
    return run_.report_trials(network, options, trials, count,
                              [&] { return results[options.seed - first_seed]; });
  }

  NetworkArgument network_;
  RunArguments run_;
  ClusterOptions options_;
  std::optional<std::uint64_t> trials_;
};

}  // namespace

std::unique_ptr<Command> cluster_command() { return std::make_unique<ClusterCommand>(); }

}  // namespace iabc::cli
