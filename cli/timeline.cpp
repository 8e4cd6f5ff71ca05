// `check` and `robustness` with --time.
#include <fmt/format.h>

#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "iabc/figures.hpp"
#include "iabc/output.hpp"
#include "query.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

std::string step_after(const Query& query, const Network& nodes, const Timeline& result) {
  if (result.undecided > 0) return more_time;
  const std::string model = as_typed(threat_of(query).losing(0), nodes);
  if (!query.leaders.empty())
    return fmt::format("iabc simulate {} -f F --model node-local{}", query.network_as_typed,
                       query.given->as_typed(option::leaders));
  if (!query.is_about_faults()) return fmt::format("iabc check {} --model malicious", query.network_as_typed);
  const bool has_verdict = query.asks_verdict();
  if (!result.weakest || (!has_verdict && result.least.proved > 0))
    return fmt::format("iabc simulate {} -f {}{}", query.network_as_typed,
                       has_verdict ? query.faults : result.least.proved, model);
  return fmt::format("iabc harden {} --at {} -f {}{}", query.network_as_typed,
                     result.weakest->network.origin().time.value_or(Moment()).text,
                     has_verdict ? query.faults : result.least.at_most + 1,
                     as_typed(threat_of(query), nodes));
}

}  // namespace

int answer_repeating(Query query, const NetworkArgument& source, const Repetition& repetition) {
  if (query.summary) throw InputError("--repeating gives one line of JSON anyway, so leave out --summary");
  const Snapshots snapshots = source.load_snapshots();
  const Network& nodes = snapshots.nodes().network;
  name_nodes(option::trusted, *query.given, nodes, query.trusted);
  if (!query.cnf_path.empty())
    write_file(query.cnf_path, repeating_dimacs(snapshots, threat_of(query), repetition));
  if (query.cnf_path == "-") return yes;
  const RepeatingResult result = ask_repeating(snapshots, query, repetition, interactive(query.search));
  if (!query.plot_path.empty()) write_file(query.plot_path, draw_finding(snapshots.merged(), result.finding));
  const int code = exit_code(result.finding);
  const Level level = level_of(result.finding);
  const std::int64_t faults = query.asks_verdict() ? query.faults : std::max<std::int64_t>(level.proved, 0);
  const std::string next = fmt::format("iabc simulate {} -f {}{}{}{}", query.network_as_typed, faults,
                                       code == no || query.lose > 0 ? " --adversary split" : "",
                                       as_typed(repetition), as_typed(threat_of(query), nodes));
  print(labelled(query, query.json ? present::json(nodes, result)
                                   : answer_text(nodes, present::text(nodes, result),
                                                 code == undecided ? more_time : next)));
  return code;
}

int answer_timeline(Query query, const NetworkArgument& source) {
  if (!(query.search.checkpoint + query.cnf_path).empty())
    throw InputError(
        "--checkpoint and --emit-cnf take one network; choose a snapshot with --at TIME, or for a formula "
        "add --repeating");
  const Snapshots snapshots = source.load_snapshots();
  name_nodes(option::leaders, *query.given, snapshots.nodes().network, query.leaders);
  name_nodes(option::trusted, *query.given, snapshots.nodes().network, query.trusted);
  const Timeline result = timeline(snapshots, query, interactive(query.search),
                                   [&](const Network& snapshot, const Finding& finding) {
                                     if (query.json && !query.summary)
                                       print(labelled(query, present::json(snapshot, finding)));
                                   });
  if (!query.plot_path.empty()) write_file(query.plot_path, draw_timeline(result));
  const Network& nodes = snapshots.nodes().network;
  if (!query.json)
    print(
        labelled(query, answer_text(nodes, present::text(nodes, result), step_after(query, nodes, result))));
  if (query.json && query.summary) print(labelled(query, present::json(nodes, result)));
  return exit_code(result);
}

}  // namespace iabc::cli
