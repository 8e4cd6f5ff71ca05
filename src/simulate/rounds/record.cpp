#include <fmt/format.h>

#include "files/text/csv.hpp"
#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "iabc/run_log.hpp"

namespace iabc {

void record_slowest(const Network& network, const RoundsResult& result, const std::string& script_path,
                    const std::string& inputs_path) {
  if (script_path.empty() && inputs_path.empty()) return;
  if (result.slowest.inputs.size() != network.node_count())
    throw InputError("the result has no run on this network");
  if (!inputs_path.empty()) require_csv_names(network, inputs_path);
  RunLog log(network, result.slowest, "", script_path);
  RunOptions options = result.slowest;
  options.lists_timing = true;
  options.on_round = std::bind_front(&RunLog::add_round, &log);
  if (!script_path.empty()) simulate(network, options);
  if (!inputs_path.empty()) {
    std::string table = "name,value\n";
    for (NodeId node = 0; node < network.node_count(); ++node)
      table += fmt::format("{},{}\n", csv_field(network.name(node)), options.inputs[node]);
    write_file(inputs_path, table);
  }
  log.commit();
}

}  // namespace iabc
