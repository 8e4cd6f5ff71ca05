#include "commands.hpp"

#include "node_commands.hpp"
#include "outputs.hpp"
#include "terminal.hpp"

namespace iabc::cli {

std::vector<CommandEntry> all_commands(Backend& backend) {
  std::vector<CommandEntry> commands;
  const auto add = [&](const char* name, const char* summary, const char* example,
                       std::unique_ptr<Command> command) {
    commands.push_back({name, summary, example, std::move(command)});
  };
  add("info", "Show what was read from a network file", "info orchard.csv --radius 40", info_command());
  add("check", "Does the network tolerate f faults? Without -f: how many does it tolerate?",
      "check orchard.csv --radius 40 -f 3 --json > answer.json", check_command(backend));
  add("verify", "Is a saved witness or certificate valid?", "verify orchard.csv answer.json --radius 40",
      verify_command());
  add("robustness", "The largest r, then the largest s, for which the network is (r, s)-robust",
      "robustness orchard.csv --radius 40 -r 3 -s 2", robustness_command(backend));
  add("simulate", "Run the protocol under attack",
      "simulate orchard.csv --radius 40 -f 2 --inputs orchard-temperatures.csv --plot run.svg",
      simulate_command(backend));
  add("rounds", "How many rounds are enough?",
      "rounds orchard.csv --radius 40 -f 1 --epsilon 0.5 --range 0 5", rounds_command());
  add("matrices", "A run as the paper's proof sees it: one transition matrix per round",
      "matrices orchard.csv --radius 40 -f 1 --rounds 3", matrices_command());
  add("harden", "Which links should be added?",
      "harden orchard.csv --radius 25 -f 1 --max-distance 45 -o hardened.graphml", harden_command());
  add("generate", "Write a seeded network of a known family", "generate ring -n 20 -k 4 -o ring.graphml",
      generate_command());
  add("convert", "Write a network in another format", "convert ring.graphml ring.csv", convert_command());
  add("deploy", "Write a configuration for each real node",
      "deploy orchard.csv --radius 40 -f 1 --epsilon 0.5 --range 0 5 -o site", deploy_command());
  commands.push_back(node_command());
  commands.push_back(status_command());
  add("watch", "Follow a fleet's results: who agrees, who is missing, and who is suspect",
      "watch site --page fleet.html", watch_command());
  add("cluster", "Run a real process for each node on this machine, under attack",
      "cluster orchard.csv --radius 40 -f 2 --epsilon 0.1", cluster_command());
  add("report", "Write one page that draws it all", "report orchard.csv --radius 40 -f 2 -o orchard.html",
      report_command());
  add("completion", "Print a script that lets bash or zsh complete commands and options",
      "completion bash > iabc.bash", completion_command(backend));
  return commands;
}

int run_program(Backend& backend, int count, const char* const* words) {
  tidy_up_at_signals();
  const int code = dispatch("iabc", all_commands(backend), count, words);
  note_replaced_files();
  return code;
}

}  // namespace iabc::cli
