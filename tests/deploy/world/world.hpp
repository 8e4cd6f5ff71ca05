// A whole deployment in simulated time: the real nodes' code, on links and clocks that one seed decides.
#pragma once

#include <stdexcept>

#include "deploy/runtime/configuration.hpp"
#include "iabc/threat.hpp"

namespace iabc::testing {

struct Climate {
  /// Says whether nodes or links lie. They hold valid keys, and are the same throughout.
  Model model = Model::node;
  std::uint32_t liars = 0;
  std::uint32_t dead = 0;
  double loss = 0;
  std::optional<double> burst{};
  /// Each packet is late by up to so many slots, and each clock off by up to so many.
  double delay_slots = 0;
  double offset_slots = 0;
  /// The most that a clock gains or loses, as a share.
  double drift = 0;
  /// The share of packets that come again, up to three periods later.
  double duplicates = 0;
  /// The share of readings that are missing, and as many are far out of range.
  double bad_readings = 0;
  /// The chance of each in a period.
  double partitions = 0;
  double clock_steps = 0;
  double restarts = 0;
};

/// An update whose files reach the nodes at random times, as do the switching on and off that it calls for.
struct Change {
  /// In the order of their ids; none for no change.
  std::vector<runtime::Configuration> configurations{};
  /// The last file arrives within so many periods.
  std::uint64_t periods = 0;
  /// The id of a device that is one of the liars, and goes on with its old keys.
  std::optional<std::uint32_t> stolen{};
};

struct Tally {
  std::uint64_t periods = 0;
  /// The periods in which that is true of all honest nodes but the dead, and those that come or go.
  std::uint64_t all_settled = 0;
  std::uint64_t all_confirmed = 0;
  /// Those in which some nodes were confirmed and some were more than epsilon apart.
  std::uint64_t confirmed_in_a_split = 0;
  std::uint64_t confirmed_results = 0;
  /// How often a node sat out a period after a step of its clock, and said so.
  std::uint64_t waits = 0;
  /// Packets under a revoked or expired key, none of which counted.
  std::uint64_t shut_out = 0;

  Tally& operator+=(const Tally& other);
};

struct BrokenPromise : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Checks every promise in every period, and throws BrokenPromise with the seed. The configurations are those
/// of one deployment with periods.
Tally play_world(const std::vector<runtime::Configuration>& configurations, const Climate& climate,
                 std::uint64_t periods, std::uint64_t seed, const Change& change = {});

/// The nodes' files, in the order of their ids.
std::vector<runtime::Configuration> configurations_in(const std::string& folder);

/// On a small network that passes, with a schedule and a climate that the seed also chooses.
Tally play_random_world(std::uint64_t periods, std::uint64_t seed);

/// A bit of everything, in amounts that the seed chooses.
Climate random_climate(const runtime::Configuration& configuration, Model model, std::uint64_t seed);

}  // namespace iabc::testing
