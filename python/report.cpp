// The report, as Python sees it.
#include "iabc/report.hpp"

#include "run_setup.hpp"

namespace iabc::python {

void bind_report(py::module_& module) {
  py::class_<ReportOptions>(module, "Page")
      .def(py::init(
          [](const HardenOptions& limits, const Pairs& added, const std::optional<std::string>& attack) {
            ReportOptions options;
            options.max_distance = limits.max_distance;
            options.candidates = limits.candidates;
            options.max_degree = limits.max_degree;
            options.added = links_in(added);
            if (attack) options.attack = parse_attack(*attack);
            return options;
          }))
      .def_readwrite("title", &ReportOptions::title)
      .def_readwrite("faults", &ReportOptions::faults)
      .def_readwrite("lose", &ReportOptions::lose)
      .def_readwrite("max_rounds", &ReportOptions::max_rounds)
      .def_readwrite("range", &ReportOptions::range)
      .def_readwrite("by_radius", &ReportOptions::by_radius);
  module.def("report", [](const Network& network, const RunSetup& setup, ReportOptions options,
                          const Search& search) {
    const Report report = searching(search, [&](const SearchOptions& limits) {
      options.search = limits;
      options.run = setup.under(limits);
      return setup.snapshots ? make_report(*setup.snapshots, options) : make_report(network, options);
    });
    return std::pair(Reply{report.json, report.headline}, report.html);
  });
}

}  // namespace iabc::python
