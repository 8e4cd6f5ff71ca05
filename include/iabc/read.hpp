/// @file
/// Reading a network from a file.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "iabc/names.hpp"
#include "iabc/network.hpp"
#include "iabc/option.hpp"

namespace iabc {

/// What the columns of a table of positions hold. `xyz` is for three columns and no names.
enum class CoordinateColumns { xy, xyz, latlon, lonlat };

/// Throws InputError for a name that is not one of those above.
CoordinateColumns parse_coordinate_columns(std::string_view name);
/// Takes comma, semicolon, tab, bar or space, by name or as the character.
char parse_delimiter(std::string_view name);

/// Whether a link's attribute of this name is a delivery ratio or a state of service, so that 0 is no link.
bool is_liveness_name(std::string_view name);
/// Whether it is the first of those.
bool is_ratio_name(std::string_view name);
/// Whether a link's attribute with this value may mean that the link is switched off, so that a reader would
/// leave the link out or ask.
bool may_switch_off(std::string_view name, std::string_view value);

struct ReadOptions {
  /// Empty lets the content decide, and ask where it leaves a doubt. docs/formats.md lists the names.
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
  /// Which array or sheet, where a file holds several. "A@12" is the A that line 12 of a script assigns.
  std::string variable{};
  std::string sheet{};
  /// Where no header says.
  std::optional<CoordinateColumns> coordinates{};
  /// Whether a table starts with a header, where the evidence does not say.
  std::optional<bool> header{};
  /// What separates a table's fields, where the evidence does not say. A space stands for any run of blanks.
  std::optional<char> delimiter{};
  /// For `read_snapshots`: the column of times, and how long a snapshot lasts if not just one time.
  std::string time{};
  std::optional<double> step{};
  /// Keeps repeated links, each a link of its own. A matrix's entries then count links.
  bool parallel = false;
  /// How `LoadedNetwork::notes` name options. The assumptions are part of every answer, and name flags.
  Spelling spelling = Spelling::flags;
  /// Keeps a link if the mean of its weights is at most this.
  std::optional<double> max_weight{};
  /// Each is "COLUMN=VALUE" or "COLUMN!=VALUE", and the value "*" is any. A link stays if it has one of the
  /// values that are named for each column, and none of those that are ruled out.
  std::vector<std::string> where{};
  /// Several tables or sheets that make one network. `variable` and `sheet` count as the first.
  std::vector<std::string> variables{};
  std::vector<std::string> sheets{};
  /// A name such as "14.1.2.3" is a bus and its phases, so the node is "14".
  bool phases = false;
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
  /// The links that the file marks as added, as `write_network` does. A two-way link appears once.
  std::vector<Link> added{};
};

// A path of "-" means standard input. Every function throws InputError for a file that it cannot use.

/// Reads a file that holds one network.
LoadedNetwork read_network(const std::string& path, const ReadOptions& options = {});
/// As `read_network`, from the bytes of a file. `name` appears in messages.
LoadedNetwork parse_network(std::string bytes, const ReadOptions& options = {},
                            const std::string& name = "input");
/// As `read_network`, from the entries of a square matrix that are not 0. Its nodes count from 0.
LoadedNetwork network_from_matrix(std::size_t size, std::span<const Link> places,
                                  std::span<const double> entries, const ReadOptions& options = {});
/// Visits each network of a file, in bounded memory for graph6 streams, until `visit` returns false.
void read_networks(const std::string& path, const ReadOptions& options,
                   const std::function<bool(LoadedNetwork&&)>& visit);

}  // namespace iabc
