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
    arguments.option({"-o,--output", "FILE", "The page to write", true}, path_);
    arguments.option({"--title", "TEXT", "What to call the network (default: its file's name)"},
                     options_.title);
    arguments.words(
        {"--range", "LOW HIGH",
         "The range of inputs to count rounds for (default: that of --inputs, or 0 1)"},
        [this](const std::string& word) { ends_.push_back(parse_real_argument(word)); }, 2);
    run_.declare(arguments, RunArguments::Purpose::report);
    arguments.heading("The cure");
    declare_link_limits(arguments, options_.max_distance, candidates_path_, options_.max_degree);
    network_.declare_options(arguments);
  }

  int run() override {
    protect_files({candidates_path_}, {path_});
    run_.claim_files(network_, path_, FileKind::html);
    const std::optional<Snapshots> snapshots =
        network_.moves() ? std::optional(network_.load_snapshots()) : std::nullopt;
    LoadedNetwork loaded = snapshots ? LoadedNetwork{snapshots->merged(), "", {}, {}, {}} : network_.load();
    const Network& network = loaded.network;
    options_.added = std::move(loaded.added);
    fill_in_options(network);
    const Report report = snapshots ? make_report(*snapshots, options_) : make_report(network, options_);
    write_file(path_, report.html);
    run_.commit();
    if (path_ != "-") {
      const std::string text =
          std::visit([&](const auto& answer) { return present::text(network, answer); }, report.answer);
      print(run_.json() ? report.json
                        : answer_text(network, text.substr(0, text.find('\n') + 1),
                                      "open " + shell_word(path_) + " in a browser."));
    }
    return std::visit([](const auto& answer) { return exit_code(answer); }, report.answer);
  }

  void fill_in_options(const Network& network) {
    if (options_.title.empty() && network_.path() == "-") options_.title = "Standard input";
    if (!ends_.empty()) options_.range = {{ends_.at(0), ends_.at(1)}};
    if (!candidates_path_.empty()) options_.candidates = read_candidates(candidates_path_, network);
    options_.by_radius = network_.has_radius();
    options_.faults = run_.faults();
    options_.attack = run_.attack();
    options_.max_rounds = run_.max_rounds();
    options_.search = interactive(run_.search());
    options_.run = run_.prepare(network);
  }

  NetworkArgument network_;
  RunArguments run_;
  ReportOptions options_;
  std::string path_;
  std::string candidates_path_;
  std::vector<double> ends_;
};

}  // namespace

std::unique_ptr<Command> report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace iabc::cli
