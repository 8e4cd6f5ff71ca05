// Lists of each node's neighbours, however they were written.
#pragma once

#include "files/read/draft/choice.hpp"

namespace iabc::reading {

/// What shows whether lists of names are an adjacency list. A head is the node that a list is about.
class NeighbourTally {
 public:
  /// False if the node has had a list before.
  bool add_head(std::string_view name);
  /// False if it is in this list already.
  bool add_neighbour(std::string_view name);

  std::size_t heads() const { return heads_; }
  std::size_t links() const { return links_.size(); }
  /// The heads that some other list names.
  std::size_t named_heads() const;
  /// Whether every neighbour has a list of its own.
  bool is_closed() const { return names_.size() == heads_; }
  bool has_loops() const { return loops_ > 0; }
  bool is_symmetric() const;
  /// Whether the names recur as nodes do, unlike the keys and values of settings or of coordinates.
  bool suits_network() const;

 private:
  struct Uses {
    bool head = false;
    bool named = false;
    /// The last list that had it, counted from 1.
    std::size_t last_list = 0;
  };
  NodeId number(std::string_view name);

  NameTable names_;
  std::vector<Uses> uses_;
  std::vector<Link> links_;
  NodeId head_ = 0;
  std::size_t heads_ = 0;
  std::size_t loops_ = 0;
};

/// What every reader of an adjacency list does first.
void begin_adjacency_list(Draft& draft);

}  // namespace iabc::reading
