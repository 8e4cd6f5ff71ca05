// What the parts of the module share. Results cross as the command line's own JSON and text.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <future>

#include "present/answers.hpp"

namespace iabc::python {

namespace py = pybind11;

using Reply = std::pair<std::string, std::string>;
using Doubles = py::array_t<double>;
using Pairs = py::array_t<NodeId, py::array::c_style | py::array::forcecast>;

/// Works on another thread without the GIL, while this one watches for Ctrl-C.
template <class Work>
auto interruptibly(Work work) {
  std::atomic<bool> cancel{false};
  auto outcome = std::async(std::launch::async, [&] { return work(&cancel); });
  while (true) {
    {
      const py::gil_scoped_release release;
      if (outcome.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready) break;
    }
    if (PyErr_CheckSignals() == 0) continue;
    cancel = true;
    const py::gil_scoped_release release;
    outcome.wait();
    break;
  }
  if (cancel) throw py::error_already_set();
  return outcome.get();
}

template <class Ask>
auto search_reply(SearchOptions options, Ask ask) {
  return interruptibly([&](const std::atomic<bool>* cancel) {
    options.cancel = cancel;
    return ask(options);
  });
}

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

void bind_hardening(py::module_& module);
void bind_node(py::module_& module);
void bind_report(py::module_& module);
void bind_runs(py::module_& module);
void bind_snapshots(py::module_& module);

}  // namespace iabc::python
