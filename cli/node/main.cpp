// iabc-node: `iabc node` and `iabc status`, without the rest of the library.
#include <algorithm>
#include <array>

#include "node_commands.hpp"

int main(int count, char** typed) {
  std::vector<iabc::cli::CommandEntry> commands;
  commands.push_back(iabc::cli::node_command());
  commands.push_back(iabc::cli::status_command());
  std::vector<const char*> words(typed, typed + count);
  constexpr std::array<std::string_view, 6> first_words{"node",   "status", "help",
                                                        "--help", "-h",     "--version"};
  // The word "node" may be left out.
  if (count > 1 && std::ranges::count(first_words, words[1]) == 0) words.insert(words.begin() + 1, "node");
  return iabc::cli::dispatch("iabc-node", commands, static_cast<int>(words.size()), words.data());
}
