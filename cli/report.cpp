#include "iabc/report.hpp"

#include "commands.hpp"
#include "iabc/answers.hpp"
#include "run_arguments.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class ReportCommand : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option(option::output.with_help("The page to write"), path_, true);
    arguments.group<option::Reporting>(options_);
    run_.declare(arguments, RunArguments::Purpose::report);
    arguments.heading("The cure");
    arguments.group<option::LinkLimits>(options_);
    arguments.option(option::candidates, candidates_path_);
    network_.declare_options(arguments);
  }

  int run(const Given& given) override {
    protect_files({candidates_path_}, {path_});
    run_.claim_files(network_, path_, FileKind::html);
    const std::optional<Snapshots> snapshots =
        network_.moves() ? std::optional(network_.load_snapshots()) : std::nullopt;
    LoadedNetwork loaded = snapshots ? LoadedNetwork{snapshots->merged(), "", {}, {}, {}} : network_.load();
    const Network& network = loaded.network;
    options_.added = std::move(loaded.added);
    fill_in_options(network, given);
    const Report report = snapshots ? make_report(*snapshots, options_) : make_report(network, options_);
    write_file(path_, report.html);
    run_.commit();
    if (path_ != "-") {
      const std::string text = std::visit(
          [&](const auto& answer) {
            return present::text(snapshots ? snapshots->nodes().network : network, answer);
          },
          report.answer);
      print(run_.json() ? report.json
                        : answer_text(network, text.substr(0, text.find('\n') + 1),
                                      "open " + shell_word(path_) + " in a browser."));
    }
    return std::visit([](const auto& answer) { return exit_code(answer); }, report.answer);
  }

  void fill_in_options(const Network& network, const Given& given) {
    if (options_.title.empty() && network_.path() == "-") options_.title = "Standard input";
    if (!candidates_path_.empty()) options_.candidates = read_candidates(candidates_path_, network);
    options_.with_json = run_.json();
    options_.by_radius = network_.has_radius();
    options_.search = interactive(run_.search());
    options_.run = run_.prepare(network);
    if (given.has(option::faults)) options_.faults = options_.run.faults;
    if (given.has(option::adversary)) options_.attack = options_.run.attack;
    if (given.has(option::max_rounds)) options_.max_rounds = options_.run.max_rounds;
  }

  NetworkArgument network_;
  RunArguments run_;
  ReportOptions options_;
  std::string path_;
  std::string candidates_path_;
};

}  // namespace

std::unique_ptr<Command> report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace iabc::cli
