#include "common_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "iabc/text.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

constexpr std::size_t most_typed_nodes = 40;

NodeId node_named(const Option& option, const std::string& name, const Network& network) {
  if (const auto node = network.find(name)) return *node;
  throw InputError(fmt::format("{}: the network has no node {}{}", option(), quote(name),
                               name.find(',') != std::string::npos ? "; put spaces between names" : ""));
}

}  // namespace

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
  arguments.group<option::Reading>(options_);
  arguments.group<option::Timing>(options_);
  given_ = arguments.given();
  arguments.option({"--at", "TIME", "With --time: take only the snapshot at this time"}, at_);
}

const ReadOptions& NetworkArgument::options() const {
  if (!at_.empty() && options_.time.empty()) throw InputError("--at needs --time, the column of the times");
  return options_;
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

Network NetworkArgument::load_positions() const {
  NetworkArgument unlinked = *this;
  unlinked.options_.radius = 0;
  Network network = unlinked.load().network;
  Origin origin = network.origin();
  std::erase_if(origin.assumptions,
                [](const std::string& each) { return each.starts_with("nodes within 0"); });
  network.set_origin(std::move(origin));
  return network;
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
  std::string words;
  std::string switches;
  const auto add = [&]<class Field>(const Option& option, const Field& field) {
    if constexpr (std::is_same_v<Field, std::optional<double>>) {
      if (field) words += fmt::format(" {} {}", option.flag(), *field);
    } else {
      (option.is_switch() ? switches : words) += given_->as_typed(option);
    }
  };
  option::Reading::each(options_, add);
  option::Timing::each(options_, add);
  return shell_word(path()) + words + (at_.empty() ? "" : " --at " + shell_word(at_)) + switches;
}

void NetworkOutput::declare(Arguments& arguments, const char* help) {
  arguments.option(option::output.with_help(help), path_);
  arguments.option(option::to, format_);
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

void name_nodes(const Option& option, const Given& given, const Network& network,
                std::vector<NodeId>& nodes) {
  nodes.clear();
  for (const std::string& name : given.words(option)) nodes.push_back(node_named(option, name, network));
}

void name_nodes(const Option& option, const Given& given, const Network& network,
                std::vector<Death>& deaths) {
  for (const std::string& word : given.words(option)) {
    const std::size_t at = network.find(word) ? std::string::npos : word.rfind('@');
    const NodeId node = node_named(option, word.substr(0, at), network);
    const std::uint64_t round = at == std::string::npos ? 1 : parse_count(word.substr(at + 1)).value_or(0);
    if (round == 0)
      throw InputError(option() + ": " + quote(word) + " needs a round of 1 or more after the @");
    deaths.push_back({node, round});
  }
}

void declare_rounds_question(Arguments& arguments, RoundsQuestion& question, SearchOptions& search,
                             bool deploys) {
  arguments.option(option::faults, question.faults, !deploys);
  arguments.group<option::Threats>(
      question, {option::lag.with_help(deploys ? "With --loss: packets may be up to T slots late (default 3)"
                                               : nullptr)});
  arguments.group<option::Counting>(question);
  arguments.group<option::Searching>(
      search,
      {option::time_limit.with_help(
          "Search for up to this long; 0 lifts the limit (default 60, with only 5 for lowering the count)")});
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

std::string as_typed(const Threat& threat, const Network& network) {
  std::string words =
      threat.model() == Model::link ? "" : fmt::format(" --model {}", to_string(threat.model()));
  for (const auto& [flag, count] : {std::pair(option::lose.flag(), threat.lose()),
                                    {option::miss.flag(), threat.miss()},
                                    {option::lag.flag(), threat.lag()}})
    words += count > 0 ? fmt::format(" {} {}", flag, count) : "";
  if (threat.trusted().empty()) return words;
  words += " " + option::trusted.flag();
  if (threat.trusted().size() > most_typed_nodes) return words + " NAME...";
  for (const NodeId node : threat.trusted()) words += " " + shell_word(network.name(node));
  return words;
}

std::string as_typed(const Repetition& repetition) {
  return (repetition.memory > 0U ? fmt::format(" {} {}", option::memory.flag(), repetition.memory.value_or(0))
                                 : "") +
         (repetition.rule ? fmt::format(" {} {}", option::rule.flag(), to_string(*repetition.rule)) : "");
}

void RepeatingArguments::declare(Arguments& arguments) {
  arguments.option(option::repeating, is_asked_);
  arguments.group<option::Repeating>(repetition_);
}

std::optional<Repetition> RepeatingArguments::of(const NetworkArgument& source) const {
  if (repetition_.rule != Rule::hull && trimming_of(repetition_.rule.value_or(Rule::wmsr)) == Trimming::other)
    throw InputError(
        fmt::format("no condition is known for the {} rule; `iabc simulate` shows what happens under it",
                    to_string(repetition_.rule.value_or(Rule::wmsr))));
  if (!is_asked_ && (repetition_.memory || repetition_.rule))
    throw InputError(
        "--memory and --rule make a difference only for a network that moves; add --time and --repeating");
  if (is_asked_ && !source.moves())
    throw InputError("--repeating is about all the snapshots of --time, so it needs that and no --at");
  return is_asked_ ? std::optional(repetition_) : std::nullopt;
}

std::string answer_text(const Network& network, const std::string& text, const std::string& next_step) {
  if (const std::size_t line = network.origin().line; line > 0)
    return fmt::format("line {}: {}", line, text.substr(0, text.find('\n') + 1));
  return text + present::assumptions_text(network) + (next_step.empty() ? "" : "\nNext: " + next_step + "\n");
}

}  // namespace iabc::cli
