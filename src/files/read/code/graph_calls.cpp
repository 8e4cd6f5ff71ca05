#include "files/read/code/graph_calls.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/words.hpp"
#include "files/read/code/token_spans.hpp"
#include "files/read/draft/link_attributes.hpp"
#include "files/read/draft/matrix_entries.hpp"

namespace iabc::reading {
namespace {

using Kind = Value::Kind;
using Values = std::vector<const Value*>;

Values plain_arguments(const Value& call) {
  Values given;
  for (const Value& item : call.items) {
    if (!item.is(Kind::keyword)) given.push_back(&item);
  }
  return given;
}

/// A scalar, a row or a column, as one list.
Values flattened(const Value& value) {
  if (!value.is(Kind::list)) return {&value};
  Values all;
  for (const Value& item : value.items) std::ranges::copy(flattened(item), std::back_inserter(all));
  return all;
}

class GraphBuilder {
 public:
  GraphBuilder(const Value& making, Language language, std::string_view saving, Draft& draft)
      : making_(making),
        saving_(saving),
        matlab_(language == Language::matlab),
        draft_(draft),
        text_(draft.text()) {
    const Value* const kind = making.find({"create_using"});
    const std::string name = lower_case(last_part(kind != nullptr ? kind->text : making.text));
    if (kind != nullptr && !name.ends_with("graph")) refuse(making);
    way_ = name.ends_with("digraph") ? Way::one_way : Way::two_way;
    draft_.declare(way_);
    if (!matlab_ && !name.starts_with("multi")) draft_.set_listing(Listing::without_repeats);
  }

  void build(const std::vector<Value>& additions) {
    Values given = plain_arguments(making_);
    if (!std::ranges::all_of(given, &Value::is_literal)) refuse(making_);
    if (matlab_) {
      build_matlab(given);
    } else if (given.size() > 1 ||
               (making_.text.find("from_") == std::string::npos && !making_.text.ends_with("Graph")) ||
               making_.find({"edges", "incoming_graph_data"}) != nullptr) {
      refuse(making_);
    } else if (!given.empty()) {
      build_python(*given[0]);
    }
    for (const Value& call : additions) add(call);
  }

 private:
  [[noreturn]] void refuse(const Value& call) const {
    text_.fail_at(
        call.offset,
        fmt::format("this graph is made by code, and iabc runs none; save it from the script with {}",
                    saving_));
  }

  void build_python(const Value& data) {
    if (data.is(Kind::dictionary)) {
      if (!data.items.empty()) settle(draft_, propose_dictionary(data, {"", 0, way_}, draft_), 0);
      return;
    }
    const auto grid = grid_of(data);
    // Of a list and an array, only the list can be of pairs.
    const bool is_matrix =
        making_.text.find("numpy") != std::string::npos || making_.text.find("scipy") != std::string::npos ||
        (grid && grid->rows() == grid->width(0) && !making_.text.ends_with("edgelist") &&
         (data.is_array() || (!grid->has_tuples() && grid->rows() > 2 && is_square_of_traits(*grid))));
    is_matrix ? add_matrix(data, 0, "") : add_rows(data);
  }

  static bool is_square_of_traits(const Grid& grid) {
    return grid.rows() > 3 || has_matrix_traits(3, 3, [&](std::size_t row, std::size_t column) {
             return column < grid.width(row) ? grid.number(row, column).value_or(2) : 2;
           });
  }

  void build_matlab(Values given) {
    std::string triangle;
    while (given.size() > 1 && given.back()->is(Kind::text) &&
           is_one_of(lower_case(given.back()->text), {"omitselfloops", "upper", "lower"})) {
      if (lower_case(given.back()->text) != "omitselfloops") triangle = lower_case(given.back()->text);
      given.pop_back();
    }
    if (given.empty()) return;
    const auto is_names = [](const Value& value) {
      return value.is(Kind::list) && !value.items.empty() && flattened(value)[0]->is(Kind::text);
    };
    const bool is_matrix = given.size() == 1 || (given.size() == 2 && grid_of(*given[0]) &&
                                                 !is_names(*given[0]) && is_names(*given[1]));
    const Value* const nodes =
        is_matrix ? (given.size() == 2 ? given[1] : nullptr) : (given.size() == 4 ? given[3] : nullptr);
    if (given.size() > 4) refuse(making_);
    if (is_matrix) add_matrix(*given[0], 1, triangle);
    const Values names = nodes != nullptr && is_names(*nodes) ? flattened(*nodes) : Values();
    if (!is_matrix && !names.empty()) {
      for (const Value* name : names) draft_.declare_node(name->offset, name->spelled());
    } else if (!is_matrix && nodes != nullptr) {
      matlab_node(*nodes);
    }
    for (NodeId node = 0; is_matrix && node < std::min(names.size(), draft_.node_count()); ++node)
      draft_.label(node, names[node]->spelled());
    if (!is_matrix) add_ends(*given[0], *given[1], given.size() > 2 ? given[2] : nullptr);
  }

  void add_matrix(const Value& matrix, std::uint32_t first, std::string_view triangle) {
    const auto grid = grid_of(matrix);
    if (!grid) refuse(making_);
    draft_.number_nodes(grid->rows(), 0, first);
    for (NodeId row = 0; row < grid->rows(); ++row) {
      if (grid->width(row) != grid->rows())
        text_.fail_at(grid->offset(row), fmt::format("this row of the matrix has {}, not {}",
                                                     counted(grid->width(row), "column"), grid->rows()));
    }
    draft_.set_listing(Listing::without_repeats);  // Both languages take the entries as weights.
    MatrixEntries entries(draft_, way_);
    for (NodeId row = 0; row < grid->rows(); ++row) {
      for (NodeId column = 0; column < grid->rows(); ++column) {
        const auto value = grid->number(row, column);
        if (!value) text_.fail_at(grid->offset(row), fmt::format("column {} is not a number", column + 1));
        const bool mirrored =
            way_ == Way::two_way && triangle.empty() && column < row && grid->number(column, row) != 0;
        if (!mirrored && (triangle.empty() || (triangle == "upper" ? column >= row : column <= row)))
          entries.add(row, column, *value);
      }
    }
    entries.finish(0, nullptr);
  }

