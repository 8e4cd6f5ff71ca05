#include <fmt/format.h>
#include <algorithm>

#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "iabc/text.hpp"
#include "iabc/trust.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

constexpr std::uint64_t slow_rounds = 200;

class Harden : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option(option::faults.with_help("The number of faults to tolerate"), faults_);
    arguments.option(option::r.with_help("Instead of -f: make the network R-robust"), r_);
    arguments.option(option::s.with_help("With -r: make it (R, S)-robust (default 1)"), s_);
    arguments.group<option::Threats>(options_);
    arguments.option(option::trust, trust_);
    repeating_.declare(arguments);
    arguments.group<option::LinkLimits>(options_);
    arguments.option(option::candidates, candidates_path_);
    arguments.group<option::Quickening>(options_);
    arguments.flag("--least-radius",
                   "Only find the least radio range for the nodes' positions; needs no --radius",
                   radius_only_);
    output_.declare(arguments, "Write the hardened network, with the added links marked");
    arguments.option(option::json, json_);
    arguments.group<option::Searching>(
        options_.search,
        {option::time_limit.with_help(
            "Search for this long; 0 lifts the limit (default: until progress stalls, or 60)")});
    network_.declare_options(arguments);
  }

  int run(const Given& given) override {
    if (faults_.has_value() == r_.has_value()) throw InputError("give the goal with either -f or -r");
    if (s_ && !r_) throw InputError("-s needs -r");
    if (radius_only_ && (r_ || options_.rounds || options_.max_degree))
      throw InputError("--least-radius goes with -f, and not with -r, --rounds or --max-degree");
    options_.until_stalled = !given.has(option::time_limit);
    output_.claim({network_.path(), candidates_path_});
    const std::optional<Repetition> repetition = repeating_.of(network_);
    if (repetition && !trust_)
      throw InputError("--repeating goes with --trust; to add links, choose a snapshot with --at TIME");
    if (trust_) return find_trust(given, repetition);
    return radius_only_ ? find_radius(given) : find_links(given);
  }

  int find_trust(const Given& given, const std::optional<Repetition>& repetition) {
    if (r_ || radius_only_ || options_.rounds || options_.max_degree || options_.max_distance ||
        !output_.path().empty())
      throw InputError(
          "--trust goes with -f and adds no link, so leave out -r, -o, --least-radius, --rounds, "
          "--max-degree and --max-distance");
    const std::optional<Snapshots> snapshots =
        repetition ? std::optional(network_.load_snapshots()) : std::nullopt;
    const Network network = snapshots ? snapshots->nodes().network : network_.load().network;
    name_nodes(option::trusted, given, network, options_.trusted);
    TrustOptions options{.search = interactive(options_.search), .until_stalled = options_.until_stalled};
    if (!candidates_path_.empty()) options.candidates = read_node_candidates(candidates_path_, network);
    const TrustResult result =
        snapshots ? harden_trust(*snapshots, threat(), repetition.value_or(Repetition()), options)
                  : harden_trust(network, threat(), options);
    const std::string next =
        result.verdict == Verdict::holds
            ? fmt::format("iabc simulate {} -f {}{}{}", network_.as_typed(), result.threat.faults(),
                          as_typed(result.repetition.value_or(Repetition())),
                          as_typed(result.threat.losing(0), network))
            : (result.witness ? "add links, or allow more candidates." : more_time);
    print(json_ ? present::json(network, result)
                : answer_text(network, present::text(network, result), next));
    return exit_code(result.verdict);
  }

  Threat threat() const { return threat_of(options_).with_faults(faults_.value_or(0)); }

  int find_radius(const Given& given) {
    const Network network = network_.load_positions();
    name_nodes(option::trusted, given, network, options_.trusted);
    const RadiusResult result = least_radius_under(network, threat(), interactive(options_.search));
    if (result.verdict == Verdict::holds && !output_.path().empty()) {
      output_.write(
          network.with_links(pairs_within(network.placement(), result.radius), Direction::undirected));
    }
    show(json_ ? present::json(network, result) : answer_text(network, present::text(network, result)));
    return exit_code(result.verdict);
  }

  int find_links(const Given& given) {
    const LoadedNetwork loaded = network_.load();
    const Network& network = loaded.network;
    name_nodes(option::trusted, given, network, options_.trusted);
    if (!candidates_path_.empty()) options_.candidates = read_candidates(candidates_path_, network);
    if (options_.max_distance) note_unplaced_nodes(network);
    options_.search = interactive(options_.search);
    options_.search.on_progress = [](const std::string& line) {
      show_progress(line + "; Ctrl-C keeps the best");
    };
    std::optional<RadiusResult> radius;
    if (faults_ && !options_.rounds && !options_.max_degree && network_.has_radius() &&
        network.placement().coordinates != Coordinates::none &&
        std::ranges::all_of(network.placement().positions, is_known) && network.node_count() > 1) {
      const Stopwatch clock;
      SearchOptions share = options_.search;
      share.time_limit_seconds /= 4;
      radius = least_radius_under(network, threat(), share);
      options_.search = left_of(options_.search, clock);
    }
    const HardenResult result = r_ ? harden_robustness(network, *r_, s_.value_or(1), options_)
                                   : harden(network, faults_.value_or(0), options_);
    if (result.verdict == Verdict::holds && !output_.path().empty()) {
      std::vector<Link> marked = loaded.added;
      marked.insert(marked.end(), result.added.begin(), result.added.end());
      output_.write(with_added_links(network, result.added), std::move(marked));
    }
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
    output_.path() == "-" ? note(answer.substr(0, answer.size() - 1)) : print(answer);
  }

  std::string next_step(const Network& network, const HardenResult& result) const {
    if (result.verdict == Verdict::undecided)
      return result.speed ? "raise --rounds or --time-limit, or allow more links." : more_time;
    if (result.verdict == Verdict::fails)
      return fmt::format("lower {}, or allow more links or more nodes.", r_ ? "-r" : "-f");
    std::string hints;
    if (result.ending == HardenResult::Ending::stalled && !result.optimal)
      hints += "\n  To search longer, add --time-limit 300.";
    if (!options_.rounds && result.speed && result.speed->worst_seen > slow_rounds)
      hints += "\n  A few more links often make it far quicker; ask for that with --rounds.";
    return command_after(network, result) + hints;
  }

  std::string command_after(const Network& network, const HardenResult& result) const {
    if (output_.path().empty() && !result.added.empty())
      return "add -o FILE.graphml to save the hardened network.";
    const std::string question = fmt::format(
        "{} -f {}",
        output_.path().empty()
            ? network_.as_typed()
            : shell_word(output_.path()) + (network.repeats() == Repeats::keep ? " --parallel" : ""),
        result.faults);
    if (!options_.rounds || result.lag > 0 || !result.trusted.empty())
      return "iabc simulate " + question + as_typed(threat_of(result).losing(0), network);
    return fmt::format("iabc deploy {}{} --rounds {} --epsilon {} --range {} {} -o DIR", question,
                       as_typed(threat_of(result), network), *options_.rounds, options_.epsilon, options_.low,
                       options_.high);
  }

  NetworkArgument network_;
  NetworkOutput output_;
  std::optional<std::uint32_t> faults_;
  std::optional<std::uint32_t> r_;
  std::optional<std::uint32_t> s_;
  HardenOptions options_;
  std::string candidates_path_;
  RepeatingArguments repeating_;
  bool radius_only_ = false;
  bool trust_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> harden_command() { return std::make_unique<Harden>(); }

}  // namespace iabc::cli
