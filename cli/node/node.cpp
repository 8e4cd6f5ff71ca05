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
    arguments.words({"--input", "VALUE", "This node's value; a vector has commas, as in 1.5,-2"},
                    [this](const std::string& word) {
                      options_.input = parse_coordinates(word);
                      if (options_.input.empty())
                        options_.input = {parse_real_argument(word)};  // For its message.
                    });
    arguments.option({"--input-file", "FILE",
                      "Start each period from the last complete line of FILE; - is standard input"},
                     options_.input_path);
    arguments.option(
        {"--max-age", "SECONDS", "Do not use an older reading (default: use it, and call it stale)"},
        options_.node.max_age_seconds);
    arguments.option({"--periods", "N", "Stop after N results (default: never)"}, options_.periods);
    arguments.words({"--start", "TIME",
                     "When round 1 begins, the same for every node: an ISO time or seconds since 1970 "
                     "(default: the file's)"},
                    [this](const std::string& word) { start_.emplace(word); });
    arguments.option({"--epsilon", "E", "Settled is a local spread below E (default: the file's)"},
                     options_.node.epsilon);
    arguments.option({"--listen", "ADDRESS", "Listen here instead, for example behind address translation"},
                     options_.listen);
    arguments.option({"--log", "FILE", "Append a line of JSON for each round; - is standard output"},
                     options_.log_path);
    arguments.flag("--no-status", "Open no socket for `iabc status`", no_status_);
    arguments.flag("--quiet", "Print no notes, unless the log fails", options_.quiet);
    declare_json(arguments, options_.json);
  }

  int run() override {
    protect_files({path_, options_.input_path}, {options_.log_path});
    if (start_) options_.node.start_us = start_->time_us();
    if (const std::uint64_t start = options_.node.start_us.value_or(0);
        !options_.quiet && start_ && start_->is_relative())
      note(fmt::format("the other nodes need exactly this start: --start {}.{:06}", start / 1'000'000,
                       start % 1'000'000));
    options_.offers_status = !no_status_;
    options_.output_descriptor = STDOUT_FILENO;
    options_.notes_descriptor = STDERR_FILENO;
    options_.stops_at_signals = true;
    const ServeResult result = serve(path_, options_);
    return !result.interrupted && result.last && result.last->settled == false ? no : yes;
  }

  std::string path_;
  ServeOptions options_;
  std::optional<StartTime> start_;
  bool no_status_ = false;
};

}  // namespace

CommandEntry node_command() {
  return {"node", "Run one real node on UDP", "node site/A1.json --input 2.5",
          std::make_unique<NodeCommand>()};
}

}  // namespace iabc::cli
