// The options of a run, which `simulate`, `matrices` and `cluster` share.
#pragma once

#include "common_options.hpp"
#include "formats/run_log.hpp"

namespace iabc::cli {

class RunArguments {
 public:
  void declare(Arguments& arguments);

  /// Reads the inputs and the script, finds the split if one is needed, and opens the trace and the
  /// record. The options refer to this object, and `commit` completes those two files.
  RunOptions prepare(const Network& network, const NetworkArgument& source,
                     const std::string& other_output = "");
  void commit();

  bool json() const { return json_; }
  const SearchOptions& search() const { return search_; }

  /// Prints the result, with the cause if the nodes did not agree. Returns the exit code.
  int report(const Network& network, const NetworkArgument& source, const RunOptions& options,
             const RunResult& result) const;
  void warn_of_excess(const RunResult& result) const;

 private:
  void load_script(const Network& network, RunOptions& options) const;

  RunOptions options_;
  SearchOptions search_;
  std::optional<Attack> attack_;
  std::vector<std::string> faulty_names_;
  std::string inputs_path_;
  std::string script_path_;
  std::string record_path_;
  std::string trace_path_;
  std::optional<formats::RunLog> log_;
  bool json_ = false;
};

}  // namespace iabc::cli
