// Edge lists, CSV and matrices. None can say "undirected" to every reader, so they spell out both directions.
#include <utility>

#include "core/support/words.hpp"
#include "files/text/csv.hpp"
#include "files/text/dialect.hpp"
#include "files/write/writers.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc::writing {
namespace {

constexpr std::size_t dense_limit = 20'000;

void note_loss(Export& out, const char* format, const std::string& what) {
  out.note(fmt::format("{} cannot hold {}; GraphML can", format, what));
}

void note_common_losses(Export& out, const char* format, bool holds_marks) {
  if (out.network().placement().coordinates != Coordinates::none) note_loss(out, format, "positions");
  if (out.marks_links() && !holds_marks) note_loss(out, format, "which links were added");
}

void note_isolated_nodes(Export& out, const char* format) {
  const Network& network = out.network();
  std::vector<bool> linked(network.node_count());
  for (NodeId node = 0; node < network.node_count(); ++node) {
    for (const NodeId sender : network.senders(node)) linked[node] = linked[sender] = true;
  }
  if (const auto isolated = std::count(linked.begin(), linked.end(), false); isolated > 0) {
    note_loss(out, format, counted(static_cast<std::size_t>(isolated), "isolated node"));
  }
}

void note_guarded_names(Export& out) {
  if (const std::size_t guarded = out.count_names(needs_formula_guard); guarded > 0) {
    out.note(fmt::format(
        "put an apostrophe before {}, so that no spreadsheet runs a formula; iabc takes it off again",
        counted(guarded, "name")));
  }
}

bool needs_quotes(const std::string& name) {
  if (std::ranges::all_of(name, is_digit)) return name.empty();
  return name.find_first_of(" \t\n\r\",;|#({") != std::string::npos || starts_comment(name) ||
         may_look_like_a_link(name);
}

}  // namespace

void write_edge_list(Export& out) {
  const Network& network = out.network();
  const std::size_t odd = out.count_names(needs_quotes);
  const auto word = [&](NodeId node) {
    std::string name = network.name(node);
    return odd > 0 && needs_quotes(name) ? csv_quoted(name) : name;
  };
  out.for_each_link(true, [&](Link link) { out.append(word(link.from), " ", word(link.to), "\n"); });
  if (odd > 0)
    out.note(fmt::format("put quotes around {}; iabc reads them, but NetworkX does not, so give it GraphML",
                         counted(odd, "name")));
  note_isolated_nodes(out, "an edge list");
  note_common_losses(out, "an edge list", false);
}

void write_csv(Export& out) {
  const Network& network = out.network();
  out.print("source,target{}\n", out.marks_links() ? ",added" : "");
  out.for_each_link(true, [&](Link link, bool added) {
    out.append(csv_field(network.name(link.from)), ",", csv_field(network.name(link.to)),
               !out.marks_links() ? "\n" : (added ? ",1\n" : ",0\n"));
  });
  note_guarded_names(out);
  note_isolated_nodes(out, "CSV");
  note_common_losses(out, "CSV", true);
}

void write_matrix(Export& out) {
  const Network& network = out.network();
  if (network.node_count() > dense_limit)
    throw InputError(fmt::format("a full matrix is limited to {}; use {}", counted(dense_limit, "node"),
                                 option::to("mtx")));
  for (NodeId node = 0; node < network.node_count(); ++node) out.print(",{}", csv_field(network.name(node)));
  for (NodeId from = 0; from < network.node_count(); ++from) {
    std::string entries;
    for (NodeId to = 0; to < network.node_count(); ++to)
      entries += "," + std::to_string(network.multiplicity({from, to}));
    out.print("\n{}{}", csv_field(network.name(from)), entries);
  }
  out.print("\n");
  note_guarded_names(out);
  note_common_losses(out, "a matrix", false);
}

void write_matrix_market(Export& out) {
  const Network& network = out.network();
  const bool counts = network.has_parallel_links();
  out.print("%%MatrixMarket matrix coordinate {0} {1}\n{2} {2} {3}\n", counts ? "integer" : "pattern",
            out.directed() ? "general" : "symmetric", network.node_count(),
            network.simple().link_count() / (out.directed() ? 1 : 2));
  // A symmetric matrix gives its lower triangle.
  std::optional<Link> previous;
  out.for_each_link(false, [&](Link link) {
    if (std::exchange(previous, link) == link) return;
    out.print("{} {}{}\n", (out.directed() ? link.from : link.to) + 1,
              (out.directed() ? link.to : link.from) + 1,
              counts ? fmt::format(" {}", network.multiplicity(link)) : "");
  });
  std::size_t number = 0;
  if (out.count_names([&](const std::string& name) { return name != std::to_string(++number); }) > 0) {
    note_loss(out, "Matrix Market", "names, so the nodes are numbered from 1");
  }
  note_common_losses(out, "Matrix Market", false);
}

}  // namespace iabc::writing
