#include "iabc/generate.hpp"

#include "commands.hpp"
#include "common_options.hpp"

namespace iabc::cli {
namespace {

class Generate : public Command {
  void declare(Arguments& arguments) override {
    arguments.option({"FAMILY", "NAME", "{}", true, family_names()}, recipe_.family);
    arguments.option(option::nodes, recipe_.nodes);
    arguments.group<option::Generating>(recipe_);
    output_.declare(arguments, "The file to write (default: standard output)");
  }

  int run(const Given& /*given*/) override {
    output_.claim();
    output_.write(generate(recipe_));
    return yes;
  }

  Recipe recipe_;
  NetworkOutput output_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<Generate>(); }

}  // namespace iabc::cli
