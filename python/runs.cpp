// Runs and single rounds, as Python sees them.
#include "iabc/run_log.hpp"
#include "iabc/step.hpp"
#include "iabc/text.hpp"
#include "run_setup.hpp"
#include "tuning.hpp"

namespace iabc::python {
namespace {

Figure figure_of(const RunOptions& options, const RunResult& result) {
  RunOptions shape;
  shape.dimensions = options.dimensions;
  shape.columns = options.columns;
  return {[shape, result](const Network&, const auto&, std::span<const double> states) {
    return draw_states(shape, result, states);
  }};
}

void list_lies(std::span<const Fault> faults, std::size_t width, std::size_t row_start,
               std::vector<double>& sent) {
  for (std::size_t index = 0; const Fault& lie : first_lies(faults, width))
    sent.insert(sent.end(), {static_cast<double>(row_start + lie.link.from * width + index++ % width),
                             lie.value.value_or(std::nan(""))});
}

/// An empty path skips that file. After the trace come the faulty nodes' `first_lies`, as pairs of a place in
/// the trace and a value.
std::tuple<Reply, Figure, Doubles, Doubles> run(const Network& network, const RunSetup& setup,
                                                bool keep_trace, const std::string& record_path,
                                                const std::string& plot_path, const Keywords& given) {
  require_fitting_name(record_path, FileKind::csv);
  require_fitting_name(plot_path, FileKind::svg);
  std::vector<double> trace;
  std::vector<double> sent;
  auto [answer, figure] = searching(given, [&](const SearchOptions& limits) {
    RunOptions options = setup.complete(network, limits);
    options.lists_timing = !record_path.empty();
    RunLog log(network, options, "", record_path);
    auto report_at = std::chrono::steady_clock::now();
    if (keep_trace || limits.on_progress || !record_path.empty()) {
      options.on_round = [&](std::uint64_t round, std::span<const double> states,
                             std::span<const Fault> faults) {
        if (keep_trace && has_faulty_nodes(options.model))
          list_lies(faults, options.width(), trace.size(), sent);
        if (keep_trace) trace.insert(trace.end(), states.begin(), states.end());
        log.add_round(round, states, faults);
        if (!limits.on_progress || std::chrono::steady_clock::now() < report_at) return;
        report_at = std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
        limits.on_progress("round " + grouped_digits(round));
      };
    }
    const PlottedRun done =
        plot_path.empty() ? PlottedRun{simulate(network, options), ""} : plot_run(network, options);
    if (!done.result.interrupted) log.commit();
    if (!done.result.interrupted && !plot_path.empty()) write_file(plot_path, done.svg);
    return std::pair(reply(network, options, done.result), figure_of(options, done.result));
  });
  return {std::move(answer), std::move(figure), array_of(trace), array_of(sent)};
}

/// With a row of the rounds, agreed, valid, the spread and the three measures for each trial.
std::pair<Reply, Doubles> trials(const Network& network, const RunSetup& setup, const Keywords& given) {
  std::uint64_t count = 1;
  take(given, option::trials, count);
  std::vector<double> rows;
  Reply answer = searching(given, [&](const SearchOptions& limits) {
    RunOptions options = setup.complete(network, limits);
    if (limits.on_progress)
      options.on_trials = [&](std::uint64_t finished) {
        limits.on_progress(grouped_digits(finished) + " of " + counted(count, "trial"));
      };
    const std::vector<Trial> all = run_trials(network, options, count);
    for (const Trial& trial : all)
      rows.insert(rows.end(), {static_cast<double>(trial.rounds), trial.agreed ? 1.0 : 0.0,
                               trial.valid ? 1.0 : 0.0, trial.spread, trial.variance, trial.squared_distance,
                               trial.hull_distance.value_or(std::nan(""))});
    const TrialSummary summary(all);
    options.seed = summary.worst.seed;
    return Reply{present::json(network, options, simulate(network, options), summary),
                 present::text(options, summary) + present::assumptions_text(network)};
  });
  return {std::move(answer), array_of(rows)};
}

Reply matrices(const Network& network, const RunSetup& setup, const Keywords& given) {
  return searching(given, [&](const SearchOptions& limits) {
    const RunOptions options = setup.complete(network, limits);
    return reply(network, options, transition_matrices(network, options));
  });
}

/// `states` has a row for each node.
template <class Real>
Table<Real> step_table(const Network& network, const Table<Real>& states,
                       const std::optional<PythonLies>& lies, const py::object& function,
                       const Keywords& given) {
  std::uint32_t faults = 0;
  StepOptions options;
  take(given, option::faults, faults);
  take(given, option::rule, options.rule);
  take(given, option::threads, options.threads);
  options.tuning = tuning_in(given, function);
  take(given, option::rounds, options.round);
  std::vector<NodeId> trusted;
  take(given, option::trusted, trusted);
  options.trusted = trusted;
  Table<Real> next(std::vector(states.shape(), states.shape() + states.ndim()));
  const auto size = static_cast<std::size_t>(states.size());
  const std::vector<Fault> faulty =
      lies ? faults_in(*lies, size / network.node_count()) : std::vector<Fault>();
  options.lies = faulty;
  const std::span<Real> out(next.mutable_data(), size);
  {
    const Released release;
    step(network, std::span(states.data(), size), out, faults, options);
  }
  return next;
}

}  // namespace

void bind_runs(py::module_& module) {
  py::class_<RunSetup>(module, "RunSetup")
      .def(py::init<const Keywords&, py::object, py::object, py::object, py::object>())
      .def("start_from",
           [](RunSetup& setup, const Table<double>& inputs) {
             setup.options.inputs.assign(inputs.data(), inputs.data() + inputs.size());
             setup.options.dimensions = inputs.ndim() > 1 ? inputs.shape(1) : 0;
           })
      .def("follow_script", [](RunSetup& setup, const std::string& path, const Network& network) {
        use_script(setup.options, read_vector_script(path, network, setup.options));
      });
  module.def("read_node_faults", &read_node_faults);
  module.def("read_weights", [](const std::string& path, const Network& network) {
    std::vector<std::tuple<NodeId, NodeId, double>> rows;
    for (const auto& [link, weight] : read_weights(path, network).given)
      rows.emplace_back(link.from, link.to, weight);
    return rows;
  });
  module.def("simulate", &run);
  module.def("trials", &trials);
  module.def("matrices", &matrices);
  module.def("step_doubles", &step_table<double>);
  module.def("step_floats", &step_table<float>);
}

}  // namespace iabc::python
