#include "show/report/layout.hpp"

#include <graphviz/gvc.h>

#include <cstring>
#include <memory>
#include <mutex>

#include "core/support/child_process.hpp"
#include "core/support/shared_library.hpp"

namespace iabc::report {
namespace {

GVC_t* new_context(const SharedLibrary& graphviz) {
  // A wheel brings the layout plug-in with it, and must not mix it with those of the system.
  constexpr const char* plugin = "gvplugin_neato_layout_LTX_library";
  if (!graphviz.has(plugin)) return IABC_FIND(graphviz, gvContext)();
  GVC_t* const context = IABC_FIND(graphviz, gvContextPlugins)(nullptr, 0);
  IABC_FIND(graphviz, gvAddLibrary)(context, graphviz.find<gvplugin_library_t>(plugin));
  return context;
}

void run_graphviz(const SharedLibrary& graphviz, std::span<const Link> links, std::span<Point> points) {
  const std::unique_ptr<GVC_t, decltype(&gvFreeContext)> context(new_context(graphviz),
                                                                 IABC_FIND(graphviz, gvFreeContext));
  const std::unique_ptr<Agraph_t, decltype(&agclose)> graph(
      IABC_FIND(graphviz, agopen)(std::string("sketch").data(), *IABC_FIND(graphviz, Agundirected), nullptr),
      IABC_FIND(graphviz, agclose));
  const auto set = [&](int kind, std::string name, std::string value) {
    IABC_FIND(graphviz, agattr)(graph.get(), kind, name.data(), value.data());
  };
  set(AGRAPH, "overlap", "true");
  set(AGRAPH, "splines", "none");
  set(AGNODE, "shape", "point");
  const auto add_node = IABC_FIND(graphviz, agnode);
  const auto add_edge = IABC_FIND(graphviz, agedge);
  std::vector<Agnode_t*> nodes(points.size());
  for (std::size_t place = 0; place < nodes.size(); ++place)
    nodes[place] = add_node(graph.get(), std::to_string(place).data(), 1);
  for (const Link link : links) add_edge(graph.get(), nodes[link.from], nodes[link.to], nullptr, 1);
  if (IABC_FIND(graphviz, gvLayout)(context.get(), graph.get(), nodes.size() <= 200 ? "neato" : "sfdp") != 0)
    return;
  for (std::size_t place = 0; place < nodes.size(); ++place)
    points[place] = {ND_coord(nodes[place]).x, ND_coord(nodes[place]).y};
  IABC_FIND(graphviz, gvFreeLayout)(context.get(), graph.get());
}

}  // namespace

bool place_by_links(std::span<const Link> links, std::span<Point> points, const Deadline& deadline) {
  // Graphviz keeps its layouts in global variables, so only one thread may be inside it.
  static std::mutex turn;
  const std::scoped_lock lock(turn);
  static const SharedLibrary graphviz(IABC_GRAPHVIZ_FILE, "libgvc6", "drawing a network without coordinates");
  if (points.size() <= quickly_placed_nodes) {
    run_graphviz(graphviz, links, points);
    return true;
  }
  // Only a process can be stopped in the middle of a layout.
  const auto bytes =
      deadline.passed()
          ? std::nullopt
          : in_child_process(
                [&] {
                  run_graphviz(graphviz, links, points);
                  return std::string(reinterpret_cast<const char*>(points.data()), points.size_bytes());
                },
                600, deadline);
  if (bytes) std::memcpy(points.data(), bytes->data(), std::min(bytes->size(), points.size_bytes()));
  return bytes.has_value();
}

}  // namespace iabc::report
