#include "commands.hpp"

namespace iabc::cli {

int run_program(Backend& backend, int count, const char* const* words) {
  std::vector<CommandEntry> commands;
  commands.push_back({"info", "Show what was read from a network file", info_command()});
  commands.push_back({"check", "Does the network tolerate f faults? Without -f: how many does it tolerate?",
                      check_command(backend)});
  commands.push_back({"verify", "Is the witness in a saved answer real?", verify_command()});
  commands.push_back({"robustness",
                      "The largest r, then the largest s, for which the network is (r, s)-robust",
                      robustness_command(backend)});
  commands.push_back({"simulate", "Run the protocol under attack", simulate_command(backend)});
  commands.push_back({"rounds", "How many rounds are enough?", rounds_command()});
  commands.push_back({"matrices", "A run as the paper's proof sees it: one transition matrix per round",
                      matrices_command()});
  commands.push_back({"harden", "Which links should be added?", harden_command()});
  commands.push_back({"generate", "Write a seeded network of a known family", generate_command()});
  commands.push_back({"convert", "Write a network in another format", convert_command()});
  commands.push_back({"deploy", "Write a configuration for each real node", deploy_command()});
  commands.push_back({"node", "Run one real node on UDP", node_command()});
  commands.push_back({"status", "Ask a running node whom it hears, and why not", status_command()});
  commands.push_back(
      {"cluster", "Run a real process for each node on this machine, under attack", cluster_command()});
  commands.push_back({"report", "Write one page that draws it all", report_command()});
  return dispatch(commands, count, words);
}

}  // namespace iabc::cli
