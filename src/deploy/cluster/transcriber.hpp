// Turns what real nodes used in a round into the faults under which the simulator uses the same.
#pragma once

#include <deque>
#include <map>

#include "deploy/runtime/node_log.hpp"
#include "simulate/adversaries/roster.hpp"

namespace iabc::cluster {

class Transcriber {
 public:
  /// Keeps references to all three.
  Transcriber(const Network& network, const simulation::Roster& roster, const RunOptions& run);

  /// What the adversary withholds in that round keeps its kind.
  void expect(std::uint64_t round, std::span<const Fault> planned);
  /// Begins the next round, which starts from these states.
  void begin_round(const std::vector<double>& states);
  /// For every node in turn. A node that did not play the round kept its value, as if it had heard nothing.
  void add(NodeId node, const runtime::NodeEvent* played);

  const std::vector<Fault>& faults() const { return faults_; }
  /// The false values that were used, however old.
  const std::vector<Fault>& lies_in_use() const { return lies_in_use_; }

 private:
  /// What the simulator remembers of a link.
  struct Memory {
    std::uint64_t sent_in = 0;
    std::uint64_t kept_until = 0;
  };

  std::span<const double> state_of(NodeId node, std::uint64_t age) const;
  void add_link(Fault fault, std::span<const double> value, std::uint64_t sent_in, Memory& memory);
  void add_silence(Fault fault);

  const Network& network_;
  const simulation::Roster& roster_;
  const RunOptions& run_;
  std::uint64_t round_ = 0;
  /// The newest first.
  std::deque<std::vector<double>> history_;
  std::vector<Memory> memories_;
  std::size_t next_link_ = 0;
  std::map<std::tuple<std::uint64_t, Link, std::uint32_t>, Fault::Kind> withheld_;
  std::vector<Fault> faults_;
  std::vector<Fault> lies_in_use_;
};

}  // namespace iabc::cluster
