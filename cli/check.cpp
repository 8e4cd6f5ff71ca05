#include "commands.hpp"
#include "iabc/error.hpp"
#include "query.hpp"

namespace iabc::cli {
namespace {

class Check : public Command {
 public:
  explicit Check(Backend& backend) : backend_(backend) {}

 private:
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option({"-f,--faults", "F", "The number of faults (default: find the most that are tolerated)"},
                     faults_);
    declare_model(arguments, query_.model);
    declare_lose(arguments, query_.lose);
    declare_json(arguments, query_.json);
    arguments.option({"--plot", "FILE", "Draw the network and the witness as SVG; with --time, the timeline"},
                     query_.plot_path);
    declare_summary(arguments, query_);
    declare_cnf(arguments, query_);
    declare_search(arguments, query_.search);
    declare_checkpoint(arguments, query_.search);
    network_.declare_options(arguments);
  }

  int run() override {
    protect_files({network_.path()}, {query_.cnf_path, query_.plot_path, query_.search.checkpoint});
    query_.kind = faults_ ? Query::Kind::check : Query::Kind::tolerance;
    query_.faults = faults_.value_or(0);
    if (!query_.cnf_path.empty() && !faults_) throw InputError("--emit-cnf needs -f");
    return answer_each(backend_, query_, network_);
  }

  Backend& backend_;
  NetworkArgument network_;
  Query query_;
  std::optional<std::uint32_t> faults_;
};

}  // namespace

std::unique_ptr<Command> check_command(Backend& backend) { return std::make_unique<Check>(backend); }

}  // namespace iabc::cli
