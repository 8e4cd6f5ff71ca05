// Runs and single rounds, as Python sees them.
#include "iabc/step.hpp"
#include "run_setup.hpp"

namespace iabc::python {
namespace {

std::pair<Reply, Doubles> run(const Network& network, const RunSetup& setup, bool keep_trace,
                              const SearchOptions& search) {
  std::vector<double> trace;
  Reply answer = search_reply(search, [&](const SearchOptions& limits) {
    RunOptions options = setup.complete(network, limits);
    if (keep_trace)
      options.on_round = [&](std::uint64_t, std::span<const double> states, std::span<const Fault>) {
        trace.insert(trace.end(), states.begin(), states.end());
      };
    return reply(network, options, simulate(network, options));
  });
  return {std::move(answer), array_of(trace)};
}

/// `states` has a row for each node.
template <class Real>
Table<Real> step_table(const Network& network, const Table<Real>& states, std::uint32_t faults,
                       const std::string& rule, const std::optional<PythonLies>& lies, unsigned threads) {
  Table<Real> next(std::vector(states.shape(), states.shape() + states.ndim()));
  const auto size = static_cast<std::size_t>(states.size());
  const std::vector<Fault> faulty =
      lies ? faults_in(*lies, size / network.node_count()) : std::vector<Fault>();
  const std::span<Real> out(next.mutable_data(), size);
  {
    const py::gil_scoped_release release;
    step(network, std::span(states.data(), size), out, faults, {parse_rule(rule), faulty, threads});
  }
  return next;
}

}  // namespace

void bind_runs(py::module_& module) {
  py::class_<RunOptions>(module, "Run")
      .def(py::init(
          [](const std::string& model, const std::optional<std::string>& rule, const std::string& attack) {
            RunOptions options;
            options.model = parse_model(model);
            if (rule) options.rule = parse_rule(*rule);
            options.attack = parse_attack(attack);
            return options;
          }))
      .def_readwrite("faults", &RunOptions::faults)
      .def_readwrite("actual_faults", &RunOptions::actual_faults)
      .def_readwrite("inputs", &RunOptions::inputs)
      .def_readwrite("dimensions", &RunOptions::dimensions)
      .def_readwrite("columns", &RunOptions::columns)
      .def_readwrite("epsilon", &RunOptions::epsilon)
      .def_readwrite("rounds", &RunOptions::rounds)
      .def_readwrite("max_rounds", &RunOptions::max_rounds)
      .def_readwrite("leaders", &RunOptions::leaders)
      .def("kill",
           [](RunOptions& options, NodeId node, std::uint64_t round) {
             options.deaths.push_back({node, round});
           })
      .def_readwrite("faulty_nodes", &RunOptions::faulty_nodes);
  py::class_<RunSetup>(module, "RunSetup").def(py::init<RunOptions, py::object, py::object, std::uint32_t>());
  module.def("simulate", &run);
  module.def("step_doubles", &step_table<double>);
  module.def("step_floats", &step_table<float>);
}

}  // namespace iabc::python
