#include <cmath>
#include <filesystem>

#include "commands.hpp"
#include "present/answers.hpp"
#include "report/page.hpp"
#include "run_arguments.hpp"
#include "support/deadline.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Report : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option({"-o,--output", "FILE", "The page to write", true}, path_);
    run_.declare(arguments, RunArguments::Purpose::report);
    network_.declare_options(arguments);
  }

  int run() override {
    protect_files({network_.path()}, {path_});
    OutputFile::probe(path_);
    const LoadedNetwork loaded = network_.load();
    const Network& network = loaded.network;
    report::Findings findings;
    findings.title = network_.path() == "-" ? "Standard input"
                                            : std::filesystem::path(network_.path()).filename().string();
    investigate(network, network_.links_by_distance(network), findings);
    // With no fault to tolerate, the run shows what one would do.
    run_.default_faults(std::max(findings.tolerance.tolerates.value_or(0), 1U));
    findings.run_options = run_.prepare(network, network_, path_);
    write_file(path_, report::page(network, findings));
    run_.commit();

    const auto show = [&](const auto& result) {
      const std::string text = present::text(network, result);
      if (path_ != "-")
        print(run_.json() ? present::json(network, result)
                          : answer_text(network, text.substr(0, text.find('\n') + 1),
                                        "open " + shell_word(path_) + " in a browser."));
      return exit_code(result);
    };
    return findings.check ? show(*findings.check) : show(findings.tolerance);
  }

  void investigate(const Network& network, bool is_radio, report::Findings& findings) const {
    const Deadline deadline(run_.search().time_limit_seconds);
    const auto search = [&](double most_seconds) {
      SearchOptions options = interactive(run_.search());
      const double share = std::min(deadline.remaining_seconds() / 2, most_seconds);
      options.time_limit_seconds = std::isfinite(share) ? share : 0;
      return options;
    };
    if (const auto faults = run_.faults())
      findings.check = check(network, *faults, run_.model(), search(HUGE_VAL));
    findings.tolerance = tolerance(network, run_.model(), search(findings.check ? 5 : HUGE_VAL));
    const std::optional<Witness> asked = findings.check ? findings.check->witness : std::nullopt;
    findings.witness = asked.value_or(findings.tolerance.witness);
    // Proving the links optimal could take all the time there is, and a picture does not need that.
    findings.cure = harden(network, asked ? run_.faults().value_or(0) : findings.tolerance.witness_faults(),
                           {run_.model(), std::nullopt, std::nullopt, search(3)});
    if (is_radio) findings.radius = least_radius(network, findings.cure.faults, run_.model(), search(3));
  }

  NetworkArgument network_;
  RunArguments run_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> report_command() { return std::make_unique<Report>(); }

}  // namespace iabc::cli
