#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "network/geometry.hpp"
#include "present/answers.hpp"
#include "support/deadline.hpp"
#include "support/words.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Harden : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option({"-f,--faults", "F", "The number of faults to tolerate", true}, faults_);
    declare_model(arguments, options_.model);
    declare_lose(arguments, options_.lose);
    arguments.option({"--max-distance", "D", "Only link nodes this close (km for latitude and longitude)"},
                     options_.max_distance);
    arguments.option({"--candidates", "FILE", "Only these links: a table of from, to and perhaps cost"},
                     candidates_path_);
    arguments.flag("--least-radius",
                   "Only find the least radio range for the nodes' positions; needs no --radius",
                   radius_only_);
    output_.declare(arguments, "Write the hardened network, with the added links marked");
    declare_json(arguments, json_);
    declare_search(arguments, options_.search);
    network_.declare_options(arguments);
  }

  int run() override {
    protect_files({network_.path(), candidates_path_}, {output_.path()});
    output_.validate();
    return radius_only_ ? find_radius() : find_links();
  }

  int find_radius() {
    network_.set_radius(0);
    const Network network = network_.load().network;
    const RadiusResult result = least_radius_with_losses(network, faults_, options_.lose, options_.model,
                                                         interactive(options_.search));
    if (result.verdict == Verdict::holds && !output_.path().empty()) {
      output_.write(
          network.with_links(pairs_within(network.placement(), result.radius), Direction::undirected));
    }
    show(json_ ? present::json(network, result) : answer_text(network, present::text(network, result)));
    return exit_code(result.verdict);
  }

  int find_links() {
    const LoadedNetwork loaded = network_.load();
    const Network& network = loaded.network;
    if (!candidates_path_.empty()) options_.candidates = read_candidates(candidates_path_, network);
    if (options_.max_distance) note_unplaced_nodes(network);
    options_.search = interactive(options_.search);
    std::optional<RadiusResult> radius;
    if (network_.links_by_distance(network) && network.node_count() > 1) {
      const Deadline deadline(options_.search.time_limit_seconds);
      SearchOptions share = options_.search;
      share.time_limit_seconds /= 4;
      radius = least_radius_with_losses(network, faults_, options_.lose, options_.model, share);
      if (share.time_limit_seconds > 0) options_.search.time_limit_seconds = deadline.remaining_seconds();
    }
    const HardenResult result = harden(network, faults_, options_);
    if (result.verdict == Verdict::holds && !output_.path().empty())
      output_.write(with_added_links(network, result.added), result.added);
    show(json_ ? present::json(network, result, radius)
               : answer_text(network, present::text(network, result, radius), next_step(network, result)));
    return exit_code(result.verdict);
  }

  static void note_unplaced_nodes(const Network& network) {
    const auto unplaced = std::ranges::count_if(network.placement().positions,
                                                [](const Position& position) { return !is_known(position); });
    if (unplaced > 0)
      note("with no position, " + counted(static_cast<std::size_t>(unplaced), "node") +
           " can get no new link");
  }

  /// With the network on standard output, the answer must stay out of its way.
  void show(const std::string& answer) const {
    output_.path() == "-" ? note(trimmed(answer)) : print(answer);
  }

  std::string next_step(const Network& network, const HardenResult& result) const {
    if (result.verdict == Verdict::undecided) return more_time;
    if (result.verdict == Verdict::fails) return "lower -f, or allow more links or more nodes.";
    if (output_.path().empty() && !result.added.empty())
      return "add -o FILE.graphml to save the hardened network.";
    return fmt::format("iabc simulate {} -f {}{}",
                       output_.path().empty() ? network_.as_typed()
                                              : shell_word(output_.path()) +
                                                    (network.repeats() == Repeats::keep ? " --parallel" : ""),
                       faults_, model_as_typed(options_.model));
  }

  NetworkArgument network_;
  NetworkOutput output_;
  std::uint32_t faults_ = 0;
  HardenOptions options_;
  std::string candidates_path_;
  bool radius_only_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> harden_command() { return std::make_unique<Harden>(); }

}  // namespace iabc::cli
