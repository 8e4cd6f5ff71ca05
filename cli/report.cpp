#include <cmath>
#include <filesystem>

#include "commands.hpp"
#include "condition/requirements.hpp"
#include "iabc/error.hpp"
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
    if (run_.leaders().empty()) {
      const report::FaultFindings found = investigate(network);
      // With no fault to tolerate, the run shows what one would do.
      run_.default_faults(std::max(found.tolerance.tolerates.value_or(0), 1U));
      run_.default_dead_nodes(found.witness.lost_nodes);
      write_page(network, found);
      return found.check ? show(network, *found.check) : show(network, found.tolerance);
    }
    if (run_.lose() > 0)
      throw InputError("--leaders and --lose cannot be combined; to see a death in the run, use --kill");
    const Network& counted = links_that_count(network, run_.model());
    const report::LeaderFindings found = follow_leaders(counted);
    run_.default_faults((std::max(found.most.r, 3U) - 1) / 2);
    write_page(counted, found);
    return found.check ? show(counted, *found.check) : show(counted, found.most);
  }

  void write_page(const Network& network, decltype(report::Findings::found) found) {
    const std::string title = network_.path() == "-"
                                  ? "Standard input"
                                  : std::filesystem::path(network_.path()).filename().string();
    write_file(path_, report::page(network, {title, std::move(found), run_.prepare(network)}));
    run_.commit();
  }

  template <class Result>
  int show(const Network& network, const Result& result) const {
    const std::string text = present::text(network, result);
    if (path_ != "-")
      print(run_.json() ? present::json(network, result)
                        : answer_text(network, text.substr(0, text.find('\n') + 1),
                                      "open " + shell_word(path_) + " in a browser."));
    return exit_code(result);
  }

  report::LeaderFindings follow_leaders(const Network& network) const {
    const std::vector<NodeId> leaders = run_.leaders().in(network);
    report::LeaderFindings found{{}, leader_robustness(network, leaders)};
    if (const auto faults = run_.faults())
      found.check = check_leader_robustness(network, leaders, 2 * std::min(*faults, 1U << 30U) + 1);
    return found;
  }

  report::FaultFindings investigate(const Network& network) const {
    const Deadline deadline(run_.search().time_limit_seconds);
    const auto search = [&](double most_seconds) {
      SearchOptions options = interactive(run_.search());
      const double share = std::min(deadline.remaining_seconds() / 2, most_seconds);
      options.time_limit_seconds = std::isfinite(share) ? share : 0;
      return options;
    };
    const Model model = run_.model();
    const std::uint32_t lose = run_.lose();
    report::FaultFindings found;
    if (const auto faults = run_.faults())
      found.check = check_with_losses(network, *faults, lose, model, search(HUGE_VAL));
    found.tolerance = tolerance_with_losses(network, lose, model, search(found.check ? 5 : HUGE_VAL));
    const std::optional<Witness> asked = found.check ? found.check->witness : std::nullopt;
    found.witness = asked.value_or(found.tolerance.witness);
    // Proving the links optimal could take all the time there is, and a picture does not need that.
    HardenOptions quick{model, std::nullopt, std::nullopt, search(3), lose};
    quick.refine = false;
    found.cure = harden(network, asked ? run_.faults().value_or(0) : found.tolerance.witness_faults(), quick);
    if (network_.links_by_distance(network))
      found.radius = least_radius_with_losses(network, found.cure.faults, lose, model, search(3));
    return found;
  }

  NetworkArgument network_;
  RunArguments run_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> report_command() { return std::make_unique<Report>(); }

}  // namespace iabc::cli
