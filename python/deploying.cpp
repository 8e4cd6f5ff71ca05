// Deploying and running real nodes, as Python sees it.
#include <unistd.h>

#include "iabc/service.hpp"
#include "run_setup.hpp"

namespace iabc::python {
namespace {

void bind_deploy(py::module_& module) {
  py::class_<DeployOptions>(module, "Plan")
      .def(py::init([](const RoundsQuestion& question, const std::string& start) {
        DeployOptions options;
        options.question = question;
        options.start = StartTime(start);
        return options;
      }))
      .def_readwrite("rounds", &DeployOptions::rounds)
      .def_readwrite("every_seconds", &DeployOptions::every_seconds)
      .def_readwrite("dimensions", &DeployOptions::dimensions)
      .def_readwrite("hosts_path", &DeployOptions::hosts_path)
      .def_readwrite("base_port", &DeployOptions::base_port)
      .def_readwrite("keyed", &DeployOptions::keyed)
      .def_readwrite("force", &DeployOptions::force)
      .def_readwrite("seconds_for_losses", &DeployOptions::seconds_for_losses);
  module.def("deploy", [](const Network& network, const std::string& folder, DeployOptions options,
                          const Search& search) {
    return searching(search, [&](const SearchOptions& limits) {
      options.search = limits;
      return reply(network, deploy(network, folder, options));
    });
  });
}

Reply cluster_run(const Network& network, const RunSetup& setup, const std::string& program,
                  std::optional<double> slot_ms, bool keyed, const std::array<double, 4>& weather,
                  const Search& search) {
  return searching(search, [&](const SearchOptions& limits) {
    const RunOptions options = setup.complete(network, limits);
    const ClusterResult result = run_cluster(
        network, options,
        {program, slot_ms, keyed, {weather[0], weather[1], weather[2], weather[3]}, limits.on_progress});
    return Reply{present::json(network, options, result), present::text(network, options, result.run) +
                                                              present::cluster_details(network, result) +
                                                              present::assumptions_text(network)};
  });
}

void bind_service(py::module_& module) {
  py::class_<ServeOptions>(module, "Service")
      .def(py::init([](const std::optional<std::string>& start, std::optional<double> epsilon,
                       std::optional<double> max_age_seconds, bool quiet) {
        ServeOptions options;
        options.node = {start ? std::optional(StartTime(*start).time_us()) : std::nullopt, epsilon,
                        max_age_seconds};
        options.notes_descriptor = STDERR_FILENO;
        options.quiet = quiet;
        return options;
      }))
      .def_readwrite("input", &ServeOptions::input)
      .def_readwrite("input_path", &ServeOptions::input_path)
      .def_readwrite("periods", &ServeOptions::periods)
      .def_readwrite("listen", &ServeOptions::listen)
      .def_readwrite("log_path", &ServeOptions::log_path);
  module.def("serve", [](const std::string& path, ServeOptions options, const py::function& on_result) {
    interruptibly([&](const std::atomic<bool>* cancel, Mailbox& mailbox) {
      options.cancel = cancel;
      options.on_result = [&](const NodeResult& result) {
        mailbox.post([&on_result, line = present::json(result)] { on_result(line); });
      };
      return serve(path, options);
    });
  });
  module.def(
      "status",
      [](const std::string& path) {
        const NodeStatus status = ask_status(path);
        return Reply{present::json(status), present::text(status)};
      },
      py::call_guard<py::gil_scoped_release>());
}

}  // namespace

void bind_deploying(py::module_& module) {
  bind_deploy(module);
  bind_service(module);
  module.def("cluster", &cluster_run);
}

}  // namespace iabc::python
