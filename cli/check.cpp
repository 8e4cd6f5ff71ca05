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
    network_.declare_several(arguments);
    arguments.option(
        option::faults.with_help("The number of faults (default: find the most that are tolerated)"),
        faults_);
    arguments.group<option::Threats>(query_);
    query_.repeating.declare(arguments);
    arguments.option(
        option::dimensions.with_help("With --rule hull: the states' coordinates, which must be 2"),
        query_.dimensions);
    declare_query(arguments, query_);
    network_.declare_options(arguments);
  }

  int run(const Given& /*given*/) override {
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
