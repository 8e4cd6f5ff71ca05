#include "run_arguments.hpp"

#include <fmt/format.h>

#include "iabc/analysis.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "iabc/text.hpp"
#include "iabc/timeline.hpp"
#include "terminal.hpp"

namespace iabc::cli {
void RunArguments::declare(Arguments& arguments, Purpose purpose) {
  const bool for_report = purpose == Purpose::report;
  purpose_ = purpose;
  arguments.option({"-f,--faults", "F",
                    for_report ? "The number of faults (default: the most that are tolerated)"
                               : "The number of faults that the nodes assume",
                    !for_report},
                   faults_);
  declare_model(arguments, options_.model);
  arguments.option({"--lose", "K",
                    for_report ? "The guarantee must also hold after any K nodes have died"
                               : "With --adversary split: let it kill up to K nodes of its choice"},
                   lose_);
  leaders_.declare(arguments, "--leaders",
                   "These nodes keep their inputs, and the others must reach their range");
  declare_json(arguments, json_);
  declare_search(arguments, search_);
  arguments.heading("The run");
  arguments.option({"--inputs", "FILE", "A table of name and value (default: seeded, uniform in [0, 1])"},
                   inputs_path_);
  arguments.words(
      {"--columns", "NAME", "These columns of --inputs are the coordinates of a vector"},
      [this](const std::string& word) { options_.columns.push_back(word); }, -1);
  arguments.option({"--dimensions", "D", "Without --inputs: seeded vectors of D coordinates"}, dimensions_);
  arguments.option({"--epsilon", "E", "Agreement is a spread below E (default 1e-6)"}, options_.epsilon);
  arguments.option({"--rounds", "T", "Run exactly T rounds (default: until agreement)"}, options_.rounds);
  arguments.option({"--max-rounds", "T",
                    for_report ? "Show at most T rounds (default: enough to agree)"
                               : "Give up after T rounds (default 10000)"},
                   max_rounds_);
  arguments.words({"--rule", "NAME", "{} (default: the model's)", false, rule_names()},
                  [this](const std::string& word) { options_.rule = parse_rule(word); });
  arguments.words(
      {"--adversary", "NAME",
       for_report ? "{} (default: split if the network fails, or else greedy)" : "{} (default greedy)", false,
       attack_names()},
      [this](const std::string& word) { attack_ = parse_attack(word); });
  arguments.option({"--actual-faults", "F", "Let the adversary use F faults, whatever the nodes assume"},
                   options_.actual_faults);
  faulty_names_.declare(arguments, "--faulty-nodes",
                        "The faulty nodes, in the models that have them (default: the adversary's choice)");
  arguments.words(
      {"--kill", "NAME[@ROUND]", "These nodes go silent for good, from that round on (default 1)"},
      [this](const std::string& word) { killed_.push_back(word); }, -1);
  arguments.option({"--script", "FILE", "Replay faults from a CSV of round,from,to,value"}, script_path_);
  arguments.option({"--record", "FILE", "Record the faults in that form"}, record_path_);
  arguments.option({"--trace", "FILE", "Write the states by round, as CSV"}, trace_path_);
  declare_overwrite(arguments);
}

std::vector<Death> RunArguments::deaths_in(const Network& network) const {
  std::vector<Death> deaths;
  for (const std::string& word : killed_) {
    const std::size_t at = network.find(word) ? std::string::npos : word.rfind('@');
    const auto node = network.find(word.substr(0, at));
    if (!node) throw InputError("--kill: the network has no node " + quote(word.substr(0, at)));
    const std::uint64_t round = at == std::string::npos ? 1 : parse_count(word.substr(at + 1)).value_or(0);
    if (round == 0) throw InputError("--kill: " + quote(word) + " needs a round of 1 or more after the @");
    deaths.push_back({*node, round});
  }
  return deaths;
}

void RunArguments::load_script(const Network& network, RunOptions& options) {
  if (attack_ || options.actual_faults)
    throw InputError("--script replaces the adversary, so leave out --adversary and --actual-faults");
  script_ = read_vector_script(script_path_, network, options);
  use_script(options, script_);
}

void RunArguments::claim_files(const NetworkArgument& source, const std::string& picture,
                               FileKind kind) const {
  protect_files({source.path(), inputs_path_, script_path_}, {trace_path_, record_path_, picture});
  claim_output(picture, kind);
  for (const std::string& path : {trace_path_, record_path_}) claim_output(path, FileKind::csv);
}

RunOptions RunArguments::prepare(const Network& network, const Snapshots* snapshots) {
  options_.faults = faults_.value_or(0);
  options_.max_rounds = max_rounds_.value_or(options_.max_rounds);
  if (!options_.columns.empty() && inputs_path_.empty())
    throw InputError("--columns needs --inputs, the table that has them");
  if (dimensions_ && !inputs_path_.empty())
    throw InputError("--dimensions is for seeded inputs; with --inputs, name the coordinates with --columns");
  if (dimensions_ == 0U) throw InputError("--dimensions must be at least 1");
  RunOptions options = options_;
  options.dimensions = dimensions_.value_or(options.columns.size());
  if (snapshots != nullptr) options.network_at = snapshots->player();
  options.attack = attack_.value_or(Attack::greedy);
  options.seed = search_.seed;
  options.threads = search_.threads;
  options.faulty_nodes = faulty_names_.in(network);
  options.leaders = leaders_.in(network);
  options.deaths = deaths_in(network);
  options.lose = lose_;
  if (!inputs_path_.empty())
    options.inputs = options.columns.empty() ? read_inputs(inputs_path_, network)
                                             : read_vector_inputs(inputs_path_, network, options.columns);
  if (!script_path_.empty()) load_script(network, options);
  options.cancel = catch_interrupts();
  if (purpose_ == Purpose::run) choose_split(options, network, snapshots, interactive(search_));
  RunLog& log = log_.emplace(network, options, trace_path_, record_path_);
  options.on_round = [&log, clock = Stopwatch(), next_report = 1.0](std::uint64_t round,
                                                                    std::span<const double> states,
                                                                    std::span<const Fault> faults) mutable {
    log.add_round(round, states, faults);
    if ((round % 64 != 0 && states.size() < 1000) || clock.elapsed_seconds() < next_report) return;
    next_report = clock.elapsed_seconds() + 1;
    show_progress("round " + grouped_digits(round));
  };
  return options;
}

void RunArguments::commit() {
  if (log_) log_->commit();
}

void RunArguments::warn_of_excess(const RunResult& result) const {
  if (script_path_.empty() || !result.first_excess_round) return;
  note(fmt::format(
      "warning: round {} of {} has more faults than -f {} allows{}, so the guarantees may not hold",
      *result.first_excess_round, script_path_, options_.faults,
      broadcasts(options_.model) ? ", or a node that does not tell all its listeners the same" : ""));
}

int RunArguments::report_trials(const Network& network, RunOptions& options, const std::vector<Trial>& trials,
                                std::uint64_t wanted, const std::function<RunResult()>& worst_run) {
  const TrialSummary summary(trials);
  if (summary.count < wanted) note("interrupted; these are the trials that finished");
  if (summary.count == 0) return undecided;
  options.seed = summary.worst.seed;
  options.cancel = nullptr;
  const RunResult worst = worst_run();
  commit();
  warn_of_excess(worst);
  print(json_ ? present::json(network, options, worst, summary)
              : answer_text(network, present::text(options, summary)));
  return summary.worst.agreed && summary.worst.valid ? (summary.count < wanted ? undecided : yes) : no;
}

int RunArguments::report(const Network& network, const NetworkArgument& source, const RunOptions& options,
                         const RunResult& result, const std::string& details) const {
  warn_of_excess(result);
  const bool success = result.reached_goal() && result.valid();
  const std::string guarantee =
      result.leader_gap
          ? fmt::format("robustness {} -r {}{}", source.as_typed(), 2 * std::uint64_t{options.faults} + 1,
                        leaders_.as_typed())
          : fmt::format("check {} -f {}{}", source.as_typed(), options.faults,
                        model_as_typed(options.model, static_cast<std::uint32_t>(result.dead_nodes.size())));
  if (json_) {
    print(present::json(network, options, result));
  } else if (success || result.interrupted) {
    print(answer_text(network, present::text(network, options, result) + details,
                      "one run is no guarantee; for that, iabc " + guarantee));
  } else {
    print(answer_text(network, present::text(network, options, result) + details) + "\n");
    print(present::diagnosis(network, options, result, interactive(search_)));
  }
  return success ? yes : no;
}

}  // namespace iabc::cli
