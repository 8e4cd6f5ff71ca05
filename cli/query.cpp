#include "query.hpp"

#include <fmt/format.h>

#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "iabc/figures.hpp"
#include "iabc/output.hpp"
#include "iabc/text.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

std::string suggestion(const Query& query, const Network& network, std::string_view command,
                       std::uint32_t faults) {
  return fmt::format("iabc {} {} -f {}{}{}", command, query.network_as_typed, faults,
                     as_typed(threat_of(query), network),
                     command == "simulate" && query.lose > 0 ? " --adversary split" : "");
}

std::string next_step(const Query& query, const Network& network, const CheckResult& result) {
  return suggestion(query, network, result.witness ? "harden" : "simulate", result.faults);
}

std::string next_step(const Query& query, const Network& network, const ToleranceResult& result) {
  if (result.open_ended) return suggestion(query, network, "simulate", 1);
  return result.tolerates > 0U ? suggestion(query, network, "simulate", result.tolerates.value_or(0))
                               : suggestion(query, network, "harden", result.witness_faults());
}

std::string next_step(const Query& query, const Network& network, const RobustnessResult& result) {
  if (!result.leaders.empty())
    return fmt::format("iabc simulate {} -f {}{}{}", query.network_as_typed, (std::max(result.r, 1U) - 1) / 2,
                       as_typed(model_for_leaders(network), network), query.given->as_typed(option::leaders));
  return fmt::format("iabc check {} --model malicious{}", query.network_as_typed,
                     query.given->as_typed(option::lose));
}

std::string next_step(const Query& query, const Network& /*network*/, const RobustnessCheck& /*result*/) {
  return "iabc robustness " + query.network_as_typed + query.given->as_typed(option::leaders) +
         query.given->as_typed(option::lose);
}

template <class Result>
Answer phrase(const Query& query, const LoadedNetwork& loaded, const Result& result, const Stopwatch& clock) {
  const Network& network = loaded.network;
  if (!query.plot_path.empty())
    write_file(query.plot_path,
               draw_finding(network, result, loaded.added, left_of(interactive(query.search), clock)));
  const int code = exit_code(result);
  if (query.json) return {present::json(network, result), code};
  if constexpr (std::is_same_v<Result, CheckResult>) {
    if (loaded.stream_line) return {answer_text(network, present::headline(network, result), ""), code};
  }
  const char* const resume = query.search.checkpoint.empty()
                                 ? more_time
                                 : "run the same command again to resume from the checkpoint.";
  return {answer_text(network, present::text(network, result),
                      code == undecided ? resume : next_step(query, network, result)),
          code};
}

bool writes_files(const Query& query) {
  return !(query.search.checkpoint + query.search.certificate + query.plot_path + query.cnf_path).empty();
}

int answer_file(Backend& backend, Query query, const NetworkArgument& networks) {
  query.network_as_typed = networks.as_typed();
  if (query.repeating.asks_for_hull()) return answer_hull(query, networks);
  if (query.dimensions)
    throw InputError(
        "--dimensions makes a difference only with --rule hull; the other verdicts hold for each coordinate");
  if (const auto repetition = query.repeating.of(networks))
    return answer_repeating(query, networks, *repetition);
  if (networks.moves()) return answer_timeline(query, networks);
  if (query.summary) throw InputError("--summary is for the snapshots of --time");
  const bool has_leaders = query.given->has(option::leaders);
  try {
    const int code = networks.for_each([&](const LoadedNetwork& loaded) {
      if (loaded.stream_line && writes_files(query))
        throw InputError(networks.path(), 0,
                         "--checkpoint, --certificate, --plot and --emit-cnf take one network, and the file "
                         "holds several");
      if (has_leaders) name_nodes(option::leaders, *query.given, loaded.network, query.leaders);
      name_nodes(option::trusted, *query.given, loaded.network, query.trusted);
      if (!query.cnf_path.empty()) write_file(query.cnf_path, inquiry_dimacs(loaded.network, query));
      if (query.cnf_path == "-") return static_cast<int>(yes);
      return backend.submit(query, loaded);
    });
    return std::max(code, backend.flush());
  } catch (const InputError&) {
    backend.flush();  // The networks before a bad line still get their answers.
    throw;
  }
}

}  // namespace

Answer answer(const Query& query, const LoadedNetwork& loaded, Helpers* helpers) {
  const Stopwatch clock;
  const SearchOptions search = interactive(query.search);
  const Answer plain = std::visit(
      [&](const auto& result) { return phrase(query, loaded, result, clock); },
      helpers != nullptr ? ask(loaded.network, query, search, *helpers) : ask(loaded.network, query, search));
  return {labelled(query, plain.output), plain.code};
}

void declare_query(Arguments& arguments, Query& query) {
  arguments.option(option::json, query.json);
  arguments.option({"--plot", "FILE", "Draw the network and the witness as SVG; with --time, the timeline"},
                   query.plot_path);
  arguments.flag("--summary", "With --time and --json: one line for the timeline, not one for each snapshot",
                 query.summary);
  arguments.option(
      {"--emit-cnf", "FILE", "Also write the question in DIMACS form; unsatisfiable means that it holds"},
      query.cnf_path);
  declare_overwrite(arguments);
  arguments.group<option::Searching>(query.search);
  arguments.group<option::Saving>(query.search);
  arguments.group<option::Certifying>(query.search);
  query.given = arguments.given();
}

std::string labelled(const Query& query, const std::string& output) {
  if (query.label.empty()) return output;
  if (query.json) return present::with_file(output, query.label);
  return printable(query.label) + ": " + output.substr(0, output.find('\n') + 1);
}

int Backend::submit(const Query& query, const LoadedNetwork& loaded) {
  const Answer reply = answer(query, loaded);
  print(reply.output);
  return reply.code;
}

std::vector<Trial> Backend::trials(const Network& network, const RunOptions& options,
                                   const std::vector<ScriptedFault>& /*script*/, std::uint64_t count) {
  return run_trials(network, options, count);
}

int answer_each(Backend& backend, Query query, const NetworkArgument& networks) {
  if (networks.paths().size() == 1) {
    protect_files(networks.paths(),
                  {query.cnf_path, query.plot_path, query.search.checkpoint, query.search.certificate});
    claim_output(query.plot_path, FileKind::svg);
    claim_output(query.cnf_path, FileKind::text);
    claim_output(query.search.certificate, FileKind::text);
    return answer_file(backend, query, networks);
  }
  if (writes_files(query))
    throw InputError(
        "--checkpoint, --certificate, --plot and --emit-cnf take one network, and not several files");
  int highest = yes;
  bool has_refused = false;
  for (const std::string& path : networks.paths()) {
    if (was_interrupted()) return undecided;
    query.label = path;
    try {
      highest = std::max(highest, answer_file(backend, query, networks.only(path)));
    } catch (const InputError& error) {
      complain(error.at(path, 0).message(Spelling::flags));
      has_refused = true;
    }
  }
  return has_refused ? bad_input : highest;
}

}  // namespace iabc::cli
