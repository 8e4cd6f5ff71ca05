// What the watcher needs of a node's JSON line. It builds no document, since a large fleet writes gigabytes.
#pragma once

#include "iabc/node.hpp"

namespace iabc::watching {

struct ResultLine {
  std::string event;
  std::optional<std::string> name;
  std::optional<std::uint64_t> period;
  bool has_value_field = false;
  NodeValue value;
  bool is_interrupted = false;
  std::optional<bool> settled;
  std::optional<bool> confirmed;
  std::vector<std::string> silent;
  /// Nodes of iabc 0.2 list none.
  std::vector<SenderRecord> senders;
};

/// Nothing unless it is one JSON object, with the right types in those fields.
std::optional<ResultLine> parse_result_line(std::string_view line);

}  // namespace iabc::watching
