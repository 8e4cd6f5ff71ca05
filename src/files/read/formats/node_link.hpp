// Lists of nodes and links in JSON, as NetworkX, D3, Cytoscape, graphology and meshviewer write them.
#pragma once

#include <map>

#include "files/read/draft/draft.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {

/// Takes the elements one by one, so that the document is never whole in memory.
class NodeLinkLists {
 public:
  explicit NodeLinkLists(Draft& draft) : draft_(draft), text_(draft.text()) {}

  void add_node(const Value& element);
  /// A file meant for every version of NetworkX has the same list under "edges" and "links".
  void add_link(const Value& element, bool under_links);
  /// NetworkX's adjacency data: for each node in order, a list of its neighbours.
  void add_adjacency(const Value& lists);

  bool has_nodes() const { return !nodes_.empty(); }
  bool has_links() const { return !edges_.empty() || !links_.empty(); }
  bool has_positions() const;
  /// `owner` is the object that held the lists, and may say more about them.
  void finish(const Value& owner);

 private:
  struct Node {
    std::size_t offset;
    std::string id;
    std::string label;
    PositionFields fields;
  };
  /// Links may come before the nodes, so their ends are kept as numbers in `references_`.
  struct Edge {
    std::size_t offset;
    Link link;
    Way way;
    LinkState state;
    bool added = false;
  };

  NodeId reference(const Value* end, std::size_t offset);
  Way way_of(const Value& object) const;
  bool add_measured_both_ways(const Value& element, Link link, std::vector<Edge>& list);
  std::optional<NodeId> by_name(NodeId reference) const;
  std::optional<NodeId> by_position(NodeId reference) const;
  bool links_use_positions();
  /// A map of one zone has links to the nodes of the next.
  void add_unlisted_nodes();

  Draft& draft_;
  const Text& text_;
  std::vector<Node> nodes_;
  /// What else links may call a node.
  std::map<std::string, NodeId, std::less<>> aliases_;
  std::size_t offline_nodes_ = 0;
  NameTable references_;
  bool all_ends_are_numbers_ = true;
  std::vector<Edge> edges_;
  std::vector<Edge> links_;
};

}  // namespace iabc::reading
