// Reading, generating and writing, as Python sees them.
#include <algorithm>

#include "bindings.hpp"
#include "iabc/generate.hpp"
#include "iabc/output.hpp"

namespace iabc::python {
namespace {

/// `step` asks this of a graph's links on every call. They share a few keys, so most need only a comparison
/// of addresses.
py::set keys_in(const py::list& tables) {
  constexpr std::size_t most_known = 16;
  py::set keys;
  std::vector<py::object> known;
  const auto add = [&](py::handle key) {
    if (std::ranges::any_of(known, [&](py::handle other) { return other.is(key); })) return;
    if (known.size() < most_known) known.push_back(py::reinterpret_borrow<py::object>(key));
    keys.add(key);
  };
  for (const py::handle table : tables) {
    if (!PyDict_CheckExact(table.ptr())) {
      for (const py::handle key : table) add(key);
      continue;
    }
    PyObject* key = nullptr;
    Py_ssize_t place = 0;
    for (Py_ssize_t left = PyDict_GET_SIZE(table.ptr());
         left > 0 && PyDict_Next(table.ptr(), &place, &key, nullptr) != 0; --left)
      add(key);
  }
  return keys;
}

void bind_reading(py::module_& module) {
  module.def("read", [](const std::string& path, const Keywords& given) {
    const ReadOptions options = reading_in(given);
    const Released release;
    LoadedNetwork loaded = read_network(path, options);
    return std::tuple(std::move(loaded.network), std::move(loaded.notes), pairs_of(loaded.added),
                      std::move(loaded.format));
  });
  module.def("read_table", [](std::string text, const std::string& name, const Keywords& given) {
    const ReadOptions options = reading_in(given);
    const Released release;
    return parse_network(std::move(text), options, name).network;
  });
  module.def("read_matrix", [](const std::vector<std::string>& names, const Pairs& places,
                               const py::array_t<double, py::array::c_style | py::array::forcecast>& entries,
                               const Keywords& given) {
    const ReadOptions options = reading_in(given);
    const std::vector<Link> links = links_in(places);
    const std::span values(entries.data(), static_cast<std::size_t>(entries.size()));
    const Released release;
    const Network numbered = network_from_matrix(names.size(), links, values, options).network;
    Network named(names, listed_links(numbered), numbered.direction(), {}, numbered.repeats());
    named.set_origin(
        {"", 0, numbered.origin().assumptions, std::nullopt, false, numbered.origin().delivery_ratios});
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
      py::call_guard<Released>());
  module.def("keys_in", &keys_in);
  module.def("is_liveness_name", &is_liveness_name);
  module.def("is_ratio_name", &is_ratio_name);
  module.def("may_switch_off", &may_switch_off);
  module.def("read_inputs",
             [](const std::string& path, const Network& network, const std::vector<std::string>& columns) {
               return array_of(columns.empty() ? read_inputs(path, network)
                                               : read_vector_inputs(path, network, columns));
             });
}

void bind_writing(py::module_& module) {
  module.def("generate", [](const std::string& family, const Keywords& given) {
    Recipe recipe = filled<option::Generating>(given, Recipe());
    recipe.family = family;
    take(given, option::nodes, recipe.nodes);
    const Released release;
    return generate(recipe);
  });
  module.def("write", [](const Network& network, const std::string& path, const std::string& format,
                         const Pairs& added) {
    const WriteOptions options{format, links_in(added), Spelling::keywords};
    const Released release;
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
