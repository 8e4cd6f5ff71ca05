// Runs and single rounds, as Python sees them.
#include "bindings.hpp"
#include "iabc/step.hpp"
#include "iabc/timeline.hpp"

namespace iabc::python {
namespace {

template <class Real>
using Table = py::array_t<Real, py::array::c_style>;
/// Links, their numbers, what each delivers in every coordinate, and whether each drops its message instead.
using PythonLies = std::tuple<Pairs, std::vector<std::uint32_t>, Table<double>, std::vector<bool>>;

std::vector<Fault> faults_in(const PythonLies& lies, std::size_t width) {
  const auto& [pairs, numbers, values, drops] = lies;
  const std::vector<Link> links = links_in(pairs);
  if (drops.size() != links.size() || numbers.size() != links.size() ||
      static_cast<std::size_t>(values.size()) != links.size() * width)
    throw py::value_error("every faulty link needs a value for each coordinate");
  std::vector<Fault> faults;
  for (std::size_t index = 0; index < links.size() * width; ++index)
    faults.push_back({links[index / width],
                      drops[index / width] ? std::nullopt : std::optional(values.data()[index]),
                      numbers[index / width]});
  return faults;
}

/// `motion` is snapshots, a function of the round and the states, or None.
std::pair<Reply, Doubles> run(const Network& network, RunOptions options, const SearchOptions& search,
                              const py::object& adversary, const py::object& motion, bool keep_trace,
                              std::uint32_t lose) {
  std::vector<double> trace;
  if (keep_trace)
    options.on_round = [&](std::uint64_t, std::span<const double> states, std::span<const Fault>) {
      trace.insert(trace.end(), states.begin(), states.end());
    };
  if (!adversary.is_none()) {
    options.adversary = [&adversary, moves = !motion.is_none()](const RoundView& view,
                                                                std::vector<Fault>& faults) {
      const py::gil_scoped_acquire acquire;
      const py::object lies = adversary(view.round, array_of(view.states), array_of(view.undisturbed),
                                        moves ? std::optional(view.network) : std::nullopt);
      faults = faults_in(lies.cast<PythonLies>(), view.width);
    };
  }
  const auto snapshots =
      py::isinstance<Snapshots>(motion) ? std::optional(motion.cast<Snapshots>()) : std::nullopt;
  if (snapshots) {
    options.network_at = snapshots->player();
  } else if (!motion.is_none()) {
    options.network_at = [&motion](std::uint64_t round, std::span<const double> states) {
      const py::gil_scoped_acquire acquire;
      return motion(round, array_of(states)).cast<Network>();
    };
  }
  Reply answer = search_reply(search, [&](const SearchOptions& limits) {
    options.seed = limits.seed;
    options.threads = limits.threads;
    options.cancel = limits.cancel;
    if (options.attack == Attack::split)
      options.split = snapshots ? weakest_split_of(*snapshots, options, lose, limits)
                                : weakest_split_for(network, options, lose, limits);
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
  module.def("simulate", &run);
  module.def("step_doubles", &step_table<double>);
  module.def("step_floats", &step_table<float>);
}

}  // namespace iabc::python
