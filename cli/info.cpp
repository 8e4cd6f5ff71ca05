#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/answers.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Info : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option(option::json, json_);
    network_.declare_options(arguments);
  }

  int run(const Given& /*given*/) override {
    if (network_.moves()) return describe(network_.load_snapshots());
    return network_.for_each([&](const LoadedNetwork& loaded) {
      if (json_) {
        print(present::json(loaded));
      } else {
        print(answer_text(loaded.network, present::text(loaded), "iabc check " + network_.as_typed()));
      }
      return yes;
    });
  }

  int describe(const Snapshots& snapshots) const {
    LoadedNetwork loaded = snapshots.nodes();
    if (!json_)
      print(answer_text(loaded.network, present::text(snapshots), "iabc check " + network_.as_typed()));
    const Snapshots::Cursor next = snapshots.cursor();
    while (std::optional<Network> snapshot = json_ ? next() : std::nullopt) {
      loaded.network = std::move(*snapshot);
      print(present::json(loaded));
    }
    return yes;
  }

  NetworkArgument network_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> info_command() { return std::make_unique<Info>(); }

}  // namespace iabc::cli
