#include "files/read/code/rivals.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/code/graph_calls.hpp"

namespace iabc::reading {
namespace {

bool mentions(Tokens source, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(source, [&](const Token& token) {
    return token.kind == Token::Kind::name && is_one_of(token.spelling, words);
  });
}

bool is_foreign_graph(const Value& call) {
  const std::string_view module = std::string_view(call.text).substr(0, call.text.find('.'));
  return call.is(Value::Kind::call) &&
         (last_part(call.text).ends_with("Graph") ||
          (module == "igraph" && call.text.find("Graph") != std::string::npos) ||
          (module == "dgl" && last_part(call.text) == "graph"));
}

/// As in `A + A'` and `np.maximum(A, A.T)`, and not `A' * A` or `L + L'`.
bool symmetrises(Tokens source) {
  for (std::size_t index = 0; index + 3 < source.size(); ++index) {
    const auto turned = [&](std::size_t place) {
      return place < source.size() &&
             (source[place].is("'") || (source[place].is(".") && place + 1 < source.size() &&
                                        is_one_of(source[place + 1].spelling, {"T", "'", "transpose"})));
    };
    const std::size_t sign = index + (source[index + 1].is("'") ? 2 : (turned(index + 1) ? 3 : 1));
    if (source[index].kind == Token::Kind::name && network_rank(source[index].spelling) != 1 &&
        sign + 1 < source.size() && is_one_of(source[sign].spelling, {"+", "|", "&", ","}) &&
        source[sign + 1].is(source[index].spelling) && turned(index + 1) != turned(sign + 2))
      return true;
  }
  return false;
}

/// As in `zeros(n)`, `np.zeros((n, n))` and `[[0] * n for ...]`.
bool is_blank_square(Tokens source, Language language) {
  if (source.size() > 3 && source[0].is("[") && source[1].is("[") && source[2].is("0")) return true;
  const std::string function = take_name(source);
  if (!is_one_of(last_part(function),
                 {"zeros", "ones", "eye", "false", "sparse", "lil_matrix", "identity"}) ||
      source.empty() || !source[0].is("("))
    return false;
  Tokens sizes = take_bracket(source);
  if (!sizes.empty() && sizes[0].opens()) sizes = take_bracket(sizes);
  const std::vector<Tokens> parts = split_at_commas(sizes);
  if (parts.size() == 1)
    return language == Language::matlab || is_one_of(last_part(function), {"eye", "identity"});
  return parts.size() == 2 && std::ranges::equal(parts[0], parts[1], {}, &Token::spelling, &Token::spelling);
}

/// Whether the result is a number, a signal or another form of a network that the script already has.
bool only_derives(Tokens source) {
  return mentions(source, {"adjacency",
                           "adjacency_matrix",
                           "to_numpy_array",
                           "to_numpy_matrix",
                           "to_scipy_sparse_array",
                           "to_dict_of_lists",
                           "laplacian",
                           "laplacian_matrix",
                           "incidence",
                           "incidence_matrix",
                           "Edges",
                           "neighbors",
                           "successors",
                           "predecessors",
                           "find",
                           "nonzero",
                           "where",
                           "argwhere",
                           "eig",
                           "eigvals",
                           "kron",
                           "expm",
                           "inv",
                           "norm",
                           "tf",
                           "ss",
                           "plot",
                           "figure",
                           "subplots",
                           "draw",
                           "sum",
                           "nnz",
                           "numel",
                           "numedges",
                           "number_of_edges",
                           "mean",
                           "diag"}) ||
         is_one_of(source[0].spelling, {"len", "length", "size"}) ||
         std::ranges::any_of(source.first(source.size() - 1),
                             [](const Token& token) { return token.is(".") && (&token + 1)->is("edges"); });
}

}  // namespace

Building building_in(Tokens source, const Value& value, Language language) {
  if (source.empty() || makes_graph(value, language)) return Building::none;
  if (value.is_literal())
    return value.items.empty() && (value.is_sequence() || value.is(Value::Kind::dictionary)) ? Building::empty
                                                                                             : Building::none;
  if (is_foreign_graph(value) ||
      mentions(source, {"addedge", "rmedge", "addnode", "rmnode", "flipedge", "subgraph", "edge_subgraph",
                        "to_undirected", "to_directed", "complement", "compose", "disjoint_union",
                        "transclosure", "contracted_nodes"}) ||
      (language == Language::python && mentions(source, {"reverse"}) && !mentions(source, {"sorted"})))
    return Building::graph;
  if (is_blank_square(source, language)) return Building::blank_matrix;
  const bool has_entries =
      value.is(Value::Kind::call) && (value.text == "sparse" || value.text.starts_with("scipy.sparse.")) &&
      !value.items.empty() && (value.items.size() > 2 || value.items[0].is(Value::Kind::tuple));
  if (has_entries || symmetrises(source)) return Building::matrix;
  if (mentions(source, {"zeros", "defaultdict", "cell"})) return Building::empty;
  return only_derives(source) ? Building::none : Building::something;
}

bool is_built_network(const Definition& definition, Language language) {
  static const Definition unnamed;
  return is_rival(definition, unnamed, language);
}

bool is_rival(const Definition& other, const Definition& candidate, Language language) {
  const Building building = other.building;
  if (&other == &candidate || building == Building::none) return false;
  if (building == Building::graph ||
      (other.name == candidate.name && other.function == candidate.function && building != Building::empty))
    return true;
  if (makes_graph(candidate.value, language)) return false;
  if (building == Building::matrix && network_rank(other.name) != 1) return true;
  const bool is_filled = other.changed_at.has_value();
  const int own = network_rank(candidate.name);
  // Lists of neighbours are what most scripts make of their network.
  const int rank = hints({other.name}, {"neigh", "nbr"}) ? 1 : network_rank(other.name);
  if (building == Building::blank_matrix) return is_filled && (rank >= 2 || own == 0);
  if (building == Building::empty) return is_filled && (rank == 3 || (rank > own && own == 0));
  return rank > own || (rank == own && rank >= 2);
}

std::string saving_line(const Definition& definition, Language language) {
  const std::string& name = definition.name;
  const bool is_graph = makes_graph(definition.value, language) || definition.building == Building::graph;
  if (language == Language::matlab) {
    if (is_graph) return fmt::format("A = adjacency({}); save('network.mat', 'A')", name);
    return fmt::format("save('network.mat', '{}')", name.substr(0, name.find('.')));
  }
  if (definition.value.text.starts_with("igraph"))
    return fmt::format(R"({}.write_graphml("network.graphml"))", name);
  if (makes_graph(definition.value, language) || (is_graph && !is_foreign_graph(definition.value)))
    return fmt::format(R"(networkx.write_graphml({}, "network.graphml"))", name);
  if (is_graph) return R"(print(links, file=open("network.txt", "w")) for a list of its links)";
  if (definition.value.text.starts_with("scipy"))
    return fmt::format(R"(scipy.sparse.save_npz("network.npz", {}))", name);
  const bool is_array = definition.value.is_array() || definition.value.text.starts_with("numpy") ||
                        definition.building == Building::matrix ||
                        definition.building == Building::blank_matrix;
  return is_array ? fmt::format(R"(numpy.save("network.npy", {}))", name)
                  : fmt::format(R"(print({}, file=open("network.txt", "w")))", name);
}

}  // namespace iabc::reading
