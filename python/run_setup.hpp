// A run whose adversary, network and rule may be Python's functions.
#pragma once

#include "bindings.hpp"
#include "iabc/snapshots.hpp"

namespace iabc::python {

template <class Real>
using Table = py::array_t<Real, py::array::c_style>;
/// Links, their numbers, what each delivers in every coordinate, and whether each drops its message instead.
using PythonLies = std::tuple<Pairs, std::vector<std::uint32_t>, Table<double>, std::vector<int>>;

std::vector<Fault> faults_in(const PythonLies& lies, std::size_t width);

struct RunSetup {
  /// `motion` is snapshots, a function of the round and the states, or None.
  RunSetup(const Keywords& given, py::object adversary_function, py::object motion, py::object rule_function,
           py::object after_function);
  RunSetup(const RunSetup&) = delete;
  RunSetup& operator=(const RunSetup&) = delete;

  /// With the search's seed, threads and flag. Needs no GIL, and refers to this object.
  RunOptions under(const SearchOptions& search) const;
  /// The same, with the groups for a split.
  RunOptions complete(const Network& network, const SearchOptions& search) const;

  RunOptions options;
  py::object adversary;
  py::object network_at;
  py::object rule;
  py::object after;
  std::optional<Snapshots> snapshots;
};

}  // namespace iabc::python
