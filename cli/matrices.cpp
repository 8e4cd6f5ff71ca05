#include "commands.hpp"
#include "iabc/answers.hpp"
#include "run_arguments.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Matrices : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    run_.declare(arguments, RunArguments::Purpose::plain_run);
    network_.declare_options(arguments);
  }

  int run(const Given& /*given*/) override {
    run_.claim_files(network_);
    const Network network = network_.load().network;
    const RunOptions options = run_.prepare(network);
    const MatricesResult result = transition_matrices(network, options);
    run_.commit();
    run_.warn_of_excess(result.run);
    print(run_.json() ? present::json(network, options, result)
                      : answer_text(network, present::text(network, options, result),
                                    "add --json for every matrix in full."));
    return result.run.agreed && result.run.valid() ? yes : no;
  }

  NetworkArgument network_;
  RunArguments run_;
};

}  // namespace

std::unique_ptr<Command> matrices_command() { return std::make_unique<Matrices>(); }

}  // namespace iabc::cli
