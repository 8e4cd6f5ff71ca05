// Where the names of a Python script come from.
#pragma once

#include <map>

#include "files/read/code/token_spans.hpp"

namespace iabc::reading {

class Imports {
 public:
  /// Follows `import`, `from`, `class` and `def`. Returns whether the statement was an import.
  bool follow(Tokens statement);
  /// The name with its module, as `networkx.Graph` for `nx.Graph`. A name of the script's own gets `script.`.
  std::string resolved(std::string_view name) const;
  /// Whether it is built in, or from a library of which we know the functions that change their arguments.
  bool is_familiar(std::string_view function) const;

 private:
  /// A stretch of a script may lack its imports.
  std::map<std::string, std::string, std::less<>> modules_{
      {"nx", "networkx"}, {"np", "numpy"}, {"plt", "matplotlib"}, {"pd", "pandas"}, {"ig", "igraph"}};
  /// The module that a bare `Graph` is taken from.
  std::string graph_module_ = "networkx";
};

}  // namespace iabc::reading
