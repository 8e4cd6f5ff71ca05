#include "commands.hpp"
#include "common_options.hpp"
#include "present/node_answer.hpp"
#include "runtime/status_json.hpp"
#include "service/ask_status.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Status : public Command {
  void declare(Arguments& arguments) override {
    arguments.option({"CONFIG", "FILE", "The file that the node runs", true}, path_);
    declare_json(arguments, json_);
  }

  int run() override {
    const NodeStatus status =
        runtime::parse_status(service::ask_status(runtime::read_configuration(path_), path_));
    print(json_ ? runtime::to_json_line(status) : present::text(status));
    return yes;
  }

  std::string path_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> status_command() { return std::make_unique<Status>(); }

}  // namespace iabc::cli
