// The options of a run, which `simulate`, `matrices`, `cluster` and `report` share.
#pragma once

#include "common_options.hpp"
#include "iabc/run_log.hpp"

namespace iabc::cli {

class RunArguments {
 public:
  /// A report needs no -f, and chooses its own attack. A plain run has neither memory nor simulated loss.
  /// Only an experiment has the options of the rules that have no proof.
  enum class Purpose { experiment, run, plain_run, report };
  void declare(Arguments& arguments, Purpose purpose = Purpose::run);

  /// As `claim_output`, for the trace, the record, and the command's own picture or page.
  void claim_files(const NetworkArgument& source, const std::string& picture = "",
                   FileKind kind = FileKind::svg) const;
  /// Reads the inputs and the script, finds the split if one is needed, and opens the trace and the
  /// record. The options refer to this object, and `commit` completes those two files. With snapshots,
  /// `network` is their merger.
  RunOptions prepare(const Network& network, const Snapshots* snapshots = nullptr);
  void commit();

  const SearchOptions& search() const { return search_; }
  const std::vector<ScriptedFault>& script() const { return script_; }
  bool json() const { return json_; }
  bool has_log() const { return !trace_path_.empty() || !record_path_.empty(); }

  /// Prints the result, with the cause if the nodes did not agree. Returns the exit code.
  int report(const Network& network, const NetworkArgument& source, const RunOptions& options,
             const RunResult& result, const std::string& details = "") const;
  /// Sets the options' seed to the worst trial's, and then asks for that run.
  int report_trials(const Network& network, RunOptions& options, const std::vector<Trial>& trials,
                    std::uint64_t wanted, const std::function<RunResult()>& worst_run);
  void warn_of_excess(const RunResult& result) const;

 private:
  void load_script(const Network& network, RunOptions& options);
  void load_tuning(const Network& network, RuleOptions& tuning) const;
  /// The command that could give a guarantee; empty if there is none.
  std::string guarantee(const Network& network, const NetworkArgument& source, const RunOptions& options,
                        const RunResult& result) const;

  RunOptions options_;
  std::shared_ptr<const Given> given_;
  std::vector<ScriptedFault> script_;
  SearchOptions search_;
  Purpose purpose_ = Purpose::run;
  std::string inputs_path_;
  std::string script_path_;
  std::string record_path_;
  std::string trace_path_;
  std::string weights_;
  std::string node_faults_path_;
  std::optional<RunLog> log_;
  bool shows_sent_ = false;
  bool json_ = false;
};

}  // namespace iabc::cli
