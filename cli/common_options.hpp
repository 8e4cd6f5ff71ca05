// Options that several commands share.
#pragma once

#include "arguments.hpp"
#include "iabc/analysis.hpp"
#include "iabc/repeating.hpp"
#include "iabc/snapshots.hpp"
#include "iabc/timeline.hpp"
#include "outputs.hpp"
#include "terminal.hpp"

namespace iabc::cli {

class NetworkArgument {
 public:
  void declare(Arguments& arguments);
  void declare_several(Arguments& arguments);
  /// Call it last, since it starts a heading of its own.
  void declare_options(Arguments& arguments);

  bool has_radius() const { return options_.radius.has_value(); }

  /// Whether the command is about all the snapshots of a file, and not about one network.
  bool moves() const { return !options_.time.empty() && at_.empty(); }

  /// These print the reader's notes.
  LoadedNetwork load() const;
  Snapshots load_snapshots() const;
  /// The nodes in their places, for a command that finds the radius itself.
  Network load_positions() const;
  /// Returns the highest exit code. Stops at Ctrl-C, which makes it at least `undecided`.
  int for_each(const std::function<int(const LoadedNetwork&)>& answer) const;

  const std::vector<std::string>& paths() const { return paths_; }
  /// One of several, with the same options.
  NetworkArgument only(const std::string& path) const;
  const std::string& path() const { return paths_.at(0); }
  /// The file and its options, for a suggested command.
  std::string as_typed() const;

 private:
  const ReadOptions& options() const;
  void print_notes(const LoadedNetwork& loaded) const;

  std::vector<std::string> paths_;
  /// Whether notes must say which file they are about.
  bool is_one_of_several_ = false;
  ReadOptions options_;
  std::shared_ptr<const Given> given_;
  std::string at_;
};

class RepeatingArguments {
 public:
  void declare(Arguments& arguments);
  /// Nothing without --repeating. Throws InputError for options that do not go together.
  std::optional<Repetition> of(const NetworkArgument& source) const;
  bool asks_for_hull() const { return !is_asked_ && !repetition_.memory && repetition_.rule == Rule::hull; }

 private:
  bool is_asked_ = false;
  Repetition repetition_;
};

class NetworkOutput {
 public:
  void declare(Arguments& arguments, const char* help);
  /// The file may also stand without -o.
  void declare_positional(Arguments& arguments);
  /// Empty if -o was not given.
  const std::string& path() const { return path_; }
  /// As `claim_output`, and the file must be none of the inputs.
  void claim(const std::vector<std::string>& inputs = {});
  /// Writes to standard output if there is no path, and prints the writer's notes.
  void write(const Network& network, std::vector<Link> added = {}) const;

 private:
  std::string path_;
  std::string positional_;
  std::string format_;
};

/// These fill a field with the nodes that the option's words name. They throw InputError for a stranger.
void name_nodes(const Option& option, const Given& given, const Network& network, std::vector<NodeId>& nodes);
void name_nodes(const Option& option, const Given& given, const Network& network, std::vector<Death>& deaths);

void declare_rounds_question(Arguments& arguments, RoundsQuestion& question, SearchOptions& search,
                             bool deploys = false);

/// With the time on the clock taken off its limit.
inline SearchOptions left_of(SearchOptions search, const Stopwatch& clock) {
  if (search.time_limit_seconds > 0)
    search.time_limit_seconds = std::max(search.time_limit_seconds - clock.elapsed_seconds(), 1e-9);
  return search;
}

inline constexpr const char* more_time = "raise --time-limit, or set it to 0 for no limit.";
inline int exit_code(Verdict verdict) {
  return verdict == Verdict::holds ? yes : (verdict == Verdict::fails ? no : undecided);
}
inline int exit_code(const CheckResult& result) { return exit_code(result.verdict); }
inline int exit_code(const RobustnessCheck& result) { return exit_code(result.verdict); }
inline int exit_code(const ToleranceResult& result) {
  return !result.exact() ? undecided : (result.tolerates ? yes : no);
}
inline int exit_code(const RobustnessResult& result) { return result.exact() ? yes : undecided; }
inline int exit_code(const Finding& finding) {
  return std::visit([](const auto& result) { return exit_code(result); }, finding);
}
/// The highest of the snapshots'.
int exit_code(const Timeline& timeline);

/// With Ctrl-C and the progress line connected.
SearchOptions interactive(SearchOptions options);
/// " --model node --lose 1", or nothing for the defaults.
std::string as_typed(const Threat& threat, const Network& network);
std::string as_typed(const Repetition& repetition);

/// The text, the assumptions and perhaps a next step; or only the first line, for a network in a stream.
std::string answer_text(const Network& network, const std::string& text, const std::string& next_step = "");

}  // namespace iabc::cli
