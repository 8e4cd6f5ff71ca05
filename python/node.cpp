// A real node as Python sees it.
#include "iabc/node.hpp"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "bindings.hpp"

namespace {

pybind11::tuple advance_node(iabc::Node& node, std::uint64_t now_us) {
  const iabc::NodeOutput output = node.advance(now_us);
  pybind11::list packets;
  for (const iabc::OutgoingPacket& packet : output.packets)
    packets.append(
        pybind11::make_tuple(packet.receiver, packet.address,
                             pybind11::bytes(std::string(packet.bytes.begin(), packet.bytes.end()))));
  pybind11::list results;
  for (const iabc::NodeResult& result : output.results) results.append(iabc::present::json(result));
  return pybind11::make_tuple(packets, results, output.notes);
}

}  // namespace

void iabc::python::bind_node(pybind11::module_& module) {
  pybind11::class_<Node>(module, "Node")
      .def(pybind11::init([](const std::string& source, bool is_path, std::optional<std::uint64_t> start_us,
                             std::optional<double> epsilon, std::optional<double> max_age_seconds) {
        const iabc::NodeOptions options{start_us, epsilon, max_age_seconds};
        return is_path ? Node::load(source, options) : Node(source, options);
      }))
      .def("reload", [](Node& node, const std::string& source,
                        bool is_path) { is_path ? node.reload_from(source) : node.reload(source); })
      .def("name", &Node::name)
      .def("dimensions", &Node::dimensions)
      .def("set_reading", [](Node& node, const std::vector<double>& value,
                             std::uint64_t now_us) { node.set_reading(value, now_us); })
      .def("receive",
           [](Node& node, const std::string& packet, std::uint64_t now_us) {
             return node.receive({reinterpret_cast<const std::uint8_t*>(packet.data()), packet.size()},
                                 now_us);
           })
      .def("advance", &advance_node)
      .def("due_us", &Node::due_us)
      .def("finished", &Node::finished)
      .def("status", [](const Node& node, std::uint64_t now_us) {
        const iabc::NodeStatus status = node.status(now_us);
        return std::pair(iabc::present::json(status), iabc::present::text(status));
      });
}
