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
    arguments.option(option::r, query_.r);
    arguments.option(option::s, query_.s);
    arguments.option(
        option::leaders.with_help("Ask instead for the strong robustness with respect to these nodes"),
        query_.leaders);
    arguments.option(option::lose.with_help("It must also hold after any K nodes have died"), query_.lose);
    arguments.flag("--r-only", "Skip the search for s", r_only_);
    declare_query(arguments, query_);
    network_.declare_options(arguments);
  }

  int run(const Given& given) override {
    const bool has_r = given.has(option::r);
    const bool has_s = given.has(option::s);
    if (!has_r && (has_s || !query_.cnf_path.empty())) throw InputError("-s and --emit-cnf need -r");
    if (given.has(option::leaders) && (has_s || !query_.search.checkpoint.empty()))
      throw InputError(has_s ? "strong robustness for --leaders has an r, and no -s"
                             : "--leaders takes linear time, and has no use for --checkpoint");
    if (has_s && r_only_) throw InputError("-s and --r-only contradict each other");
    query_.kind =
        has_r ? Query::Kind::robustness_level : (r_only_ ? Query::Kind::r_only : Query::Kind::robustness);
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
