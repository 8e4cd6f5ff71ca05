// What the simulator knows of each rule in IABC_RULES.
#pragma once

#include <span>

#include "iabc/protocol/rule.hpp"
#include "iabc/rules.hpp"

namespace iabc::simulation {

/// One node's state under a rule that moves it by a share of the way to each received value, and chooses the
/// shares by distances. The *mix* is where the present shares would take the node. Spans are by link.
struct Mixing {
  std::uint32_t faults;
  std::optional<double> radius;
  std::span<const double> weights;
  /// How often the distances have been measured, the last time from the present mix.
  std::size_t looks;
  std::span<const double> distances;
  /// These two are 0 at first, and are the rule's to change.
  std::span<double> shares;
  std::span<std::uint8_t> is_dropped;
  std::vector<std::size_t>& scratch;

  /// The links, with the one of this rank by distance in its place, and the nearer ones before it. Of two
  /// that are equally far, the earlier counts as nearer.
  std::span<const std::size_t> nearest_first(std::size_t rank) const;
};

/// What the links' weights leave of 1.
double own_weight(std::span<const double> weights);

/// So many columns of one node's rows, which fill whole lines of `line_bytes`. All values are finite, and so
/// small that no sum of their squares overflows.
template <class Real>
struct RowJob {
  const Real* own;
  std::span<const Real* const> rows;
  std::size_t count;
  Real* next;
};

struct RuleEntry {
  /// Any but `other` is computed by the kernels that trim. For `other`, it has `update` or `mix`.
  Trimming trimming = Trimming::other;
  /// Why a passing network is no guarantee under this rule, as a clause. Null if it is one.
  const char* weakness = nullptr;
  void (*update)(const Hearing& heard, std::span<double> next) = nullptr;
  /// Sets the shares. If it returns true, it is called again with the distances from that mix.
  bool (*mix)(const Mixing& node) = nullptr;
  /// Quicker ways to do `update`, if it treats each coordinate alone.
  void (*update_doubles)(const RowJob<double>& job) = nullptr;
  void (*update_floats)(const RowJob<float>& job) = nullptr;
  bool takes_weights = false;
  bool takes_radius = false;
  /// If not null, the rule is for the plane alone, and this clause says why.
  const char* plane_only = nullptr;
  /// Roughly what a link of few coordinates costs, which decides whether threads pay.
  std::size_t steps_per_link = 32;

  bool treats_coordinates_alone() const { return update_doubles != nullptr; }
  bool trims() const { return trimming != Trimming::other; }
  /// How many values it drops at each end, at most.
  std::uint32_t trim(std::uint32_t faults) const { return trimming == Trimming::nothing ? 0 : faults; }
};

/// Each entry is defined under its rule's name.
namespace rules {
#define IABC_DECLARE(name, trimming) extern const RuleEntry name;
IABC_RULES(IABC_DECLARE)
#undef IABC_DECLARE
}  // namespace rules

const RuleEntry& entry_of(Rule rule);

}  // namespace iabc::simulation
