// Adding links, as Python sees it.
#include "bindings.hpp"

namespace iabc::python {

void bind_hardening(py::module_& module) {
  using Offers = std::vector<std::tuple<NodeId, NodeId, double>>;
  py::class_<HardenOptions>(module, "Repair")
      .def(py::init([](const std::string& model, const std::optional<Offers>& offered) {
        HardenOptions options;
        options.model = parse_model(model);
        if (!offered) return options;
        std::vector<Candidate>& candidates = options.candidates.emplace();
        for (const auto& [from, to, cost] : *offered) candidates.push_back({{from, to}, cost});
        return options;
      }))
      .def_readwrite("lose", &HardenOptions::lose)
      .def_readwrite("max_distance", &HardenOptions::max_distance)
      .def_readwrite("max_degree", &HardenOptions::max_degree)
      .def_readwrite("rounds", &HardenOptions::rounds)
      .def_readwrite("epsilon", &HardenOptions::epsilon)
      .def_readwrite("low", &HardenOptions::low)
      .def_readwrite("high", &HardenOptions::high)
      .def_readwrite("until_stalled", &HardenOptions::until_stalled);
  module.def("harden", [](const Network& network, std::uint32_t faults, std::optional<std::uint32_t> r,
                          std::uint32_t s, HardenOptions options, const Search& search) {
    return searching(search, [&](const SearchOptions& limits) {
      options.search = limits;
      const HardenResult result =
          r ? harden_robustness(network, *r, s, options) : harden(network, faults, options);
      return std::pair(reply(network, result), Figure{[result](const Network& drawn, const auto&, auto) {
                         return draw_repair(drawn, result);
                       }});
    });
  });
  module.def("least_radius", [](const Network& network, std::uint32_t faults, std::uint32_t lose,
                                const std::string& model, const Search& search) {
    return searching(search, [&](const SearchOptions& limits) {
      return reply(network, least_radius_with_losses(network, faults, lose, parse_model(model), limits));
    });
  });
}

}  // namespace iabc::python
