#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "iabc/harden.hpp"
#include "iabc/network.hpp"
#include "iabc/simulate.hpp"

namespace iabc {

struct ReadOptions {
  /// Empty lets the content decide. The names are listed in docs/formats.md.
  std::string format;
  /// `undirected` makes every link two-way. `directed` applies where the file does not say.
  std::optional<Direction> direction;
  /// Turns every link round; in a matrix, the column then sends.
  bool transpose = false;
  /// Links the nodes that lie within this distance of each other.
  std::optional<double> radius;
  /// Columns, by header or by number from 1. `weight` may also name an attribute.
  std::string source;
  std::string target;
  std::string weight;
  /// Keeps a link if the mean of its weights is at least this.
  std::optional<double> min_weight;
};

struct LoadedNetwork {
  Network network;
  std::string format;
  /// What the reader took for granted, in plain words.
  std::vector<std::string> assumptions;
  /// What the user should know even without asking, such as dropped self-loops.
  std::vector<std::string> notes;
  /// Its line in the file, if the file holds several networks.
  std::optional<std::size_t> stream_line;
};

// A path of "-" means standard input. Every function throws InputError for a file that it cannot use.

/// Reads a file that holds one network.
LoadedNetwork read_network(const std::string& path, const ReadOptions& options = {});
/// As `read_network`, from the bytes of a file that is not gzipped. `name` appears in messages.
LoadedNetwork parse_network(std::string bytes, const ReadOptions& options = {},
                            const std::string& name = "input");
/// Visits each network of a file, in bounded memory for graph6 streams, until `visit` returns false.
void read_networks(const std::string& path, const ReadOptions& options,
                   const std::function<bool(LoadedNetwork&&)>& visit);

struct WriteOptions {
  /// edgelist, csv, graphml, gml, dot, json, matrix or mtx. Empty goes by the path's extension.
  std::string format;
  /// Links to mark as added, where the format allows.
  std::vector<Link> added;
};

/// Writes the file whole or not at all; "-" is standard output. Returns notes on what the format cannot hold.
std::vector<std::string> write_network(const Network& network, const std::string& path,
                                       const WriteOptions& options = {});

/// A table of name and value, with exactly one value for every node.
std::vector<double> read_inputs(const std::string& path, const Network& network);
/// A table of from, to and perhaps cost.
std::vector<Candidate> read_candidates(const std::string& path, const Network& network);
/// A table of round, from, to and value, where the value may be "drop".
std::vector<ScriptedFault> read_script(const std::string& path, const Network& network);

}  // namespace iabc
