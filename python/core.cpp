// The library as Python sees it: the module, and its networks.
#include "bindings.hpp"

using namespace iabc;
using namespace iabc::python;

namespace {

Network make_network(const std::vector<std::string>& names, const Pairs& pairs, bool directed,
                     Coordinates coordinates, const std::vector<std::array<double, 3>>& positions,
                     std::vector<std::string> assumptions, bool parallel) {
  std::vector<Link> links = links_in(pairs);
  Placement placement{coordinates, {}};
  for (const auto& [x, y, z] : positions) placement.positions.push_back({x, y, z});
  Network network(names, std::move(links), directed ? Direction::directed : Direction::undirected,
                  std::move(placement), parallel ? Repeats::keep : Repeats::merge);
  network.set_origin({"", 0, std::move(assumptions)});
  return network;
}

void bind_networks(py::module_& module) {
  py::enum_<Coordinates>(module, "Coordinates")
      .value("none", Coordinates::none)
      .value("plane", Coordinates::plane)
      .value("space", Coordinates::space)
      .value("globe", Coordinates::globe);
  py::class_<Moment>(module, "Moment")
      .def_readonly("value", &Moment::value)
      .def_readonly("text", &Moment::text)
      .def_readonly("is_date", &Moment::is_date);
  py::class_<Figure>(module, "Figure")
      .def("draw", [](const Figure& figure, const Network& network, const Pairs& pairs,
                      const py::array_t<double, py::array::c_style>& states) {
        const std::vector<Link> added = links_in(pairs);
        const std::span values(states.data(), static_cast<std::size_t>(states.size()));
        const Released release;
        return figure.draw(network, added, values);
      });
  py::class_<Network>(module, "Network")
      .def(py::init(&make_network))
      .def(py::pickle([](const Network& network) { return state_of(network); }, &network_from))
      .def("directed", [](const Network& network) { return network.direction() == Direction::directed; })
      .def("parallel", [](const Network& network) { return network.repeats() == Repeats::keep; })
      .def("assumptions", [](const Network& network) { return network.origin().assumptions; })
      .def("with_links",
           [](const Network& network, const Pairs& pairs) {
             return network.with_links(links_in(pairs), Direction::directed);
           })
      .def("with_ratios", &with_ratios)
      .def("time", [](const Network& network) { return network.origin().time; })
      .def("with_added", [](const Network& network,
                            const Pairs& pairs) { return with_added_links(network, links_in(pairs)); })
      .def("coordinates", [](const Network& network) { return network.placement().coordinates; })
      .def("positions",
           [](const Network& network) {
             std::vector<std::array<double, 3>> positions;
             for (const Position& at : network.placement().positions) positions.push_back({at.x, at.y, at.z});
             return positions;
           })
      .def("listed_links", [](const Network& network) { return pairs_of(listed_links(network)); })
      .def("draw",
           [](const Network& network, const Pairs& pairs) {
             const std::vector<Link> added = links_in(pairs);
             const Released release;
             return draw_network(network, added);
           })
      .def("link_count", &Network::link_count)
      .def("names", &Network::names)
      .def("listeners",
           [](const Network& network, NodeId sender) {
             std::vector<NodeId> listeners;
             for (NodeId node = 0; node < network.node_count(); ++node)
               listeners.insert(listeners.end(), network.multiplicity({sender, node}), node);
             return listeners;
           })
      .def("links", [](const Network& network) { return pairs_of(network.links()); });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = IABC_VERSION;
  bind_errors();
  bind_exit();
  bind_keywords(module);
  bind_networks(module);
  bind_files(module);
  bind_questions(module);
  bind_node(module);
  bind_runs(module);
  bind_snapshots(module);
  bind_hardening(module);
  bind_report(module);
  bind_deploying(module);
}
