// check --rule hull.
#include "iabc/hull.hpp"

#include <fmt/format.h>

#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "query.hpp"

namespace iabc::cli {

int answer_hull(Query query, const NetworkArgument& source) {
  if (source.moves()) throw InputError("--rule hull is about one network; choose a snapshot with --at");
  if (!query.plot_path.empty() || !query.cnf_path.empty() || query.summary)
    throw InputError("--rule hull takes neither --plot, --emit-cnf nor --summary");
  if (!query.given->has(option::model)) query.model = Model::node;
  return source.for_each([&](const LoadedNetwork& loaded) {
    const Network& network = loaded.network;
    name_nodes(option::trusted, *query.given, network, query.trusted);
    const HullResult result = (query.kind == Query::Kind::check ? check_hull : hull_tolerance)(
        network, threat_of(query), query.dimensions.value_or(2), interactive(query.search));
    int code = exit_code(result.verdict);
    if (result.asks_the_most) code = result.is_open() ? undecided : (result.tolerates ? yes : no);
    const std::uint32_t faults = result.asks_the_most ? result.tolerates.value_or(0) : query.faults;
    Threat::Parts enough = result.threat.with_faults(faults).parts();
    enough.miss += faults;
    std::string next =
        code == yes ? fmt::format("iabc simulate {} -f {} --model node --rule hull --dimensions 2",
                                  source.as_typed(), faults)
                    : fmt::format("for links that meet the sufficient condition, iabc harden {} -f {}{}",
                                  source.as_typed(), faults, as_typed(Threat(enough), network));
    if (code == undecided && (result.asks_the_most || !result.is_between))
      next = result.is_between ? "" : more_time;
    print(labelled(query, query.json ? present::json(network, result)
                                     : answer_text(network, present::text(network, result), next)));
    return code;
  });
}

}  // namespace iabc::cli
