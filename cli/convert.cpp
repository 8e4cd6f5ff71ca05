#include "commands.hpp"
#include "common_options.hpp"

namespace iabc::cli {
namespace {

class Convert : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    output_.declare_positional(arguments);
    output_.declare(arguments, "The file to write (default: standard output)");
    network_.declare_options(arguments);
  }

  int run(const Given& /*given*/) override {
    output_.claim({network_.path()});
    LoadedNetwork loaded = network_.load();
    output_.write(loaded.network, std::move(loaded.added));
    return yes;
  }

  NetworkArgument network_;
  NetworkOutput output_;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<Convert>(); }

}  // namespace iabc::cli
