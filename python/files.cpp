// Reading, generating and writing, as Python sees them.
#include "bindings.hpp"
#include "iabc/generate.hpp"
#include "iabc/output.hpp"

namespace iabc::python {
namespace {

std::optional<Direction> direction_of(std::optional<bool> directed) {
  return directed ? std::optional(*directed ? Direction::directed : Direction::undirected) : std::nullopt;
}

void bind_reading(py::module_& module) {
  py::class_<ReadOptions>(module, "Reading")
      .def(py::init(
          [](std::optional<bool> directed, const std::string& coordinates, const std::string& delimiter) {
            ReadOptions options;
            options.spelling = Spelling::keywords;
            options.direction = direction_of(directed);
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
        return std::tuple(std::move(loaded.network), std::move(loaded.notes), pairs_of(loaded.added),
                          std::move(loaded.format));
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
  module.def("read_each", [](const std::string& path, const py::function& visit) {
    read_networks(path, {}, [&](LoadedNetwork&& loaded) {
      visit(std::move(loaded.network));
      return true;
    });
  });
  module.def("read_candidates", [](const std::string& path, const Network& network) {
    std::vector<std::tuple<NodeId, NodeId, double>> offers;
    for (const auto& [link, cost] : read_candidates(path, network))
      offers.emplace_back(link.from, link.to, cost);
    return offers;
  });
  module.def(
      "info",
      [](const Network& network, const std::string& format) {
        const LoadedNetwork loaded{network, format, network.origin().assumptions, {}, {}};
        return Reply{present::json(loaded), present::text(loaded) + present::assumptions_text(network)};
      },
      released);
  module.def("is_liveness_name", &is_liveness_name);
  module.def("read_inputs",
             [](const std::string& path, const Network& network, const std::vector<std::string>& columns) {
               return array_of(columns.empty() ? read_inputs(path, network)
                                               : read_vector_inputs(path, network, columns));
             });
}

void bind_writing(py::module_& module) {
  py::class_<Recipe>(module, "Recipe")
      .def(py::init([](std::string family, const std::string& model, std::optional<bool> directed) {
        Recipe recipe;
        recipe.family = std::move(family);
        recipe.model = parse_model(model);
        recipe.direction = direction_of(directed);
        return recipe;
      }))
      .def_readwrite("nodes", &Recipe::nodes)
      .def_readwrite("k", &Recipe::k)
      .def_readwrite("probability", &Recipe::probability)
      .def_readwrite("radius", &Recipe::radius)
      .def_readwrite("offsets", &Recipe::offsets)
      .def_readwrite("faults", &Recipe::faults)
      .def_readwrite("r", &Recipe::r)
      .def_readwrite("s", &Recipe::s)
      .def_readwrite("seed", &Recipe::seed);
  module.def("generate", &generate, py::call_guard<py::gil_scoped_release>());
  module.def("write", [](const Network& network, const std::string& path, const std::string& format,
                         const Pairs& added) {
    const WriteOptions options{format, links_in(added), Spelling::keywords};
    const py::gil_scoped_release release;
    output_format(path, format);
    require_fitting_name(path, FileKind::text);
    return write_network(network, path, options);
  });
  module.def("save", [](const std::string& path, const std::string& text, bool is_page) {
    require_fitting_name(path, is_page ? FileKind::html : FileKind::svg);
    write_file(path, text);
  });
}

}  // namespace

void bind_files(py::module_& module) {
  bind_reading(module);
  bind_writing(module);
}

}  // namespace iabc::python
