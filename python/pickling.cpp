// Networks and snapshots as plain Python values, for pickle. Stored pickles must stay readable, so keys are
// only added.
#include "bindings.hpp"

namespace iabc::python {

using namespace py::literals;

Network with_ratios(Network network, const Pairs& links, const std::vector<double>& ratios) {
  auto listed = std::make_shared<std::vector<DeliveryRatio>>();
  for (const Link link : links_in(links)) listed->push_back({link, ratios.at(listed->size())});
  Origin origin = network.origin();
  origin.delivery_ratios = [listed] { return *listed; };
  network.set_origin(std::move(origin));
  return network;
}

py::dict state_of(const Network& network) {
  std::vector<NodeId> ends;
  for (const Link link : listed_links(network)) ends.insert(ends.end(), {link.from, link.to});
  std::vector<double> places;
  for (const Position& at : network.placement().positions) places.insert(places.end(), {at.x, at.y, at.z});
  const Origin& origin = network.origin();
  const auto time = origin.time
                        ? py::cast(std::tuple(origin.time->value, origin.time->text, origin.time->is_date))
                        : py::none();
  std::vector<NodeId> measured;
  std::vector<double> ratios;
  for (const auto& [link, ratio] :
       origin.delivery_ratios ? origin.delivery_ratios() : std::vector<DeliveryRatio>()) {
    measured.insert(measured.end(), {link.from, link.to});
    ratios.push_back(ratio);
  }
  return py::dict("measured"_a = Pairs(std::ssize(measured), measured.data()), "ratios"_a = array_of(ratios),
                  "names"_a = network.names(), "ends"_a = Pairs(std::ssize(ends), ends.data()),
                  "directed"_a = network.direction() == Direction::directed,
                  "parallel"_a = network.repeats() == Repeats::keep,
                  "coordinates"_a = static_cast<int>(network.placement().coordinates),
                  "places"_a = array_of(places), "file"_a = py::bytes(origin.file), "line"_a = origin.line,
                  "assumptions"_a = origin.assumptions, "time"_a = time,
                  "merges_times"_a = origin.merges_times);
}

Network network_from(const py::dict& state) {
  Placement placement{static_cast<Coordinates>(state["coordinates"].cast<int>()), {}};
  const auto places = state["places"].cast<std::vector<double>>();
  for (std::size_t at = 0; at + 2 < places.size(); at += 3)
    placement.positions.push_back({places[at], places[at + 1], places[at + 2]});
  Network network(state["names"].cast<std::vector<std::string>>(), links_in(state["ends"].cast<Pairs>()),
                  state["directed"].cast<bool>() ? Direction::directed : Direction::undirected,
                  std::move(placement), state["parallel"].cast<bool>() ? Repeats::keep : Repeats::merge);
  Origin origin{state["file"].cast<std::string>(), state["line"].cast<std::size_t>(),
                state["assumptions"].cast<std::vector<std::string>>(), std::nullopt,
                state["merges_times"].cast<bool>()};
  if (!state["time"].is_none()) {
    auto [value, text, is_date] = state["time"].cast<std::tuple<double, std::string, bool>>();
    origin.time = {value, std::move(text), is_date};
  }
  network.set_origin(std::move(origin));
  if (!state.contains("ratios") || py::len(state["ratios"]) == 0) return network;
  return with_ratios(std::move(network), state["measured"].cast<Pairs>(),
                     state["ratios"].cast<std::vector<double>>());
}

py::dict state_of(const Snapshots& snapshots) {
  const LoadedNetwork& nodes = snapshots.nodes();
  return py::dict("nodes"_a = state_of(nodes.network), "format"_a = nodes.format, "notes"_a = nodes.notes,
                  "numbers"_a = array_of(snapshots.packed()));
}

Snapshots snapshots_from(const py::dict& state) {
  const Network nodes = network_from(state["nodes"]);
  const auto numbers = state["numbers"].cast<py::array_t<double, py::array::c_style>>();
  return Snapshots::unpacked({nodes,
                              state["format"].cast<std::string>(),
                              nodes.origin().assumptions,
                              state["notes"].cast<std::vector<std::string>>(),
                              {}},
                             std::span(numbers.data(), static_cast<std::size_t>(numbers.size())));
}

}  // namespace iabc::python
