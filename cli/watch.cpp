#include "iabc/watch.hpp"

#include "commands.hpp"
#include "iabc/options.hpp"
#include "outputs.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class WatchCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.option({"FOLDER", "DIR", "The folder from `iabc deploy`, or a copy without its keys", true},
                     folder_);
    arguments.words(
        {"RESULTS", "FILE", "Files of the nodes' JSON lines (default: standard input)"},
        [this](const std::string& path) { files_.push_back(path); }, -1);
    arguments.group<option::Watching>(options_);
    arguments.option(option::json.with_help("Print a line of JSON for each period"), json_);
  }

  int run(const Given& /*given*/) override {
    protect_files(files_, {options_.page_path, options_.metrics_path});
    options_.on_period = [this](const FleetView& view, const WatchedPeriod& period) {
      print(json_ ? present::json(view, period) : present::text(view, period));
      flush_output();
    };
    options_.on_note = [](const std::string& text) { note(spell(text, Spelling::flags)); };
    options_.cancel = catch_interrupts();
    watch(folder_, files_.empty() ? std::vector<std::string>{"-"} : files_, options_);
    return yes;
  }

  std::string folder_;
  std::vector<std::string> files_;
  WatchOptions options_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> watch_command() { return std::make_unique<WatchCommand>(); }

}  // namespace iabc::cli
