#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/error.hpp"
#include "present/answers.hpp"
#include "support/output_file.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Check : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option({"-f,--faults", "F", "The number of faults (default: find the most that are tolerated)"},
                     faults_);
    declare_model(arguments, model_);
    declare_json(arguments, json_);
    arguments.option(
        {"--emit-cnf", "FILE", "Also write the question in DIMACS form; unsatisfiable means that it holds"},
        cnf_path_);
    declare_search(arguments, search_);
    network_.declare_options(arguments);
  }

  int run() override {
    protect_files({network_.path()}, {cnf_path_});
    if (cnf_path_.empty())
      return network_.for_each([&](const LoadedNetwork& loaded) { return answer(loaded); });
    if (!faults_) throw InputError("--emit-cnf needs -f");
    const LoadedNetwork loaded = network_.load();
    write_file(cnf_path_, to_dimacs(loaded.network, *faults_, model_));
    return cnf_path_ == "-" ? yes : answer(loaded);
  }

  int answer(const LoadedNetwork& loaded) const {
    if (faults_) {
      const CheckResult result = check(loaded.network, *faults_, model_, interactive(search_));
      return show(loaded, result, exit_code(result.verdict), *faults_);
    }
    const ToleranceResult result = tolerance(loaded.network, model_, interactive(search_));
    const int code = !result.exact() ? undecided : (result.tolerates ? yes : no);
    return show(loaded, result, code, result.tolerates.value_or(0));
  }

  template <class Result>
  int show(const LoadedNetwork& loaded, const Result& result, int code, std::uint32_t faults) const {
    if (json_) {
      print(present::json(loaded.network, result));
    } else {
      print_answer(loaded, present::text(loaded.network, result), next_step(code, faults));
    }
    return code;
  }

  std::string next_step(int code, std::uint32_t faults) const {
    if (code == undecided) return more_time;
    const bool needs_links = code == no || (!faults_ && faults == 0);
    return fmt::format("iabc {} {} -f {}{}", needs_links ? "harden" : "simulate", network_.as_typed(),
                       code == yes && needs_links ? 1 : faults, model_as_typed(model_));
  }

  NetworkArgument network_;
  std::optional<std::uint32_t> faults_;
  Model model_ = Model::link;
  SearchOptions search_;
  std::string cnf_path_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<Check>(); }

}  // namespace iabc::cli
