#include <fmt/format.h>
#include <unistd.h>

#include "iabc/service.hpp"
#include "iabc/start_time.hpp"
#include "node_commands.hpp"
#include "outputs.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class NodeCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.option({"CONFIG", "FILE", "This node's file from `iabc deploy`", true}, path_);
    arguments.add(option::input, [this](const std::string& word) {
      options_.input = parse_coordinates(word);
      if (options_.input.empty()) options_.input = {parse_real_argument(word)};  // For its message.
    });
    arguments.add(option::start.with_help(
                      "When round 1 begins, the same for every node: an ISO time or seconds since 1970 "
                      "(default: the file's)"),
                  [this](const std::string& word) { start_.emplace(word); });
    arguments.group<option::Serving>(options_);
    arguments.option(option::json, options_.json);
  }

  int run(const Given& /*given*/) override {
    protect_files({path_, options_.input_path}, {options_.log_path, options_.metrics_path});
    if (start_) options_.node.start_us = start_->time_us();
    if (const std::uint64_t start = options_.node.start_us.value_or(0);
        !options_.quiet && start_ && start_->is_relative())
      note(fmt::format("the other nodes need exactly this start: --start {}.{:06}", start / 1'000'000,
                       start % 1'000'000));
    options_.output_descriptor = STDOUT_FILENO;
    options_.notes_descriptor = STDERR_FILENO;
    options_.stops_at_signals = true;
    options_.tells_systemd = true;
    const ServeResult result = serve(path_, options_);
    const bool falls_short =
        result.last && (result.last->settled == false || result.last->confirmed == false);
    return falls_short && !result.interrupted ? no : yes;
  }

  std::string path_;
  ServeOptions options_;
  std::optional<StartTime> start_;
};

}  // namespace

CommandEntry node_command() {
  return {"node", "Run one real node on UDP", "node site/A1.json --input 2.5",
          std::make_unique<NodeCommand>()};
}

}  // namespace iabc::cli
