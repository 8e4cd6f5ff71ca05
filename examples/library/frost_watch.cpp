// The main job through the library, with an adversary of its own. Usage: frost_watch POSITIONS TEMPERATURES
#include <iabc/check.hpp>
#include <iabc/error.hpp>
#include <iabc/formats.hpp>
#include <iabc/simulate.hpp>
#include <iostream>

int main(int count, char** words) try {
  if (count != 3) return 2;
  iabc::ReadOptions reading;
  reading.radius = 40;
  const iabc::Network network = iabc::read_network(words[1], reading).network;
  std::cout << "tolerates " << iabc::tolerance(network).tolerates.value_or(0) << '\n';

  iabc::RunOptions run;
  run.faults = 2;
  run.inputs = iabc::read_inputs(words[2], network);
  // Two of the first sensor's links claim a heat wave, in every round.
  run.adversary = [](const iabc::RoundView& view, std::vector<iabc::Fault>& faults) {
    for (const iabc::NodeId sender : view.network.senders(0).first(2)) faults.push_back({{sender, 0}, 45.0});
  };
  const iabc::RunResult result = iabc::simulate(network, run);
  std::cout << "agreed on " << result.values[0] << " after " << result.rounds << " rounds\n";
  return result.agreed && result.valid() ? 0 : 1;
} catch (const iabc::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
