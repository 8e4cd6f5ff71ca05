#include <fmt/format.h>

#include <bit>
#include <filesystem>
#include <fstream>

#include "commands.hpp"
#include "common_options.hpp"
#include "runtime/udp_node.hpp"
#include "support/words.hpp"
#include "terminal.hpp"
#include "time_argument.hpp"

namespace iabc::cli {
namespace {

using runtime::NodeEvent;

class NodeCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.option({"CONFIG", "FILE", "This node's file from `iabc deploy`", true}, path_);
    arguments.option({"--input", "VALUE", "This node's value", true}, input_);
    arguments.option(
        {"--start", "TIME",
         "When round 1 begins, in seconds since 1970; the same for every node (default: the file's)"},
        start_seconds_);
    arguments.words({"--listen", "ADDRESS", "Listen here instead, for example behind address translation"},
                    [this](const std::string& word) { listen_ = runtime::Address::parse(word); });
    arguments.option({"--log", "FILE", "Append a line of JSON for each round; - is standard output"},
                     log_path_);
    arguments.flag("--quiet", "Print no notes", quiet_);
    declare_json(arguments, json_);
  }

  int run() override {
    protect_files({path_}, {log_path_});
    configuration_ = runtime::read_configuration(path_);
    if (start_seconds_) configuration_.timetable.start_us = to_microseconds(*start_seconds_);
    if (listen_) configuration_.listen = *listen_;
    configuration_.timetable.validate();
    using std::filesystem::perms;
    std::error_code ignored;
    if (configuration_.keyed && path_ != "-" &&
        (std::filesystem::status(path_, ignored).permissions() & (perms::group_read | perms::others_read)) !=
            perms::none) {
      say("others can read the keys in " + path_ + "; chmod 600 stops that");
    }
    if (!log_path_.empty() && log_path_ != "-") {
      log_.open(log_path_, std::ios::app);
      if (!log_) throw InputError(log_path_, 0, "cannot write");
    }
    const NodeEvent end =
        runtime::run_udp_node(configuration_, input_, [this](const NodeEvent& event) { observe(event); });
    // A log on standard output already ends with the value.
    if (log_path_ != "-")
      print(json_ ? runtime::to_json_line(configuration_, end) : fmt::format("{}\n", end.value));
    return yes;
  }

  void say(const std::string& text) const {
    if (!quiet_) note(text);
  }

  void observe(const NodeEvent& event) {
    if (log_path_ == "-") {
      print(runtime::to_json_line(configuration_, event));
      flush_output();
    } else if (log_.is_open() && !(log_ << runtime::to_json_line(configuration_, event) << std::flush)) {
      note("cannot write to " + log_path_ + "; the run goes on without a log");
      log_.close();
    }
    if (event.kind == NodeEvent::Kind::start) {
      const double wait =
          (static_cast<double>(configuration_.timetable.start_us) - static_cast<double>(runtime::now_us())) /
          1e6;
      say(wait > 0 ? fmt::format("round 1 begins in {:.1f} s", wait)
                   : fmt::format("the run is under way; joining at round {}", event.round));
    } else if (event.kind == NodeEvent::Kind::round) {
      // Said ever more rarely, so that a long outage does not flood the journal.
      if (event.failures <= configuration_.faults || !std::has_single_bit(++bad_rounds_)) return;
      say(fmt::format("{} failed in round {}, more than f = {}, so the guarantee may not hold",
                      counted(event.failures, "link"), event.round, configuration_.faults));
    } else {
      if (event.interrupted) say(fmt::format("stopped by a signal after round {}", event.round));
      if (event.failures > 0)
        say(fmt::format("more than f links failed in {}, so the guarantee may not hold",
                        counted(event.failures, "round")));
      if (const std::string ignored = runtime::ignored_packets(event.packets); !ignored.empty())
        say("ignored packets: " + ignored);
    }
  }

  std::string path_;
  double input_ = 0;
  std::optional<double> start_seconds_;
  std::optional<runtime::Address> listen_;
  std::string log_path_;
  bool quiet_ = false;
  bool json_ = false;
  runtime::Configuration configuration_;
  std::ofstream log_;
  std::uint64_t bad_rounds_ = 0;
};

}  // namespace

std::unique_ptr<Command> node_command() { return std::make_unique<NodeCommand>(); }

}  // namespace iabc::cli
