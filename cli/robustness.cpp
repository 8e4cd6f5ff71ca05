#include "commands.hpp"
#include "query.hpp"

namespace iabc::cli {
namespace {

class Robustness : public Command {
 public:
  explicit Robustness(Backend& backend) : backend_(backend) {}

 private:
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.flag("--r-only", "Skip the search for s", r_only_);
    declare_json(arguments, query_.json);
    declare_search(arguments, query_.search);
    declare_checkpoint(arguments, query_.search);
    network_.declare_options(arguments);
  }

  int run() override {
    protect_files({network_.path()}, {query_.search.checkpoint});
    query_.kind = r_only_ ? Query::Kind::r_only : Query::Kind::robustness;
    return answer_each(backend_, query_, network_);
  }

  Backend& backend_;
  NetworkArgument network_;
  Query query_;
  bool r_only_ = false;
};

}  // namespace

std::unique_ptr<Command> robustness_command(Backend& backend) {
  return std::make_unique<Robustness>(backend);
}

}  // namespace iabc::cli
