#include "common_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "iabc/text.hpp"
#include "terminal.hpp"

namespace iabc::cli {

void NetworkArgument::declare(Arguments& arguments) {
  arguments.words({"NETWORK", "FILE", "The network, or - for standard input", true},
                  [this](const std::string& word) { paths_ = {word}; });
}

void NetworkArgument::declare_several(Arguments& arguments) {
  arguments.words(
      {"NETWORK", "FILE", "The network, or - for standard input. Several files get a line each", true},
      [this](const std::string& word) { paths_.push_back(word); }, -1);
}

NetworkArgument NetworkArgument::only(const std::string& path) const {
  NetworkArgument one = *this;
  one.paths_ = {path};
  one.is_one_of_several_ = paths_.size() > 1;
  return one;
}

void NetworkArgument::print_notes(const LoadedNetwork& loaded) const {
  const std::string place = (is_one_of_several_ ? path() + ": " : "") +
                            (loaded.stream_line ? fmt::format("line {}: ", *loaded.stream_line) : "");
  for (const std::string& text : loaded.notes) note(place + text);
  // An answer of one line has no room for these.
  if (!is_one_of_several_ || loaded.stream_line) return;
  for (const std::string& text : loaded.assumptions) {
    if (std::ranges::find(loaded.notes, text) == loaded.notes.end()) note(place + text);
  }
}

void NetworkArgument::declare_options(Arguments& arguments) {
  arguments.heading("Reading the network");
  arguments.option({"--format", "NAME", "{} (default: by content)", false, readable_formats()},
                   options_.format);
  arguments.option({"--variable", "NAME", "Which array, where a script, .mat or .npz holds several"},
                   options_.variable);
  arguments.option({"--sheet", "NAME", "Which sheet, where a workbook holds several"}, options_.sheet);
  arguments.flag("--undirected", "Every link also runs the other way", undirected_);
  arguments.flag("--directed", "Links run one way where the file does not say", directed_);
  arguments.flag("--transpose", "Turn every link round; in a matrix, the column then sends",
                 options_.transpose);
  arguments.flag("--parallel", "Keep repeated links, each a link of its own", options_.parallel);
  arguments.option(
      {"--radius", "R", "The file lists positions; link the nodes within R (km for latitude and longitude)"},
      options_.radius);
  arguments.words({"--coordinates",
                   "NAME",
                   "{}: what the positions are, where no header says",
                   false,
                   {"xy", "xyz", "latlon", "lonlat"}},
                  [this](const std::string& word) {
                    options_.coordinates = parse_coordinate_columns(coordinates_ = word);
                  });
  arguments.flag("--header", "The table's first row is a header or a count", header_);
  arguments.flag("--no-header", "The table's first row is data", no_header_);
  arguments.words(
      {"--delimiter",
       "NAME",
       "{} (default: by content)",
       false,
       {"comma", "semicolon", "tab", "bar", "space"}},
      [this](const std::string& word) { options_.delimiter = parse_delimiter(delimiter_ = word); });
  arguments.option({"--source", "COLUMN", "The column that sends, by header or by number"}, options_.source);
  arguments.option({"--target", "COLUMN", "The column that receives"}, options_.target);
  arguments.option({"--weight", "COLUMN", "The column or attribute for --min-weight (default: weight)"},
                   options_.weight);
  arguments.option({"--min-weight", "W", "Keep a link if the mean of its weights is at least W"},
                   options_.min_weight);
  arguments.option(
      {"--time", "COLUMN", "The network moves, and this column says when; for GEXF, write --time time"},
      options_.time);
  arguments.option(
      {"--step", "S",
       "With --time: a snapshot lasts this long, in seconds for dates (default: one for each time)"},
      options_.step);
  arguments.option({"--at", "TIME", "With --time: take only the snapshot at this time"}, at_);
}

ReadOptions NetworkArgument::options() const {
  ReadOptions options = options_;
  options.direction = chosen_direction(directed_, undirected_);
  if (header_ && no_header_) throw InputError("--header and --no-header contradict each other");
  if (!at_.empty() && options.time.empty()) throw InputError("--at needs --time, the column of the times");
  if (header_ || no_header_) options.header = header_;
  return options;
}

Snapshots NetworkArgument::load_snapshots() const {
  Snapshots snapshots = read_snapshots(path(), options());
  print_notes(snapshots.nodes());
  return snapshots;
}

LoadedNetwork NetworkArgument::load() const {
  if (moves())
    throw InputError(
        "--time gives many snapshots, and this command takes one network; choose it with --at TIME");
  if (!options_.time.empty()) {
    const Snapshots snapshots = load_snapshots();
    LoadedNetwork loaded = snapshots.nodes();
    loaded.network = snapshots.at(at_);
    Origin origin = loaded.network.origin();
    loaded.assumptions.push_back(origin.assumptions.emplace_back("this is the snapshot of time " +
                                                                 origin.time.value_or(Moment()).text));
    loaded.network.set_origin(std::move(origin));
    return loaded;
  }
  LoadedNetwork loaded = read_network(path(), options());
  print_notes(loaded);
  return loaded;
}

int NetworkArgument::for_each(const std::function<int(const LoadedNetwork&)>& answer) const {
  if (!options_.time.empty()) return answer(load());
  int highest = yes;
  read_networks(path(), options(), [&](LoadedNetwork&& loaded) {
    print_notes(loaded);
    highest = std::max(highest, answer(loaded));
    // Small networks come by the million, and a write for each would cost more than the answer.
    if (loaded.network.node_count() > 12) flush_output();
    if (was_interrupted() && loaded.stream_line) highest = undecided;
    return !was_interrupted();
  });
  return highest;
}

std::string NetworkArgument::as_typed() const {
  std::string words = shell_word(path());
  const auto add = [&](const char* option, const std::string& value) {
    if (!value.empty()) words += fmt::format(" {} {}", option, shell_word(value));
  };
  add("--format", options_.format);
  add("--radius", options_.radius ? fmt::format("{}", *options_.radius) : "");
  add("--variable", options_.variable);
  add("--sheet", options_.sheet);
  add("--coordinates", coordinates_);
  add("--delimiter", delimiter_);
  add("--source", options_.source);
  add("--target", options_.target);
  add("--weight", options_.weight);
  add("--min-weight", options_.min_weight ? fmt::format("{}", *options_.min_weight) : "");
  add("--time", options_.time);
  add("--step", options_.step ? fmt::format("{}", *options_.step) : "");
  add("--at", at_);
  return words + (undirected_ ? " --undirected" : "") + (directed_ ? " --directed" : "") +
         (options_.transpose ? " --transpose" : "") + (options_.parallel ? " --parallel" : "") +
         (header_ ? " --header" : "") + (no_header_ ? " --no-header" : "");
}

void NetworkOutput::declare(Arguments& arguments, const char* help) {
  arguments.option({"-o,--output", "FILE", help}, path_);
  arguments.option({"--to", "NAME", "{} (default: by extension)", false, writable_formats()}, format_);
  declare_overwrite(arguments);
}

void NetworkOutput::declare_positional(Arguments& arguments) {
  arguments.option({"OUTPUT", "FILE", "The same as -o"}, positional_);
}

void NetworkOutput::claim(const std::vector<std::string>& inputs) {
  if (!path_.empty() && !positional_.empty()) throw InputError("name the output once, with or without -o");
  if (path_.empty()) path_ = positional_;
  if (path_.empty()) return;
  protect_files(inputs, {path_});
  output_format(path_, format_);
  claim_output(path_, FileKind::text);
}

void NetworkOutput::write(const Network& network, std::vector<Link> added) const {
  for (const std::string& text :
       write_network(network, path_.empty() ? "-" : path_, {format_, std::move(added)}))
    note(text);
}

std::optional<Direction> chosen_direction(bool directed, bool undirected) {
  if (directed && undirected) throw InputError("--directed and --undirected contradict each other");
  if (!directed && !undirected) return std::nullopt;
  return directed ? Direction::directed : Direction::undirected;
}

void declare_model(Arguments& arguments, Model& model) {
  arguments.words({"--model", "NAME", "What may be faulty: {} (default link)", false, model_names()},
                  [&model](const std::string& word) { model = parse_model(word); });
}

void declare_lose(Arguments& arguments, std::uint32_t& lose) {
  arguments.option({"--lose", "K", "The guarantee must also hold after any K nodes have died"}, lose);
}

void NodeNames::declare(Arguments& arguments, const char* option, const char* help) {
  option_ = option;
  arguments.words(
      {option, "NAME", help}, [this](const std::string& word) { names_.push_back(word); }, -1);
}

std::vector<NodeId> NodeNames::in(const Network& network) const {
  std::vector<NodeId> nodes;
  for (const std::string& name : names_) {
    const auto node = network.find(name);
    if (!node)
      throw InputError(fmt::format("{}: the network has no node {}{}", option_, quote(name),
                                   name.find(',') != std::string::npos ? "; put spaces between names" : ""));
    nodes.push_back(*node);
  }
  return nodes;
}

std::string NodeNames::as_typed() const {
  std::string words = empty() ? "" : " " + option_;
  for (const std::string& name : names_) words += " " + shell_word(name);
  return words;
}

void declare_search(Arguments& arguments, SearchOptions& options) {
  declare_search(arguments, options, "Stop searching after this long; 0 lifts the limit (default 60)", [] {});
}

void declare_search(Arguments& arguments, SearchOptions& options, RoundsQuestion& question,
                    const std::function<void()>& on_limit) {
  declare_search(
      arguments, options,
      "Search for up to this long; 0 lifts the limit (default 60, with only 5 for lowering the count)",
      [&question, on_limit] {
        question.improving_seconds = HUGE_VAL;
        on_limit();
      });
}

void declare_search(Arguments& arguments, SearchOptions& options, const char* limit_help,
                    const std::function<void()>& on_limit) {
  arguments.words({"--time-limit", "SECONDS", limit_help}, [&options, on_limit](const std::string& word) {
    on_limit();
    options.time_limit_seconds = parse_real_argument(word);
    if (options.time_limit_seconds < 0) throw InputError("a time cannot be negative");
  });
  arguments.option({"--threads", "N", "Use at most N threads (default: one per core)"}, options.threads);
  arguments.option({"--seed", "N", "Seed for everything random (default 1)"}, options.seed);
}

void declare_range(Arguments& arguments, double& epsilon, double& low, double& high) {
  arguments.option({"--epsilon", "E", "Agreement is a spread below E (default 1e-6)"}, epsilon);
  arguments.words(
      {"--range", "LOW HIGH", "The range of the inputs (default 0 1)"},
      [&low, &high](const std::string& word) { low = std::exchange(high, parse_real_argument(word)); }, 2);
}

void declare_link_limits(Arguments& arguments, std::optional<double>& max_distance,
                         std::string& candidates_path, std::optional<std::uint32_t>& max_degree) {
  arguments.option({"--max-distance", "D", "Only link nodes this close (km for latitude and longitude)"},
                   max_distance);
  arguments.option({"--candidates", "FILE", "Only these links: a table of from, to and perhaps cost"},
                   candidates_path);
  arguments.option({"--max-degree", "D", "No added link takes a node above D senders or D receivers"},
                   max_degree);
}

void declare_rounds_question(Arguments& arguments, RoundsQuestion& question) {
  arguments.option({"-f,--faults", "F", "The number of faults", true}, question.faults);
  declare_model(arguments, question.model);
  declare_lose(arguments, question.lose);
  declare_range(arguments, question.epsilon, question.low, question.high);
  arguments.option({"--slot", "MS", "The length of a round in milliseconds (default 100)"}, question.slot_ms);
}

int exit_code(const Timeline& timeline) {
  if (timeline.interrupted || timeline.undecided > 0) return undecided;
  return timeline.weakest ? exit_code(timeline.weakest->finding) : yes;
}

SearchOptions interactive(SearchOptions options) {
  options.cancel = catch_interrupts();
  options.on_progress = show_progress;
  return options;
}

std::string model_as_typed(Model model, std::uint32_t lose) {
  return (model == Model::link ? "" : fmt::format(" --model {}", to_string(model))) +
         (lose == 0 ? "" : fmt::format(" --lose {}", lose));
}

std::string answer_text(const Network& network, const std::string& text, const std::string& next_step) {
  if (const std::size_t line = network.origin().line; line > 0)
    return fmt::format("line {}: {}", line, text.substr(0, text.find('\n') + 1));
  return text + present::assumptions_text(network) + (next_step.empty() ? "" : "\nNext: " + next_step + "\n");
}

}  // namespace iabc::cli
