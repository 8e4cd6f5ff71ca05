// The questions that `check` and `robustness` put to each network of a file, and who answers them.
#pragma once

#include "common_options.hpp"
#include "iabc/sharing.hpp"
#include "iabc/timeline.hpp"

namespace iabc::cli {

struct Query : Inquiry {
  SearchOptions search;
  bool json = false;
  /// It has the names of the leaders and the trusted nodes, which are looked up once there is a network.
  std::shared_ptr<const Given> given = std::make_shared<Given>();
  /// For the suggested next step.
  std::string network_as_typed;
  /// Where to draw the network and its witness; empty for nowhere.
  std::string plot_path;
  /// Where to write the question for a SAT solver. On standard output, it replaces the answer.
  std::string cnf_path;
  /// For snapshots: their timeline in place of a line of JSON for each.
  bool summary = false;
  RepeatingArguments repeating;
  /// For the hull rule.
  std::optional<std::uint32_t> dimensions;
  /// Of several files, the one that is being answered.
  std::string label;
};

struct Answer {
  std::string output;
  int code = yes;
};

/// `helpers`, if not null, replace this process's threads.
Answer answer(const Query& query, const LoadedNetwork& loaded, Helpers* helpers = nullptr);

/// The options that `check` and `robustness` share.
void declare_query(Arguments& arguments, Query& query);

/// The output for one of several files: one line, which names it.
std::string labelled(const Query& query, const std::string& output);

/// Does the heavy work on this machine's threads. iabc-mpi overrides it.
class Backend {
 public:
  virtual ~Backend() = default;

  /// Prints the answer, now or, for a network in a stream, by `flush` at the latest and in order.
  /// Both return the highest exit code of what they printed.
  virtual int submit(const Query& query, const LoadedNetwork& loaded);
  virtual int flush() { return yes; }

  /// `script` is what the options' adversary replays, if they have one.
  virtual std::vector<Trial> trials(const Network& network, const RunOptions& options,
                                    const std::vector<ScriptedFault>& script, std::uint64_t count);
};

/// Answers for the snapshots of a file, and returns the highest exit code.
int answer_timeline(Query query, const NetworkArgument& source);
/// The same with one answer for them all.
int answer_repeating(Query query, const NetworkArgument& source, const Repetition& repetition);
/// For nodes that follow the hull rule.
int answer_hull(Query query, const NetworkArgument& source);

/// Answers for every network in every file, and returns the highest exit code.
int answer_each(Backend& backend, Query query, const NetworkArgument& networks);

}  // namespace iabc::cli
