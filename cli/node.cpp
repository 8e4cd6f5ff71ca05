#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "commands.hpp"
#include "common_options.hpp"
#include "node_console.hpp"
#include "terminal.hpp"
#include "time_argument.hpp"

namespace iabc::cli {
namespace {

class NodeCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.option({"CONFIG", "FILE", "This node's file from `iabc deploy`", true}, path_);
    arguments.words({"--input", "VALUE", "This node's value; a vector has commas, as in 1.5,-2"},
                    [this](const std::string& word) {
                      console_.input = runtime::parse_coordinates(word);
                      if (console_.input.empty())
                        console_.input = {parse_real_argument(word)};  // For its message.
                    });
    arguments.option({"--input-file", "FILE",
                      "Start each period from the last complete line of FILE; - is standard input"},
                     console_.input_path);
    arguments.option(
        {"--max-age", "SECONDS", "Do not use an older reading (default: use it, and call it stale)"},
        options_.max_age_seconds);
    arguments.option({"--periods", "N", "Stop after N results (default: never)"}, console_.periods);
    arguments.words({"--start", "TIME",
                     "When round 1 begins, the same for every node: an ISO time or seconds since 1970 "
                     "(default: the file's)"},
                    [this](const std::string& word) { start_.emplace(word); });
    arguments.option({"--epsilon", "E", "Settled is a local spread below E (default: the file's)"},
                     options_.epsilon);
    arguments.words({"--listen", "ADDRESS", "Listen here instead, for example behind address translation"},
                    [this](const std::string& word) { listen_ = runtime::Address::parse(word); });
    arguments.option({"--log", "FILE", "Append a line of JSON for each round; - is standard output"},
                     console_.log_path);
    arguments.flag("--no-status", "Open no socket for `iabc status`", no_status_);
    arguments.flag("--quiet", "Print no notes", console_.quiet);
    declare_json(arguments, console_.json);
  }

  int run() override {
    if (console_.input.empty() == console_.input_path.empty())
      throw InputError("give either --input or --input-file");
    if (!console_.input.empty() && options_.max_age_seconds)
      throw InputError("--max-age is for --input-file");
    if (path_ == "-" && console_.input_path == "-")
      throw InputError("standard input cannot hold both the configuration and the readings");
    if (console_.periods == 0U) throw InputError("--periods must be at least 1");
    protect_files({path_, console_.input_path}, {console_.log_path});
    if (start_) options_.start_us = start_->time_us();
    runtime::Configuration configuration =
        runtime::with_options(runtime::read_configuration(path_), options_);
    if (!console_.input.empty() && console_.input.size() != configuration.dimensions)
      throw InputError(path_, 0,
                       fmt::format("this node takes {}, and --input has {}",
                                   runtime::expected_numbers(configuration), console_.input.size()));
    if (listen_) configuration.listen = *listen_;
    if (console_.periods > 1U && !configuration.timetable.is_periodic())
      throw InputError(path_, 0,
                       "this is a single run; `iabc deploy --every SECONDS` writes one with periods");

    if (!console_.quiet && configuration.keyed && others_can_read_keys())
      note("others can read the keys in " + path_ + "; chmod 600 stops that");
    if (const std::uint64_t start = configuration.timetable.start_us;
        !console_.quiet && start_ && start_->is_relative())
      note(fmt::format("the other nodes need exactly this start: --start {}.{:06}", start / 1'000'000,
                       start % 1'000'000));
    NodeConsole console(configuration, console_);
    return console.verdict(
        service::run_udp_node(configuration, {options_.max_age_seconds, !no_status_}, console));
  }

  bool others_can_read_keys() const {
    using std::filesystem::perms;
    // systemd grants its service the file through an access list, which shows as the group's bits.
    const char* const credentials = std::getenv("CREDENTIALS_DIRECTORY");
    if (path_ == "-" || (credentials != nullptr && path_.starts_with(credentials))) return false;
    std::error_code ignored;
    return (std::filesystem::status(path_, ignored).permissions() &
            (perms::group_read | perms::others_read)) != perms::none;
  }

  std::string path_;
  NodeOptions options_;
  ConsoleOptions console_;
  std::optional<TimeArgument> start_;
  std::optional<runtime::Address> listen_;
  bool no_status_ = false;
};

}  // namespace

std::unique_ptr<Command> node_command() { return std::make_unique<NodeCommand>(); }

}  // namespace iabc::cli
