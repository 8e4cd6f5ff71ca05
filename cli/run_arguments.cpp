#include "run_arguments.hpp"

#include <fmt/format.h>

#include "iabc/analysis.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "iabc/text.hpp"
#include "terminal.hpp"

namespace iabc::cli {
void RunArguments::declare(Arguments& arguments, Purpose purpose) {
  const bool for_report = purpose == Purpose::report;
  purpose_ = purpose;
  const auto in_report = [&](const Option& option, const char* help) {
    return option.with_help(for_report ? help : nullptr);
  };
  given_ = arguments.given();
  arguments.option(
      option::faults.with_help(for_report ? "The number of faults (default: the most that are tolerated)"
                                          : "The number of faults that the nodes assume"),
      options_.faults, !for_report);
  arguments.group<option::Threats>(
      options_,
      {option::lose.with_help(
          for_report ? nullptr : "With --adversary split: let it kill up to K nodes of its choice")});
  arguments.option(option::json, json_);
  arguments.group<option::Searching>(search_);
  arguments.heading("The run");
  arguments.option(option::inputs, inputs_path_);
  arguments.group<option::Running>(
      options_, {in_report(option::max_rounds, "Show at most T rounds (default: enough to agree)"),
                 in_report(option::adversary, "{} (default: split if the network fails, or else greedy)")});
  if (purpose != Purpose::plain_run) arguments.group<option::Losing>(options_);
  if (purpose == Purpose::experiment) {
    arguments.option(option::clip_radius, options_.tuning.clip_radius);
    arguments.option(option::weights, weights_);
    arguments.option(option::node_faults, node_faults_path_);
  }
  arguments.option(option::script, script_path_);
  arguments.option({"--record", "FILE", "Record the faults in that form"}, record_path_);
  arguments.option({"--trace", "FILE", "Write the states by round, as CSV"}, trace_path_);
  arguments.flag("--sent",
                 "In the trace, a faulty node has what it sent its first listener, not its own state",
                 shows_sent_);
  declare_overwrite(arguments);
}

void RunArguments::load_script(const Network& network, RunOptions& options) {
  if (given_->has(option::adversary) || options.actual_faults)
    throw InputError("--script replaces the adversary, so leave out --adversary and --actual-faults");
  script_ = read_vector_script(script_path_, network, options);
  use_script(options, script_);
}

void RunArguments::load_tuning(const Network& network, RuleOptions& tuning) const {
  if (!weights_.empty())
    tuning.weights = weights_ == "metropolis" ? Weights{true} : read_weights(weights_, network);
  if (!node_faults_path_.empty()) tuning.node_faults = read_node_faults(node_faults_path_, network);
}

void RunArguments::claim_files(const NetworkArgument& source, const std::string& picture,
                               FileKind kind) const {
  protect_files({source.path(), inputs_path_, script_path_, weights_, node_faults_path_},
                {trace_path_, record_path_, picture});
  claim_output(picture, kind);
  for (const std::string& path : {trace_path_, record_path_}) claim_output(path, FileKind::csv);
}

RunOptions RunArguments::prepare(const Network& network, const Snapshots* snapshots) {
  if (!options_.columns.empty() && inputs_path_.empty())
    throw InputError("--columns needs --inputs, the table that has them");
  if (options_.dimensions > 0 && !inputs_path_.empty())
    throw InputError("--dimensions is for seeded inputs; with --inputs, name the coordinates with --columns");
  if (shows_sent_ && (trace_path_.empty() || !has_faulty_nodes(options_.model)))
    throw InputError(
        "--sent needs --trace, and a --model with faulty nodes; --record has the lies on faulty links");
  RunOptions options = options_;
  load_tuning(network, options.tuning);
  if (options.dimensions == 0) options.dimensions = options.columns.size();
  if (snapshots != nullptr) options.network_at = snapshots->player();
  options.seed = search_.seed;
  options.threads = search_.threads;
  option::Running::each(options, [&]<class Field>(const Option& option, Field& field) {
    if constexpr (option::NamesNodes<Field>) name_nodes(option, *given_, network, field);
  });
  name_nodes(option::trusted, *given_, network, options.trusted);
  options.lists_timing = !record_path_.empty();
  if (!inputs_path_.empty())
    options.inputs = options.columns.empty() ? read_inputs(inputs_path_, network)
                                             : read_vector_inputs(inputs_path_, network, options.columns);
  if (!script_path_.empty()) load_script(network, options);
  options.cancel = catch_interrupts();
  const Stopwatch splitting;
  if (purpose_ != Purpose::report) choose_split(options, network, snapshots, interactive(search_));
  search_ = left_of(search_, splitting);
  RunLog& log = log_.emplace(network, options, trace_path_, record_path_, shows_sent_);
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
      "warning: round {} of {} has more faults than -f {} allows{}{}{}", *result.first_excess_round,
      script_path_, options_.faults, result.total_missed > 0 ? ", or more missed messages than --miss" : "",
      broadcasts(options_.model) ? ", or a node that does not tell all its listeners the same" : "",
      has_plain_rule(options_) ? ", so the guarantees may not hold" : ""));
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

std::string RunArguments::guarantee(const Network& network, const NetworkArgument& source,
                                    const RunOptions& options, const RunResult& result) const {
  const Threat threat = threat_of(options).losing(static_cast<std::uint32_t>(result.dead_nodes.size()));
  if (result.rule == Rule::hull && options.model == Model::node && !options.network_at &&
      !result.leader_gap && options.trusted.empty() && options.tuning.node_faults.empty())
    return fmt::format("check {} -f {}{} --rule hull", source.as_typed(), options.faults,
                       as_typed(threat, network));
  if (!has_plain_rule(options)) return "";
  if (result.leader_gap)
    return fmt::format("robustness {} -r {}{}", source.as_typed(),
                       2 * std::uint64_t{options.faults} + options.miss + 1,
                       given_->as_typed(option::leaders));
  return fmt::format(
      "check {} -f {}{}{}", source.as_typed(), options.faults,
      options.network_at ? " --repeating" + as_typed(Repetition{options.memory, options.rule}) : "",
      as_typed(threat, network));
}

int RunArguments::report(const Network& network, const NetworkArgument& source, const RunOptions& options,
                         const RunResult& result, const std::string& details) const {
  warn_of_excess(result);
  const bool success = result.reached_goal() && result.valid();
  const std::string command = guarantee(network, source, options, result);
  if (json_) {
    print(present::json(network, options, result));
  } else if (success || result.interrupted) {
    print(answer_text(network, present::text(network, options, result) + details,
                      command.empty() ? "" : "one run is no guarantee; for that, iabc " + command));
  } else {
    print(answer_text(network, present::text(network, options, result) + details) + "\n");
    print(present::diagnosis(network, options, result, interactive(search_)));
  }
  return success ? yes : no;
}

}  // namespace iabc::cli
