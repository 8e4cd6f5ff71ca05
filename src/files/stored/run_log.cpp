#include "iabc/run_log.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "core/threat/requirements.hpp"
#include "files/stored/timing_words.hpp"
#include "files/text/csv.hpp"

namespace iabc {

std::vector<Fault> first_lies(std::span<const Fault> faults, std::size_t width) {
  std::vector<Fault> lies;
  std::set<NodeId> senders;
  for (; !faults.empty(); faults = faults.subspan(width)) {
    if (faults[0].kind == Fault::Kind::faulty && senders.insert(faults[0].link.from).second)
      lies.insert(lies.end(), faults.begin(), faults.begin() + static_cast<std::ptrdiff_t>(width));
  }
  return lies;
}

RunLog::RunLog(const Network& network, const RunOptions& run, const std::string& trace_path,
               const std::string& record_path, bool shows_sent)
    : network_(network),
      width_(run.width()),
      numbered_(links_that_count(network, run.model).has_parallel_links()),
      has_lag_(run.window() > 0),
      shows_sent_(shows_sent) {
  const auto write_headers = [&](OutputFile& file, const std::string& name) {
    for (std::size_t column = 0; column < width_; ++column)
      file.write("," + csv_field(run.dimensions == 0 ? name : name + ":" + run.column_name(column)));
  };
  if (!record_path.empty()) {
    require_csv_names(network, record_path);
    OutputFile& record = record_.emplace(record_path);
    record.write(numbered_ ? "round,from,to,link" : "round,from,to");
    if (has_lag_) record.write(",lag");
    write_headers(record, "value");
    record.write("\n");
  }
  if (trace_path.empty()) return;
  OutputFile& trace = trace_.emplace(trace_path);
  trace.write("round");
  for (NodeId node = 0; node < network.node_count(); ++node) write_headers(trace, network.name(node));
  trace.write("\n");
}

// fmt prints the shortest digits that read back as the same double, so a replay matches to the bit.
void RunLog::add_round(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults) {
  std::vector<double> sent;
  if (shows_sent_) {
    sent.assign(states.begin(), states.end());
    for (std::size_t index = 0; const Fault& lie : first_lies(faults, width_))
      sent[lie.link.from * width_ + index++ % width_] = lie.value.value_or(std::nan(""));
    states = sent;
  }
  if (trace_) trace_->write(fmt::format("{},{}\n", round, fmt::join(states, ",")));
  if (!record_) return;
  for (; !faults.empty(); faults = faults.subspan(width_)) {
    const Link link = faults[0].link;
    std::string line = fmt::format("{},{},{}", round, csv_field(network_.name(link.from)),
                                   csv_field(network_.name(link.to)));
    if (numbered_) line += fmt::format(",{}", faults[0].number);
    if (has_lag_) line += fmt::format(",{}", faults[0].age);
    for (const Fault& fault : faults.first(width_)) {
      if (fault.kind != Fault::Kind::faulty) {
        line += fmt::format(",{}", stored::timing_words.at(static_cast<std::size_t>(fault.kind) - 1));
      } else {
        line += fault.value ? fmt::format(",{}", *fault.value) : ",drop";
      }
    }
    record_->write(line + "\n");
  }
}

void RunLog::commit() {
  if (trace_) trace_->commit();
  if (record_) record_->commit();
}

}  // namespace iabc
