#include "tuning.hpp"

#include <algorithm>

namespace iabc::python {

void take_result(const py::object& result, std::span<double> next) {
  const auto values = result.cast<py::array_t<double, py::array::c_style | py::array::forcecast>>();
  if (static_cast<std::size_t>(values.size()) != next.size())
    throw py::value_error("a function gave too few or too many values");
  std::copy_n(values.data(), next.size(), next.begin());
}

namespace {

void call_for_node(const py::object& function, const Hearing& heard, std::span<double> next) {
  const py::gil_scoped_acquire acquire;
  take_result(function(heard.node, array_of(heard.own), array_of(heard.received),
                       std::vector(heard.senders().begin(), heard.senders().end()), heard.round, heard.faults,
                       array_of(heard.weights)),
              next);
}

/// Each node has room for the most senders that any has. The rest of it has the own value, and the sender -1.
void call_for_batch(const py::object& function, std::span<const Hearing> all, std::span<double> next) {
  const py::gil_scoped_acquire acquire;
  const std::size_t width = all[0].own.size();
  const std::size_t room = std::ranges::max_element(all, {}, [](const Hearing& heard) {
                             return heard.weights.size();
                           })->weights.size();
  Doubles own({all.size(), width});
  Doubles received({all.size(), room, width});
  Doubles weights({all.size(), room});
  py::array_t<std::int64_t> senders({all.size(), room});
  py::array_t<std::int64_t> faults(std::ssize(all));
  for (const Hearing& heard : all) {
    std::ranges::copy(heard.own, own.mutable_data() + heard.node * width);
    faults.mutable_data()[heard.node] = heard.faults;
    for (std::size_t link = 0, place = heard.node * room; link < room; ++link, ++place) {
      const bool exists = link < heard.weights.size();
      std::ranges::copy(exists ? heard.from(link) : heard.own, received.mutable_data() + place * width);
      weights.mutable_data()[place] = exists ? heard.weights[link] : 0;
      senders.mutable_data()[place] = exists ? std::int64_t{heard.senders()[link]} : -1;
    }
  }
  take_result(function(own, received, senders, all[0].round, faults, weights), next);
}

Weights weights_in(const py::object& given) {
  if (py::isinstance<py::str>(given)) return {true};
  const auto [pairs, values] = given.cast<std::pair<Pairs, std::vector<double>>>();
  Weights weights;
  for (const Link link : links_in(pairs)) weights.given.push_back({link, values.at(weights.given.size())});
  return weights;
}

}  // namespace

RuleOptions tuning_in(const Keywords& given, const py::object& function) {
  RuleOptions tuning;
  take(given, option::clip_radius, tuning.clip_radius);
  take(given, option::node_faults, tuning.node_faults);
  if (has(given, option::weights)) tuning.weights = weights_in(given["weights"]);
  if (function.is_none()) return tuning;
  if (given.contains("is_batched")) {
    tuning.batch = std::bind_front(call_for_batch, std::cref(function));
  } else {
    tuning.own = std::bind_front(call_for_node, std::cref(function));
  }
  return tuning;
}

}  // namespace iabc::python
