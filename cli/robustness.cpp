#include "commands.hpp"
#include "iabc/error.hpp"
#include "query.hpp"

namespace iabc::cli {
namespace {

class Robustness : public Command {
 public:
  explicit Robustness(Backend& backend) : backend_(backend) {}

 private:
  void declare(Arguments& arguments) override {
    network_.declare_several(arguments);
    arguments.option(
        {"-r", "R", "Decide whether the network is R-robust (default: find the largest r and s)"}, r_);
    arguments.option({"-s", "S", "With -r: decide whether it is (R, S)-robust (default 1)"}, s_);
    query_.leader_names.declare(arguments, "--leaders",
                                "Ask instead for the strong robustness with respect to these nodes");
    arguments.flag("--r-only", "Skip the search for s", r_only_);
    declare_query(arguments, query_);
    network_.declare_options(arguments);
  }

  int run() override {
    if (!r_ && (s_ || !query_.cnf_path.empty())) throw InputError("-s and --emit-cnf need -r");
    if (!query_.leader_names.empty() && (s_ || !query_.search.checkpoint.empty()))
      throw InputError(s_ ? "strong robustness for --leaders has an r, and no -s"
                          : "--leaders takes linear time, and has no use for --checkpoint");
    if (s_ && r_only_) throw InputError("-s and --r-only contradict each other");
    query_.kind =
        r_ ? Query::Kind::robustness_level : (r_only_ ? Query::Kind::r_only : Query::Kind::robustness);
    query_.r = r_.value_or(0);
    query_.s = s_.value_or(1);
    return answer_each(backend_, query_, network_);
  }

  Backend& backend_;
  NetworkArgument network_;
  Query query_;
  std::optional<std::uint32_t> r_;
  std::optional<std::uint32_t> s_;
  bool r_only_ = false;
};

}  // namespace

std::unique_ptr<Command> robustness_command(Backend& backend) {
  return std::make_unique<Robustness>(backend);
}

}  // namespace iabc::cli
