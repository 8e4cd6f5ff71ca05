/// @file
/// The tables that go with a network: inputs, candidate links and fault scripts.
/// A path of "-" means standard input. Each function throws InputError for a file that it cannot use.
#pragma once

#include "iabc/harden.hpp"
#include "iabc/simulate.hpp"

namespace iabc {

/// A table of name and value, with exactly one value for every node.
std::vector<double> read_inputs(const std::string& path, const Network& network);
/// These columns, by header or by number from 1, are the coordinates. The result has each node's in turn.
std::vector<double> read_vector_inputs(const std::string& path, const Network& network,
                                       std::span<const std::string> columns);
/// A table of from, to and perhaps cost.
std::vector<Candidate> read_candidates(const std::string& path, const Network& network);
/// A table of from, to and weight.
Weights read_weights(const std::string& path, const Network& network);
/// A table of name and value, with a whole number for every node.
std::vector<std::uint32_t> read_node_faults(const std::string& path, const Network& network);
/// A table of round, from, to and value, where the value may be "drop".
std::vector<ScriptedFault> read_script(const std::string& path, const Network& network);
/// The same with a value for each coordinate of the run's states.
std::vector<ScriptedFault> read_vector_script(const std::string& path, const Network& network,
                                              const RunOptions& run);

}  // namespace iabc
