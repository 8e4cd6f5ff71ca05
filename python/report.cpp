// The report, as Python sees it.
#include "iabc/report.hpp"

#include "run_setup.hpp"

namespace iabc::python {

void bind_report(py::module_& module) {
  module.def("report", [](const Network& network, const RunSetup& setup, const Offers& offers,
                          const Pairs& added, bool by_radius, const Keywords& given) {
    ReportOptions options = filled<option::Reporting, option::LinkLimits>(given, ReportOptions());
    take(given, option::faults, options.faults);
    take(given, option::max_rounds, options.max_rounds);
    take(given, option::adversary, options.attack);
    options.candidates = candidates_in(offers);
    options.added = links_in(added);
    options.by_radius = by_radius;
    const Report report = searching(given, [&](const SearchOptions& limits) {
      options.search = limits;
      options.run = setup.under(limits);
      return setup.snapshots ? make_report(*setup.snapshots, options) : make_report(network, options);
    });
    return std::pair(Reply{report.json, report.headline}, report.html);
  });
}

}  // namespace iabc::python