  /// A number stands for that node, and for all before it.
  NodeId matlab_node(const Value& name) {
    if (!name.is(Kind::number)) return draft_.node(name.spelled());
    if (!(name.number >= 1 && name.number < 1e18) || name.number != std::floor(name.number))
      text_.fail_at(name.offset, quote(name.spelled()) + " is not a node's number, which counts from 1");
    const auto number = static_cast<std::uint64_t>(name.number);
    if (const std::string objection = node_count_objection(number, text_.content.size()); !objection.empty())
      text_.fail_at(name.offset, objection);
    while (draft_.node_count() < number)
      draft_.declare_node(name.offset, std::to_string(draft_.node_count() + 1));
    return static_cast<NodeId>(number - 1);
  }

  void add_ends(const Value& sources, const Value& targets, const Value* weights) {
    const Values from = flattened(sources);
    const Values to = flattened(targets);
    const Values by = weights != nullptr ? flattened(*weights) : Values();
    const std::size_t count = from.empty() || to.empty() ? 0 : std::max(from.size(), to.size());
    if ((from.size() != 1 && from.size() != count) || (to.size() != 1 && to.size() != count))
      text_.fail_at(targets.offset, fmt::format("there are {} but {}", counted(from.size(), "source"),
                                                counted(to.size(), "target")));
    for (std::size_t index = 0; index < count; ++index) {
      LinkAttributes attributes(draft_, sources.offset);
      if (draft_.needs_weights() && (by.size() == 1 || by.size() == count))
        attributes.offer_weight(by[index % by.size()]->spelled());
      const NodeId sender = matlab_node(*from[index % from.size()]);
      draft_.link(sender, matlab_node(*to[index % to.size()]), way_, attributes.state());
    }
  }

  void add_rows(const Value& rows) {
    const auto grid = grid_of(rows);
    if (!grid && !(rows.is_sequence() && rows.items.empty()))
      text_.fail_at(rows.offset, "expected a list of pairs");
    for (const Value& row : rows.items) {
      if (row.items.size() < 2 || row.items.size() > 3)
        text_.fail_at(row.offset, "a link needs a source, a target and perhaps a weight");
      LinkAttributes third(draft_, row.offset);
      if (row.items.size() == 3 && draft_.needs_weights()) third.offer_weight(row.items[2].spelled());
      const NodeId from = draft_.node(row.items[0].spelled());
      draft_.link(from, draft_.node(row.items[1].spelled()), way_,
                  row.items.back().is(Kind::dictionary) ? state_in(row.items.back(), draft_) : third.state());
    }
  }

  void add(const Value& call) {
    const std::string_view function = last_part(call.text);
    const Values given = plain_arguments(call);
    if (function == "addedge") return add_ends(*given[0], *given[1], given.size() > 2 ? given[2] : nullptr);
    if (function == "add_node") {
      draft_.node(given[0]->spelled());
    } else if (function == "add_nodes_from") {
      for (const Value& node : given[0]->items)
        draft_.node(
            (node.items.size() == 2 && node.items[1].is(Kind::dictionary) ? node.items[0] : node).spelled());
    } else if (function == "add_edge") {
      LinkAttributes attributes(draft_, call.offset);
      for (const Value& keyword : call.items) {
        if (keyword.is(Kind::keyword)) attributes.offer(keyword.text, keyword.items[0].spelled());
      }
      const NodeId from = draft_.node(given[0]->spelled());
      draft_.link(from, draft_.node(given[1]->spelled()), way_, attributes.state());
    } else {
      add_rows(*given[0]);
    }
  }

  const Value& making_;
  std::string_view saving_;
  bool matlab_;
  Draft& draft_;
  const Text& text_;
  Way way_ = Way::two_way;
};

}  // namespace

bool makes_graph(const Value& call, Language language) {
  if (!call.is(Kind::call)) return false;
  if (language == Language::matlab) return is_one_of(call.text, {"graph", "digraph"});
  const std::string_view name = last_part(call.text);
  return call.text.starts_with("networkx.") &&
         (is_one_of(name, {"Graph", "DiGraph", "MultiGraph", "MultiDiGraph"}) || name.ends_with("_graph") ||
          name.starts_with("from_") || name.starts_with("read_"));
}

bool is_literal_addition(const Value& call) {
  const std::string_view function = last_part(call.text);
  const Values given = plain_arguments(call);
  if (!std::ranges::all_of(given, &Value::is_literal)) return false;
  if (function == "addedge") return given.size() == 2 || given.size() == 3;
  if (function == "add_edge") return given.size() == 2;
  if (given.size() != 1) return false;
  return function == "add_node" ||
         (given[0]->is_sequence() &&
          is_one_of(function, {"add_nodes_from", "add_edges_from", "add_weighted_edges_from"}));
}

Readings propose_graph(const Value& making, const std::vector<Value>& additions, Language language,
                       const std::string& saving) {
  return {{"a graph", "", Evidence::stated, [&making, &additions, language, saving](Draft& draft) {
             GraphBuilder(making, language, saving, draft).build(additions);
           }}};
}

}  // namespace iabc::reading
