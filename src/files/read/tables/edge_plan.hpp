// Reads an edge table once its ends are chosen, and says what its other columns may mean.
#pragma once

#include "files/read/draft/formats.hpp"
#include "files/read/tables/edge_rows.hpp"

namespace iabc::reading {

/// One way to read a table, with what its first rows showed.
struct EdgePlan {
  SharedTable table;
  EdgeLayout layout;
  std::shared_ptr<const Survey> survey;

  bool is_extra(std::size_t column) const {
    return column != layout.ends.source && column != layout.ends.target;
  }
  std::string key(std::size_t column) const {
    return column < layout.heading.words.size() ? header_key(layout.heading.words[column]) : "";
  }
};

void fill_from(const EdgePlan& plan, Draft& draft);

}  // namespace iabc::reading
