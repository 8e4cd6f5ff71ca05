// What the parts of the module share. Results cross as the command line's own JSON and text.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "iabc/answers.hpp"
#include "iabc/figures.hpp"
#include "iabc/text.hpp"
#include "waiting.hpp"

namespace iabc::python {

using Reply = std::pair<std::string, std::string>;
using Doubles = py::array_t<double>;
using Pairs = py::array_t<NodeId, py::array::c_style | py::array::forcecast>;

/// Draws a result when that is asked for. It is given the network, its added links, and a run's states.
struct Figure {
  std::function<std::string(const Network&, const std::vector<Link>&, std::span<const double>)> draw;
};

template <class... Parts>
Reply reply(const Network& network, const Parts&... parts) {
  return {present::json(network, parts...),
          present::text(network, parts...) + present::assumptions_text(network)};
}

inline Doubles array_of(std::span<const double> values) {
  return Doubles(static_cast<py::ssize_t>(values.size()), values.data());
}

inline std::vector<Link> links_in(const Pairs& pairs) {
  std::vector<Link> links;
  for (py::ssize_t index = 0; index + 1 < pairs.size(); index += 2)
    links.push_back({pairs.data()[index], pairs.data()[index + 1]});
  return links;
}

inline std::vector<std::pair<NodeId, NodeId>> pairs_of(const std::vector<Link>& links) {
  std::vector<std::pair<NodeId, NodeId>> pairs;
  pairs.reserve(links.size());
  for (const Link link : links) pairs.emplace_back(link.from, link.to);
  return pairs;
}

VerifyOptions verifying_in(const Keywords& given);

/// The rounds that the keywords ask about.
RoundsQuestion rounds_question_in(const Keywords& given);
/// Each offer is a sender, a receiver and a cost.
using Offers = std::optional<std::vector<std::tuple<NodeId, NodeId, double>>>;
std::optional<std::vector<Candidate>> candidates_in(const Offers& offers);

/// With these for its `Origin::delivery_ratios`.
Network with_ratios(Network network, const Pairs& links, const std::vector<double>& ratios);

// For pickle.
py::dict state_of(const Network& network);
py::dict state_of(const Snapshots& snapshots);
Network network_from(const py::dict& state);
Snapshots snapshots_from(const py::dict& state);

void bind_deploying(py::module_& module);
void bind_errors();
void bind_files(py::module_& module);
void bind_questions(py::module_& module);
void bind_hardening(py::module_& module);
void bind_keywords(py::module_& module);
void bind_node(py::module_& module);
void bind_report(py::module_& module);
void bind_runs(py::module_& module);
void bind_snapshots(py::module_& module);

}  // namespace iabc::python
