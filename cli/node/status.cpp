#include "iabc/answers.hpp"
#include "iabc/service.hpp"
#include "node_commands.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Status : public Command {
  void declare(Arguments& arguments) override {
    arguments.option({"CONFIG", "FILE", "The file that the node runs", true}, path_);
    arguments.option(option::json, json_);
  }

  int run(const Given& /*given*/) override {
    const NodeStatus status = ask_status(path_);
    print(json_ ? present::json(status) : present::text(status));
    return yes;
  }

  std::string path_;
  bool json_ = false;
};

}  // namespace

CommandEntry status_command() {
  return {"status", "Ask a running node whom it hears, and why not", "status site/A1.json",
          std::make_unique<Status>()};
}

}  // namespace iabc::cli
