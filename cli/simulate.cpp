#include "commands.hpp"
#include "iabc/figures.hpp"
#include "iabc/text.hpp"
#include "query.hpp"
#include "run_arguments.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Simulate : public Command {
 public:
  explicit Simulate(Backend& backend) : backend_(backend) {}

 private:
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    run_.declare(arguments, RunArguments::Purpose::experiment);
    arguments.option({"--plot", "FILE", "Plot the values and the spread as SVG, beside plain averaging"},
                     plot_path_);
    arguments.option(option::trials, trials_);
    network_.declare_options(arguments);
  }

  int run(const Given& /*given*/) override {
    run_.claim_files(network_, plot_path_, FileKind::svg);
    const std::optional<Snapshots> snapshots =
        network_.moves() ? std::optional(network_.load_snapshots()) : std::nullopt;
    const Network network = snapshots ? snapshots->merged() : network_.load().network;
    RunOptions options = run_.prepare(network, snapshots ? &*snapshots : nullptr);
    if (trials_) {
      options.on_trials = [all = counted(*trials_, "trial")](std::uint64_t finished) {
        show_progress(grouped_digits(finished) + " of " + all);
      };
      return run_.report_trials(network, options, backend_.trials(network, options, run_.script(), *trials_),
                                *trials_, [&] { return run_once(network, options); });
    }
    const RunResult result = run_once(network, options);
    run_.commit();
    return run_.report(network, network_, options, result);
  }

  RunResult run_once(const Network& network, const RunOptions& options) const {
    if (plot_path_.empty()) return simulate(network, options);
    PlottedRun plotted = plot_run(network, options);
    write_file(plot_path_, plotted.svg);
    return std::move(plotted.result);
  }

  Backend& backend_;
  NetworkArgument network_;
  RunArguments run_;
  std::string plot_path_;
  std::optional<std::uint64_t> trials_;
};

}  // namespace

std::unique_ptr<Command> simulate_command(Backend& backend) { return std::make_unique<Simulate>(backend); }

}  // namespace iabc::cli
