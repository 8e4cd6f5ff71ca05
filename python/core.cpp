// The library as Python sees it. Results cross as the command line's own JSON and text.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <future>

#include "bindings.hpp"
#include "iabc/error.hpp"
#include "present/answers.hpp"
#include "read/link_attributes.hpp"

namespace py = pybind11;
using namespace iabc;

namespace {

using Reply = std::pair<std::string, std::string>;
using Doubles = py::array_t<double>;
using Pairs = py::array_t<NodeId, py::array::c_style | py::array::forcecast>;
using PythonFaults = std::vector<std::tuple<NodeId, NodeId, std::optional<double>>>;

/// Works on another thread without the GIL, while this one watches for Ctrl-C.
template <class Work>
auto interruptibly(Work work) {
  std::atomic<bool> cancel{false};
  auto outcome = std::async(std::launch::async, [&] { return work(&cancel); });
  while (true) {
    {
      const py::gil_scoped_release release;
      if (outcome.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready) break;
    }
    if (PyErr_CheckSignals() == 0) continue;
    cancel = true;
    const py::gil_scoped_release release;
    outcome.wait();
    break;
  }
  if (cancel) throw py::error_already_set();
  return outcome.get();
}

template <class Ask>
Reply search_reply(SearchOptions options, Ask ask) {
  return interruptibly([&](const std::atomic<bool>* cancel) {
    options.cancel = cancel;
    return ask(options);
  });
}

template <class... Parts>
Reply reply(const Network& network, const Parts&... parts) {
  return {present::json(network, parts...),
          present::text(network, parts...) + present::assumptions_text(network)};
}

Doubles array_of(std::span<const double> values) {
  return Doubles(static_cast<py::ssize_t>(values.size()), values.data());
}

std::vector<Link> links_in(const Pairs& pairs) {
  std::vector<Link> links;
  for (py::ssize_t index = 0; index + 1 < pairs.size(); index += 2)
    links.push_back({pairs.data()[index], pairs.data()[index + 1]});
  return links;
}

Network make_network(const std::vector<std::string>& names, const Pairs& pairs, bool directed,
                     Coordinates coordinates, const std::vector<std::array<double, 3>>& positions,
                     std::vector<std::string> assumptions) {
  std::vector<Link> links = links_in(pairs);
  Placement placement{coordinates, {}};
  for (const auto& [x, y, z] : positions) placement.positions.push_back({x, y, z});
  Network network(names, std::move(links), directed ? Direction::directed : Direction::undirected,
                  std::move(placement));
  network.set_origin({"", 0, std::move(assumptions)});
  return network;
}

std::pair<Reply, Doubles> run(const Network& network, RunOptions options, const SearchOptions& search,
                              const py::object& adversary, bool keep_trace) {
  std::vector<double> trace;
  if (keep_trace)
    options.on_round = [&](std::uint64_t, std::span<const double> states, std::span<const Fault>) {
      trace.insert(trace.end(), states.begin(), states.end());
    };
  if (!adversary.is_none()) {
    options.adversary = [&adversary](const RoundView& view, std::vector<Fault>& faults) {
      const py::gil_scoped_acquire acquire;
      for (const auto& [from, to, value] :
           adversary(view.round, array_of(view.states), array_of(view.undisturbed)).cast<PythonFaults>())
        faults.push_back({{from, to}, value});
    };
  }
  Reply answer = search_reply(search, [&](const SearchOptions& limits) {
    options.seed = limits.seed;
    options.threads = limits.threads;
    options.cancel = limits.cancel;
    if (options.attack == Attack::split)
      options.split = weakest_split(network, options.faults, options.model, limits);
    return reply(network, options, simulate(network, options));
  });
  return {std::move(answer), array_of(trace)};
}

void bind_networks(py::module_& module) {
  py::enum_<Coordinates>(module, "Coordinates")
      .value("none", Coordinates::none)
      .value("plane", Coordinates::plane)
      .value("space", Coordinates::space)
      .value("globe", Coordinates::globe);
  py::class_<Network>(module, "Network")
      .def(py::init(&make_network))
      .def("directed", [](const Network& network) { return network.direction() == Direction::directed; })
      .def("assumptions", [](const Network& network) { return network.origin().assumptions; })
      .def("link_count", &Network::link_count)
      .def("names",
           [](const Network& network) {
             std::vector<std::string> names;
             for (NodeId node = 0; node < network.node_count(); ++node) names.push_back(network.name(node));
             return names;
           })
      .def("links", [](const Network& network) {
        std::vector<std::pair<NodeId, NodeId>> pairs;
        for (const Link link : network.links()) pairs.emplace_back(link.from, link.to);
        return pairs;
      });
}

void bind_reading(py::module_& module) {
  py::class_<ReadOptions>(module, "Reading")
      .def(py::init(
          [](std::optional<bool> directed, const std::string& coordinates, const std::string& delimiter) {
            ReadOptions options;
            if (directed) options.direction = *directed ? Direction::directed : Direction::undirected;
            if (!coordinates.empty()) options.coordinates = parse_coordinate_columns(coordinates);
            if (!delimiter.empty()) options.delimiter = parse_delimiter(delimiter);
            return options;
          }))
      .def_readwrite("format", &ReadOptions::format)
      .def_readwrite("transpose", &ReadOptions::transpose)
      .def_readwrite("radius", &ReadOptions::radius)
      .def_readwrite("source", &ReadOptions::source)
      .def_readwrite("target", &ReadOptions::target)
      .def_readwrite("weight", &ReadOptions::weight)
      .def_readwrite("min_weight", &ReadOptions::min_weight)
      .def_readwrite("variable", &ReadOptions::variable)
      .def_readwrite("sheet", &ReadOptions::sheet)
      .def_readwrite("header", &ReadOptions::header);
  const py::call_guard<py::gil_scoped_release> released;
  module.def(
      "read",
      [](const std::string& path, const ReadOptions& options) {
        LoadedNetwork loaded = read_network(path, options);
        return std::pair(std::move(loaded.network), std::move(loaded.notes));
      },
      released);
  module.def(
      "read_table",
      [](std::string text, const ReadOptions& options) {
        return parse_network(std::move(text), options, "the table").network;
      },
      released);
  module.def("read_matrix", [](const std::vector<std::string>& names, const Pairs& places,
                               const py::array_t<double, py::array::c_style | py::array::forcecast>& entries,
                               const ReadOptions& options) {
    const std::vector<Link> links = links_in(places);
    const std::span values(entries.data(), static_cast<std::size_t>(entries.size()));
    const py::gil_scoped_release release;
    const Network numbered = network_from_matrix(names.size(), links, values, options).network;
    Network named(names, numbered.links(), numbered.direction());
    named.set_origin({"", 0, numbered.origin().assumptions});
    return named;
  });
  module.def("is_liveness_name", &reading::is_liveness_name);
  module.def("read_inputs", &read_inputs);
}

void bind_options(py::module_& module) {
  py::class_<SearchOptions>(module, "Search")
      .def(py::init([](double seconds, unsigned threads, std::uint64_t seed) {
        SearchOptions options;
        options.time_limit_seconds = seconds;
        options.threads = threads;
        options.seed = seed;
        return options;
      }));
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
      .def_readwrite("epsilon", &RunOptions::epsilon)
      .def_readwrite("rounds", &RunOptions::rounds)
      .def_readwrite("max_rounds", &RunOptions::max_rounds)
      .def_readwrite("faulty_nodes", &RunOptions::faulty_nodes);
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = IABC_VERSION;
  py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
  bind_networks(module);
  bind_reading(module);
  bind_options(module);
  bind_node(module);
  module.def("simulate", &run);
  module.def("check", [](const Network& network, std::uint32_t faults, const std::string& model,
                         const SearchOptions& search) {
    return search_reply(search, [&](const SearchOptions& limits) {
      return reply(network, check(network, faults, parse_model(model), limits));
    });
  });
  module.def("tolerance", [](const Network& network, const std::string& model, const SearchOptions& search) {
    return search_reply(search, [&](const SearchOptions& limits) {
      return reply(network, tolerance(network, parse_model(model), limits));
    });
  });
  module.def("robustness", [](const Network& network, bool r_only, const SearchOptions& search) {
    return search_reply(search, [&](const SearchOptions& limits) {
      return reply(network,
                   robustness(network, r_only ? RobustnessGoal::r_only : RobustnessGoal::r_and_s, limits));
    });
  });
  module.def("check_robustness",
             [](const Network& network, std::uint32_t r, std::uint32_t s, const SearchOptions& search) {
               return search_reply(search, [&](const SearchOptions& limits) {
                 return reply(network, check_robustness(network, r, s, limits));
               });
             });
  module.def("rounds",
             [](const Network& network, std::uint32_t faults, double epsilon, double low, double high,
                const std::string& model, double slot_ms, bool use_all_time, const std::string& script_path,
                const std::string& inputs_path, const SearchOptions& search) {
               RoundsQuestion question{faults, epsilon, low, high, parse_model(model), slot_ms};
               if (use_all_time) question.improving_seconds = HUGE_VAL;
               return search_reply(search, [&](const SearchOptions& limits) {
                 const RoundsResult result = rounds_needed(network, question, limits);
                 if (result.check.verdict == Verdict::holds && !*limits.cancel)
                   record_slowest(network, result, script_path, inputs_path);
                 return reply(network, question, result);
               });
             });
  module.def("harden", [](const Network& network, std::uint32_t faults, const std::string& model,
                          std::optional<double> max_distance,
                          const std::optional<std::vector<std::tuple<NodeId, NodeId, double>>>& offered,
                          const SearchOptions& search) {
    HardenOptions options{parse_model(model), max_distance, std::nullopt, search};
    if (offered) {
      std::vector<Candidate>& candidates = options.candidates.emplace();
      for (const auto& [from, to, cost] : *offered) candidates.push_back({{from, to}, cost});
    }
    return search_reply(search, [&](const SearchOptions& limits) {
      options.search = limits;
      return reply(network, harden(network, faults, options), std::optional<RadiusResult>());
    });
  });
}
