// The library as Python sees it: networks, and the questions about one.
#include "bindings.hpp"
#include "iabc/error.hpp"
#include "network/parallel.hpp"
#include "read/link_attributes.hpp"
#include "timeline/inquiry.hpp"

using namespace iabc;
using namespace iabc::python;

namespace {

Network make_network(const std::vector<std::string>& names, const Pairs& pairs, bool directed,
                     Coordinates coordinates, const std::vector<std::array<double, 3>>& positions,
                     std::vector<std::string> assumptions, bool parallel) {
  std::vector<Link> links = links_in(pairs);
  Placement placement{coordinates, {}};
  for (const auto& [x, y, z] : positions) placement.positions.push_back({x, y, z});
  Network network(names, std::move(links), directed ? Direction::directed : Direction::undirected,
                  std::move(placement), parallel ? Repeats::keep : Repeats::merge);
  network.set_origin({"", 0, std::move(assumptions)});
  return network;
}

void bind_networks(py::module_& module) {
  py::enum_<Coordinates>(module, "Coordinates")
      .value("none", Coordinates::none)
      .value("plane", Coordinates::plane)
      .value("space", Coordinates::space)
      .value("globe", Coordinates::globe);
  py::class_<Moment>(module, "Moment")
      .def_readonly("value", &Moment::value)
      .def_readonly("text", &Moment::text)
      .def_readonly("is_date", &Moment::is_date);
  py::class_<Network>(module, "Network")
      .def(py::init(&make_network))
      .def("directed", [](const Network& network) { return network.direction() == Direction::directed; })
      .def("parallel", [](const Network& network) { return network.repeats() == Repeats::keep; })
      .def("assumptions", [](const Network& network) { return network.origin().assumptions; })
      .def("with_links",
           [](const Network& network, const Pairs& pairs) {
             return network.with_links(links_in(pairs), Direction::directed);
           })
      .def("time", [](const Network& network) { return network.origin().time; })
      .def("link_count", &Network::link_count)
      .def("names",
           [](const Network& network) {
             std::vector<std::string> names;
             for (NodeId node = 0; node < network.node_count(); ++node) names.push_back(network.name(node));
             return names;
           })
      .def("links", [](const Network& network) { return pairs_of(network.links()); });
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
      .def_readwrite("parallel", &ReadOptions::parallel)
      .def_readwrite("radius", &ReadOptions::radius)
      .def_readwrite("source", &ReadOptions::source)
      .def_readwrite("target", &ReadOptions::target)
      .def_readwrite("weight", &ReadOptions::weight)
      .def_readwrite("min_weight", &ReadOptions::min_weight)
      .def_readwrite("variable", &ReadOptions::variable)
      .def_readwrite("sheet", &ReadOptions::sheet)
      .def_readwrite("time", &ReadOptions::time)
      .def_readwrite("step", &ReadOptions::step)
      .def_readwrite("header", &ReadOptions::header);
  const py::call_guard<py::gil_scoped_release> released;
  module.def(
      "read",
      [](const std::string& path, const ReadOptions& options) {
        LoadedNetwork loaded = read_network(path, options);
        return std::tuple(std::move(loaded.network), std::move(loaded.notes), pairs_of(loaded.added));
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
    Network named(names, listed_links(numbered), numbered.direction(), {}, numbered.repeats());
    named.set_origin({"", 0, numbered.origin().assumptions});
    return named;
  });
  module.def("is_liveness_name", &reading::is_liveness_name);
  module.def("read_inputs",
             [](const std::string& path, const Network& network, const std::vector<std::string>& columns) {
               return array_of(columns.empty() ? read_inputs(path, network)
                                               : read_vector_inputs(path, network, columns));
             });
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
  using Kind = Inquiry::Kind;
  py::class_<Inquiry>(module, "Inquiry")
      .def_static(
          "of_faults",
          [](std::optional<std::uint32_t> faults, const std::string& model, std::uint32_t lose) {
            return Inquiry{
                faults ? Kind::check : Kind::tolerance, parse_model(model), faults.value_or(0), 0, 1, lose};
          })
      .def_static("of_robustness", [](std::optional<std::uint32_t> r, std::uint32_t s, bool r_only,
                                      std::vector<NodeId> leaders) {
        return Inquiry{r ? Kind::robustness_level : (r_only ? Kind::r_only : Kind::robustness),
                       Model::link,
                       0,
                       r.value_or(0),
                       s,
                       0,
                       std::move(leaders)};
      });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = IABC_VERSION;
  py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
  bind_networks(module);
  bind_reading(module);
  bind_options(module);
  bind_node(module);
  bind_runs(module);
  bind_snapshots(module);
  module.def("ask", [](const Network& network, const Inquiry& inquiry, const SearchOptions& search) {
    return search_reply(search, [&](const SearchOptions& limits) {
      return std::visit([&](const auto& result) { return reply(network, result); },
                        solver::ask(network, inquiry, limits));
    });
  });
  module.def("single_losses", [](const Network& network, std::uint32_t faults, const std::string& model,
                                 const SearchOptions& search) {
    return search_reply(search, [&](const SearchOptions& limits) {
      return reply(network, single_losses(network, faults, parse_model(model), limits));
    });
  });
  module.def("rounds",
             [](const Network& network, std::uint32_t faults, double epsilon, double low, double high,
                const std::string& model, std::uint32_t lose, double slot_ms, bool use_all_time,
                const std::string& script_path, const std::string& inputs_path, const SearchOptions& search) {
               RoundsQuestion question{faults, epsilon, low, high, parse_model(model), slot_ms};
               question.lose = lose;
               if (use_all_time) question.improving_seconds = HUGE_VAL;
               return search_reply(search, [&](const SearchOptions& limits) {
                 const RoundsResult result = rounds_needed(network, question, limits);
                 if (result.check.verdict == Verdict::holds && !*limits.cancel)
                   record_slowest(network, result, script_path, inputs_path);
                 return reply(network, question, result);
               });
             });
  bind_hardening(module);
  bind_report(module);
}
