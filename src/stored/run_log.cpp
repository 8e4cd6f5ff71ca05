#include "stored/run_log.hpp"

#include <fmt/format.h>

#include "text/csv.hpp"

namespace iabc::stored {

RunLog::RunLog(const Network& network, const std::string& trace_path, const std::string& record_path)
    : network_(network) {
  if (!record_path.empty()) record_.emplace(record_path).write("round,from,to,value\n");
  if (trace_path.empty()) return;
  OutputFile& trace = trace_.emplace(trace_path);
  trace.write("round");
  for (NodeId node = 0; node < network.node_count(); ++node) trace.write("," + csv_field(network.name(node)));
  trace.write("\n");
}

// fmt prints the shortest digits that read back as the same double, so a replay matches to the bit.
void RunLog::add_round(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults) {
  if (trace_) trace_->write(fmt::format("{},{}\n", round, fmt::join(states, ",")));
  if (!record_) return;
  for (const Fault& fault : faults) {
    record_->write(fmt::format("{},{},{},{}\n", round, csv_field(network_.name(fault.link.from)),
                               csv_field(network_.name(fault.link.to)),
                               fault.value ? fmt::format("{}", *fault.value) : "drop"));
  }
}

void RunLog::commit() {
  if (trace_) trace_->commit();
  if (record_) record_->commit();
}

}  // namespace iabc::stored
