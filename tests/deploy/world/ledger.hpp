// What the honest nodes of a world did in each period, held against what the manual promises.
#pragma once

#include <map>
#include <set>

#include "iabc/node.hpp"
#include "tests/deploy/world/world.hpp"

namespace iabc::testing {

class Ledger {
 public:
  /// Keeps a reference to the configurations.
  Ledger(const std::vector<runtime::Configuration>& configurations, std::uint64_t seed)
      : configurations_(configurations), seed_(seed) {}

  /// With an update under way, only the range and the confirmations of the other nodes are promised.
  void expect_change(std::set<std::size_t> coming_or_going) { passing_ = std::move(coming_or_going); }
  /// With no input if it follows.
  void began(std::size_t node, std::uint64_t period, const NodeValue& input);
  void holds(std::size_t node, std::uint64_t period, const NodeValue& value) const;
  void ended(std::size_t node, const NodeResult& result);
  /// Of the honest inputs so far, in the first coordinate.
  double middle_of(std::uint64_t period) const;

  /// Checks what concerns several nodes. `live` honest nodes should have played the first so many periods.
  Tally close(std::uint64_t periods, std::size_t live) const;
  [[noreturn]] void fail(std::uint64_t period, const std::string& what) const;

 private:
  struct Page {
    NodeValue low;
    NodeValue high;
    /// By node; with no result if it was stopped.
    std::map<std::size_t, std::optional<NodeResult>> players;
    /// A node restarted with its clock set back, and so had two final values. That makes it faulty.
    bool was_played_twice = false;
  };

  static double spread_of(const Page& page,
                          const std::function<bool(std::size_t, const NodeResult&)>& counts);
  std::size_t node_of_sender(std::size_t receiver, const std::string& name) const;
  void check_settled(std::uint64_t period, const Page& page) const;
  void check_cause(std::uint64_t period, const Page& page, std::size_t node, const NodeResult& result) const;

  const std::vector<runtime::Configuration>& configurations_;
  std::uint64_t seed_;
  std::optional<std::set<std::size_t>> passing_;
  std::map<std::uint64_t, Page> pages_;
};

/// The place of the node that sends under this id, on any of its parallel links.
std::size_t owner_of(const std::vector<runtime::Configuration>& configurations, std::uint32_t id);

}  // namespace iabc::testing
