#pragma once

#include <graphviz/cgraph.h>

#include <memory>
#include <mutex>
#include <string>

namespace iabc {

/// Graphviz keeps its parser and its layouts in global variables, so only one thread may be inside it.
inline std::unique_lock<std::mutex> lock_graphviz() {
  static std::mutex mutex;
  return std::unique_lock(mutex);
}

using DotGraph = std::unique_ptr<Agraph_t, decltype(&agclose)>;

/// Empty if the object does not have it.
inline std::string_view dot_attribute(void* object, std::string name) {
  const char* const value = agget(object, name.data());
  return value == nullptr ? "" : value;
}

}  // namespace iabc
