// Deploying and running real nodes, as Python sees it.
#include <unistd.h>

#include "iabc/service.hpp"
#include "iabc/watch.hpp"
#include "run_setup.hpp"

namespace iabc::python {
namespace {

Reply deploy_to(const Network& network, const std::string& folder, const Keywords& given) {
  std::string old_folder;
  take(given, option::update, old_folder);
  DeployOptions options =
      filled<option::Deploying>(given, old_folder.empty() ? DeployOptions() : options_to_update(old_folder));
  options.question = filled<option::Threats, option::Counting>(given, options.question);
  take(given, option::faults, options.question.faults);
  take(given, option::revoke, options.update.revoke);
  if (has(given, option::model)) options.update.lacks_model = false;
  if (has(given, option::lag)) options.least_lag = 0;
  return searching(given, [&, has_limit = has(given, option::time_limit)](const SearchOptions& limits) {
    options.search = limits;
    if (has_limit) options.use_all_time();
    return reply(network, deploy(network, folder, options));
  });
}

Reply cluster_run(const Network& network, const RunSetup& setup, const std::string& program,
                  const Keywords& given) {
  ClusterOptions cluster = filled<option::Clustering>(given, ClusterOptions());
  cluster.program = program;
  return searching(given, [&](const SearchOptions& limits) {
    const RunOptions options = setup.complete(network, limits);
    cluster.on_progress = limits.on_progress;
    const ClusterResult result = run_cluster(network, options, cluster);
    return Reply{present::json(network, options, result), present::text(network, options, result.run) +
                                                              present::cluster_details(network, result) +
                                                              present::assumptions_text(network)};
  });
}

void bind_service(py::module_& module) {
  module.def("serve", [](const std::string& path, const Keywords& given, const py::function& on_result) {
    ServeOptions options = filled<option::Serving>(given, ServeOptions());
    take(given, option::input, options.input);
    if (has(given, option::start))
      options.node.start_us = StartTime(given["start"].cast<std::string>()).time_us();
    options.notes_descriptor = STDERR_FILENO;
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
      py::call_guard<Released>());
}

std::vector<Reply> replies_for(const Watcher& watcher, const std::vector<WatchedPeriod>& periods) {
  std::vector<Reply> replies;
  replies.reserve(periods.size());
  for (const WatchedPeriod& period : periods)
    replies.push_back({present::json(watcher.view(), period), present::text(watcher.view(), period)});
  return replies;
}

void bind_watching(py::module_& module) {
  py::class_<Watcher>(module, "Watcher")
      .def(py::init([](const std::string& folder, const Keywords& given) {
        return Watcher(folder, filled<option::Watching>(given, WatchOptions()).model);
      }))
      .def("add",
           [](Watcher& watcher, const std::string& line) { return replies_for(watcher, watcher.add(line)); })
      .def("close_quiet", [](Watcher& watcher) { return replies_for(watcher, watcher.close_quiet()); })
      .def("finish", [](Watcher& watcher) { return replies_for(watcher, watcher.finish()); })
      .def("metrics", [](const Watcher& watcher) { return watch_metrics(watcher.view()); })
      .def("page",
           [](const Watcher& watcher) { return WatchPage(watcher.view().network).html(watcher.view()); });
  module.def("watch", [](const std::string& folder, const std::vector<std::string>& files,
                         const Keywords& given, const py::function& on_period, const py::function& on_note) {
    WatchOptions options = filled<option::Watching>(given, WatchOptions());
    interruptibly([&](const std::atomic<bool>* cancel, Mailbox& mailbox) {
      options.cancel = cancel;
      options.on_period = [&](const FleetView& view, const WatchedPeriod& period) {
        mailbox.post([&on_period, reply = Reply{present::json(view, period), present::text(view, period)}] {
          on_period(reply);
        });
      };
      options.on_note = [&](const std::string& text) {
        mailbox.post(
            [&on_note, words = printable_lines(spell(text, Spelling::keywords))] { on_note(words); });
      };
      watch(folder, files, options);
      return true;
    });
  });
}

}  // namespace

void bind_deploying(py::module_& module) {
  module.def("deploy", &deploy_to);
  bind_service(module);
  bind_watching(module);
  module.def("cluster", &cluster_run);
}

}  // namespace iabc::python
