/// @file
/// A network that moves, as a series of snapshots. docs/moving.md says how files give them.
#pragma once

#include <memory>

#include "iabc/formats.hpp"

namespace iabc {

/// Cheap to copy, and safe to use from several threads. A long file waits in a temporary one, so the memory
/// does not grow with the number of snapshots. Every snapshot has all the nodes, and its time in
/// `origin().time`.
class Snapshots {
 public:
  /// Gives the next snapshot, or nothing at the end. A copy goes on from the same place.
  using Cursor = std::function<std::optional<Network>()>;
  struct Data;
  explicit Snapshots(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  /// The nodes with no links, and the reader's format, assumptions and notes.
  const LoadedNetwork& nodes() const;
  /// At least 1.
  std::uint64_t size() const;
  const Moment& first() const;
  const Moment& last() const;

  Cursor cursor() const;
  /// The last snapshot up to this number or ISO date. Throws InputError if it lies outside the file's times.
  Network at(std::string_view time) const;
  /// Every link that any snapshot has.
  Network merged() const;
  /// For `RunOptions::network_at`: round k gets snapshot k, starting over after the last.
  decltype(RunOptions::network_at) player() const;

  /// All but `nodes()`, as plain numbers for another process.
  std::vector<double> packed() const;
  /// Throws InputError if the numbers are not those of such nodes.
  static Snapshots unpacked(LoadedNetwork nodes, std::span<const double> numbers);

 private:
  std::shared_ptr<const Data> data_;
};

/// Reads a trajectory, a timed list of contacts, a K7 trace or dynamic GEXF. `options.time` must be set.
/// Throws InputError.
Snapshots read_snapshots(const std::string& path, const ReadOptions& options);
/// The same, from the bytes of a file. `name` appears in messages.
Snapshots parse_snapshots(std::string bytes, const ReadOptions& options, const std::string& name = "input");

}  // namespace iabc
