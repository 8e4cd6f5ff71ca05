#include "iabc/generate.hpp"

#include "commands.hpp"
#include "common_options.hpp"

namespace iabc::cli {
namespace {

class Generate : public Command {
  void declare(Arguments& arguments) override {
    arguments.option({"FAMILY", "NAME", "{}", true, family_names()}, recipe_.family);
    arguments.option({"-n,--nodes", "N", "The number of nodes"}, recipe_.nodes);
    arguments.option({"-k", "K",
                      "ring, small-world: neighbours on each side; k-in, nearest: in-degree; regular: "
                      "degree; preferential: links of a new node; hypercube: dimension"},
                     recipe_.k);
    arguments.option(
        {"-p,--probability", "P", "random: the probability of each link; small-world: that it is moved"},
        recipe_.probability);
    arguments.option({"--radius", "R", "geometric: the reach of a link in the unit square"}, recipe_.radius);
    arguments.words(
        {"--offsets", "D", "circulant: node i links to node i + D for each D"},
        [this](const std::string& word) { parse_argument(word, recipe_.offsets.emplace_back()); }, -1);
    arguments.option({"-f,--faults", "F", "tolerant: the faults that it must tolerate"}, recipe_.faults);
    declare_model(arguments, recipe_.model);
    arguments.option({"-r", "R", "tolerant: instead of -f, it must be R-robust"}, recipe_.r);
    arguments.option({"-s", "S", "tolerant: with -r, it must be (R, S)-robust"}, recipe_.s);
    arguments.flag("--directed", "One-way links (default for random, k-in, nearest, paper and tolerant)",
                   directed_);
    arguments.flag("--undirected", "Two-way links (default for the others)", undirected_);
    arguments.option({"--seed", "N", "Seed for everything random (default 1)"}, recipe_.seed);
    output_.declare(arguments, "The file to write (default: standard output)");
  }

  int run() override {
    recipe_.direction = chosen_direction(directed_, undirected_);
    output_.claim();
    output_.write(generate(recipe_));
    return yes;
  }

  Recipe recipe_;
  NetworkOutput output_;
  bool directed_ = false;
  bool undirected_ = false;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<Generate>(); }

}  // namespace iabc::cli
