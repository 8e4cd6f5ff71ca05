// Estimates the speed-up on many ranks by playing them one after another. In each step the open subproblems
// are split to one for each rank, and the step lasts as long as its longest job, replay included. Messages
// are taken to be free. Usage: ranks_estimate NETWORK F RANKS...
#include <fmt/format.h>

#include "check/methods/search.hpp"
#include "iabc/formats.hpp"

int main(int count, char** words) try {
  using namespace iabc::solver;
  if (count < 4) return 2;
  const iabc::Network network = iabc::read_network(words[1]).network;
  const Graph graph(network);
  const Symmetry symmetry = find_symmetry(graph, iabc::Deadline());
  for (int word = 3; word < count; ++word) {
    const std::size_t ranks = std::stoul(words[word]);
    Search search(graph, fault_question(iabc::Threat(iabc::Model::link, std::stoul(words[2]))), symmetry);
    std::uint64_t elapsed = 0;
    for (std::vector<Subproblem> open{{}}; !open.empty();) {
      split_into(open, ranks);
      std::uint64_t longest = 0;
      std::vector<Subproblem> remaining;
      for (Subproblem& path : open) {
        const std::uint64_t before = search.work();
        const Search::Outcome outcome = search.run(path, 1, 200'000, iabc::Deadline());
        if (outcome == Search::Outcome::solved)
          throw std::runtime_error("the network fails, so there is no proof to time");
        if (outcome == Search::Outcome::paused) remaining.push_back(std::move(path));
        longest = std::max(longest, search.work() - before);
      }
      elapsed += longest;
      open = std::move(remaining);
    }
    fmt::print("{} {}\n", ranks, elapsed);
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
